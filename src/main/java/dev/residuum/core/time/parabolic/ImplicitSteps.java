package dev.residuum.core.time.parabolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.FieldSystem;
import dev.residuum.core.discretization.State;
import dev.residuum.core.discretization.Terms;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.NullSpace;
import dev.residuum.core.linear.Outcome;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The implicit schemes, each made of stages in which ∂u/∂t = σ (u − origin). A stage is solved for its change from the
 * last state, so tolerances are relative to that change.
 */
final class ImplicitSteps {
    /** With this share of the step for the trapezoidal stage, both stages of TR-BDF2 have the same matrix. */
    private static final double GAMMA = 2 - Math.sqrt(2);

    /** How much of the first stage's change the backward difference carries on. */
    private static final double CARRY = (1 - GAMMA) * (1 - GAMMA) / (GAMMA * (2 - GAMMA));

    static final double[] UNFORCED = {};

    private final Discretization discretization;
    private final FieldSystem system;
    private final StageSolvers solvers;
    private final boolean linear;
    private final Recent<LinearMethod.SetUp> setUps = new Recent<>();
    /** The fields whose capacity is integrated over each change. */
    private final int[] integrated;

    private final double[] earlier;
    private final double[] origin;
    private final double[] stage;
    private final double[] residual;
    private final double[] change;

    ImplicitSteps(Discretization discretization, Function<Discretization, Terms> selection, StageSolvers solvers) {
        this.discretization = discretization;
        this.solvers = solvers;
        system = new FieldSystem(discretization, selection, 0);
        linear = selection.apply(discretization).isAffine() && !solvers.alwaysNonlinear();
        integrated = IntStream.range(0, discretization.fields().size())
                .filter(f -> discretization.fields().get(f).storesNonlinearly(f))
                .toArray();
        origin = new double[discretization.size()];
        earlier = new double[integrated.length == 0 ? 0 : discretization.size()];
        stage = new double[discretization.size()];
        residual = new double[linear ? discretization.size() : 0];
        change = new double[residual.length];
    }

    void backwardEuler(double[] u, double time, double dt) {
        Vectors.copy(origin, u);
        solveAtEnd(u, time + dt, 1 / dt, UNFORCED, new State.Past(origin, origin, 1, 0));
    }

    /** The centered step: the equation holds at the middle of the step, for the mean of the old and new states. */
    void crankNicolson(double[] u, double time, double dt, double[] forcing) {
        Vectors.copy(origin, u);
        Vectors.copy(stage, u);
        discretization.impose(stage, time + dt, 0);
        Vectors.combine(stage, 0.5, stage, 0.5, origin);
        solve(time + dt / 2, 2 / dt, forcing, new State.Past(origin, origin, 2, 0));
        Vectors.combine(u, 2, stage, -1, origin);
        discretization.impose(u, time + dt, 0);
    }

    void trBdf2(double[] u, double time, double dt, double[] forcing) {
        crankNicolson(u, time, GAMMA * dt, forcing);
        System.arraycopy(origin, 0, earlier, 0, earlier.length);
        Vectors.combine(origin, 1, u, -1, origin);
        Vectors.combine(origin, 1, u, CARRY, origin);
        // What these fields carry on is the heat that they stored, which their storage term works out.
        int nodes = discretization.shape().nodes();
        Arrays.stream(integrated).forEach(f -> System.arraycopy(u, f * nodes, origin, f * nodes, nodes));
        double sigma = 2 / (GAMMA * dt);
        solveAtEnd(
                u,
                time + dt,
                sigma,
                forcing,
                new State.Past(origin, earlier.length == 0 ? origin : earlier, 1, sigma * CARRY));
    }

    private void solveAtEnd(double[] u, double end, double sigma, double[] forcing, State.Past past) {
        Vectors.copy(stage, u);
        discretization.impose(stage, end, 0);
        solve(end, sigma, forcing, past);
        Vectors.copy(u, stage);
    }

    private void solve(double time, double sigma, double[] forcing, State.Past past) {
        system.setStage(time, sigma, origin, forcing, past);
        Outcome outcome;
        if (linear) {
            system.residual(stage, residual);
            Supplier<LinearMethod.SetUp> setUp = () -> solvers.linear().setUp(system.jacobian(stage), NullSpace.NONE);
            Vectors.clear(change);
            outcome = (system.hasConstantJacobian() ? setUps.get(sigma, setUp) : setUp.get()).solve(residual, change);
            Vectors.add(stage, 1, change);
        } else {
            outcome = solvers.nonlinear().apply(system, stage);
        }
        if (!outcome.succeeded()) {
            throw new Halt(outcome.reason(), outcome.message());
        }
    }
}
