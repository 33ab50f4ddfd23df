package dev.residuum.core.discretization;

import org.jspecify.annotations.Nullable;

/**
 * Where the equations are evaluated. Each vector holds one field after another, with Dirichlet values on their nodes.
 *
 * @param operand what the operator acts on; the same as u except to find b(u)
 * @param rate ∂u/∂t, or null for zero
 * @param past where an implicit stage comes from, or null if this is none
 */
public record State(
        double time,
        double parameter,
        double step,
        double[] u,
        double[] operand,
        double @Nullable [] rate,
        @Nullable Past past) {
    /**
     * The states over which a stage integrates a capacity that depends on its field.
     *
     * @param reach how many times the change from the previous state to the stage's the whole step's is
     * @param lag the weight, per unit of time, of what was stored from the earlier state to the previous one
     */
    public record Past(double[] previous, double[] earlier, double reach, double lag) {}

    public State(double time, double parameter, double step, double[] u, double[] operand, double @Nullable [] rate) {
        this(time, parameter, step, u, operand, rate, null);
    }

    public static State at(double time, double parameter, double[] u) {
        return new State(time, parameter, 0, u, u, null);
    }

    public State withOperand(double[] other) {
        return new State(time, parameter, step, u, other, rate, past);
    }

    public State withRate(double[] other) {
        return new State(time, parameter, step, u, operand, other, past);
    }

    public State withStep(double other) {
        return new State(time, parameter, other, u, operand, rate, past);
    }

    State withPast(@Nullable Past other) {
        return new State(time, parameter, step, u, operand, rate, other);
    }

    /** Outside a stage there has been no change. */
    Past history() {
        return past != null ? past : new Past(u, u, 1, 0);
    }
}
