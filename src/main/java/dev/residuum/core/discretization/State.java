package dev.residuum.core.discretization;

import org.jspecify.annotations.Nullable;

/**
 * Where the equations are evaluated. Each vector holds one field after another, with Dirichlet values on their nodes.
 *
 * @param operand what the operator acts on; the same as u except to find b(u)
 * @param rate ∂u/∂t, or null for zero
 */
public record State(
        double time, double parameter, double step, double[] u, double[] operand, double @Nullable [] rate) {
    public static State at(double time, double parameter, double[] u) {
        return new State(time, parameter, 0, u, u, null);
    }

    public State withOperand(double[] other) {
        return new State(time, parameter, step, u, other, rate);
    }

    public State withRate(double[] other) {
        return new State(time, parameter, step, u, operand, other);
    }

    public State withStep(double other) {
        return new State(time, parameter, other, u, operand, rate);
    }
}
