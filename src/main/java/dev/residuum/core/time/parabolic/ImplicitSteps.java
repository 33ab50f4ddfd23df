package dev.residuum.core.time.parabolic;

import dev.residuum.core.discretization.Antidiffusion;
import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.discretization.Terms;
import dev.residuum.core.kernel.Vectors;
import java.util.Arrays;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The implicit schemes, each made of stages in which ∂u/∂t = σ (u − origin). A stage is solved for its change from the last state, so tolerances are relative to that change. */
final class ImplicitSteps {
    /** With this share of the step for the trapezoidal stage, both stages of TR-BDF2 have the same matrix. */
    static final double GAMMA = 2 - Math.sqrt(2);

    /** How much of the first stage's change the backward difference carries on. */
    static final double CARRY = (1 - GAMMA) * (1 - GAMMA) / (GAMMA * (2 - GAMMA));

    /** The part of a run that is too short to move any field that has a rate. */
    private static final double INSTANT = 1e-13;

    static final double[] UNFORCED = {};

    final StageSolver solver;
    private final Discretization discretization;

    /** The fields whose capacity is integrated over each change. */
    final int[] integrated;

    private final double[] earlier;
    private final double[] origin;
    private final double[] stage;

    /** For some of the terms, with {@code auto} convection as it is in a steady problem. */
    ImplicitSteps(Discretization discretization, Function<Discretization, Terms> selection, StageSolvers solvers) {
        this(discretization, new StageSolver(discretization, selection, discretization.terms(Set.of()), solvers, 2));
    }

    private ImplicitSteps(Discretization discretization, StageSolver solver) {
        this.discretization = discretization;
        this.solver = solver;
        integrated = IntStream.range(0, discretization.fields().size())
                .filter(f -> discretization.fields().get(f).storesNonlinearly(f))
                .toArray();
        origin = new double[discretization.size()];
        earlier = new double[integrated.length == 0 ? 0 : discretization.size()];
        stage = new double[discretization.size()];
    }

    /** For the whole equation, with limited convection. Set-ups are kept for so many lengths of step. */
    static ImplicitSteps whole(Discretization discretization, StageSolvers solvers, int keptSetUps) {
        return new ImplicitSteps(
                discretization,
                new StageSolver(
                        discretization,
                        any -> any.terms(Role.equation()),
                        Antidiffusion.of(discretization),
                        solvers,
                        keptSetUps));
    }

    /** Solves a stage for a vector that holds the last state, with the Dirichlet values of the stage. */
    interface Solve {
        void stage(StageSolver.Stage equations, double[] u);
    }

    void backwardEuler(double[] u, double time, double dt) {
        Vectors.copy(origin, u);
        solveAtEnd(
                u,
                new StageSolver.Stage(time + dt, 1 / dt, origin, UNFORCED, new State.Past(origin, origin, 1, 0)),
                solver::solve);
    }

    /** A backward Euler step too short to move the other fields solves the equations that have no rate. */
    void settle(double[] u, double duration) {
        int[] algebraic = IntStream.range(0, discretization.fields().size())
                .filter(f -> !discretization.hasRate(f))
                .toArray();
        if (algebraic.length == 0) {
            return;
        }
        double[] settled = u.clone();
        backwardEuler(settled, 0, INSTANT * duration);
        int nodes = discretization.shape().nodes();
        Arrays.stream(algebraic).forEach(f -> System.arraycopy(settled, f * nodes, u, f * nodes, nodes));
    }

    void crankNicolson(double[] u, double time, double dt, double[] forcing) {
        crankNicolson(u, time, dt, forcing, solver::solve);
    }

    /** The centered step: the equation holds at the middle of the step, for the mean of the old and new states. */
    void crankNicolson(double[] u, double time, double dt, double[] forcing, Solve solve) {
        Vectors.copy(origin, u);
        Vectors.copy(stage, u);
        discretization.impose(stage, time + dt, 0);
        Vectors.combine(stage, 0.5, stage, 0.5, origin);
        solve.stage(
                new StageSolver.Stage(time + dt / 2, 2 / dt, origin, forcing, new State.Past(origin, origin, 2, 0)),
                stage);
        Vectors.combine(u, 2, stage, -1, origin);
        discretization.impose(u, time + dt, 0);
    }

    void trBdf2(double[] u, double time, double dt, double[] forcing) {
        crankNicolson(u, time, GAMMA * dt, forcing);
        backwardDifference(u, time, dt, forcing, solver::solve);
    }

    /** The second stage of TR-BDF2, straight after its first. */
    void backwardDifference(double[] u, double time, double dt, double[] forcing, Solve solve) {
        System.arraycopy(origin, 0, earlier, 0, earlier.length);
        Vectors.combine(origin, 1, u, -1, origin);
        Vectors.combine(origin, 1, u, CARRY, origin);
        // What these fields carry on is the heat that they stored, which their storage term works out.
        int nodes = discretization.shape().nodes();
        Arrays.stream(integrated).forEach(f -> System.arraycopy(u, f * nodes, origin, f * nodes, nodes));
        double sigma = sigma(dt);
        solveAtEnd(
                u,
                new StageSolver.Stage(
                        time + dt,
                        sigma,
                        origin,
                        forcing,
                        new State.Past(origin, earlier.length == 0 ? origin : earlier, 1, sigma * CARRY)),
                solve);
    }

    /** The σ of both stages of TR-BDF2. */
    static double sigma(double dt) {
        return 2 / (GAMMA * dt);
    }

    private void solveAtEnd(double[] u, StageSolver.Stage equations, Solve solve) {
        Vectors.copy(stage, u);
        discretization.impose(stage, equations.time(), 0);
        solve.stage(equations, stage);
        Vectors.copy(u, stage);
    }
}
