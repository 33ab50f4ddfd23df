package dev.residuum.core.time.parabolic;

import static dev.residuum.core.time.parabolic.ImplicitSteps.CARRY;
import static dev.residuum.core.time.parabolic.ImplicitSteps.GAMMA;
import static dev.residuum.core.time.parabolic.ImplicitSteps.UNFORCED;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.discretization.VectorAssembly;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.TimeOptions.Scheme;
import dev.residuum.core.time.Integrator;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * TR-BDF2 with its embedded estimate (Hosea and Shampine, 1996). The rate at the start and the first stage predict the end
 * of the step to second order; the prediction starts the second stage's solve, and two thirds of what that adds are the error.
 * A step with no rate from the one before is compared with two of half its length.
 */
public final class TrBdf2 implements Integrator {
    /** In the cost model, for each unknown: a residual, a set-up, a solve apart from its iterations, and one of those. */
    private static final double RESIDUAL_NANOS = 4;

    private static final double SET_UP_NANOS = 60;
    private static final double SOLVE_NANOS = 9;
    private static final double ITERATION_NANOS = 11;

    /** Each of those costs as much again as so many unknowns; and so many times more where multigrid has no tuned levels. */
    private static final double OVERHEAD = 1500;

    private static final double GENERAL_LEVELS = 3;

    /** A filter that leaves more than half of an estimate is not tried for so many steps. */
    private static final int FILTER_PAUSE = 8;

    /**
     * How the stages are solved under error control, and what that costs.
     *
     * @param inexact whether they need be no closer than the step's error is worth
     * @param tunedLevels whether multigrid is at its fastest on them
     * @param additions the cost of a node's terms
     *
     */
    public record Economy(boolean inexact, boolean tunedLevels, int additions) {}

    private final Discretization discretization;
    private final StageSolvers solvers;
    private final Economy economy;
    private final VectorAssembly storage;
    private final Effort usual = new Effort();
    private @Nullable ImplicitSteps steps;
    private double stepNanos;

    /** Those of the step before, if there was one, and those of the step being tried. */
    private Slopes known = Slopes.NONE;

    private Slopes tried = Slopes.NONE;
    private double[] predicted = {};
    private double[] guess = {};
    private double triedAt;
    private int unfiltered;

    /** The rate at the end of a step of some length, and the change over its first stage. */
    private record Slopes(double[] rate, double[] firstChange, double dt) {
        static final Slopes NONE = new Slopes(new double[0], new double[0], 0);
    }

    public TrBdf2(Discretization discretization, StageSolvers solvers, Economy economy) {
        this.discretization = discretization;
        this.solvers = solvers;
        this.economy = economy;
        storage = discretization.terms(Set.of(Role.STORAGE)).vector();
        int rounds = discretization.terms(Role.equation()).isAffine() ? 1 : 3;
        usual.residuals = 2L * rounds;
        usual.solves = 2L * rounds;
        usual.iterations = (!economy.inexact ? 12L : economy.tunedLevels ? 3L : 5L) * rounds;
        stepNanos = nanos(usual) + entryNanos() / 20;
    }

    private ImplicitSteps steps() {
        steps = steps != null ? steps : ImplicitSteps.whole(discretization, solvers, 1);
        return steps;
    }

    /** Works out the fields without a rate at the start of a run of some duration. */
    public void settle(double[] u, double duration) {
        steps().settle(u, duration);
    }

    @Override
    public Scheme name() {
        return Scheme.TR_BDF2;
    }

    @Override
    public double limit() {
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public boolean prefersSteadyStep() {
        return true;
    }

    @Override
    public double nanos(double dt) {
        return stepNanos;
    }

    private double nanos(Effort effort) {
        double levels = economy.tunedLevels || discretization.grid().dimensions() == 1 ? 1 : GENERAL_LEVELS;
        double residual = RESIDUAL_NANOS
                + 0.1 * economy.additions / discretization.fields().size();
        return (discretization.size() + OVERHEAD)
                * ((double) effort.residuals * residual
                        + (double) effort.solves * SOLVE_NANOS
                        + (double) effort.setUps * (levels * SET_UP_NANOS + residual)
                        + (double) effort.iterations * levels * ITERATION_NANOS);
    }

    @Override
    public double entryNanos() {
        return 4 * nanos(usual) + 3 * SET_UP_NANOS * (discretization.size() + OVERHEAD);
    }

    @Override
    public void step(double time, double dt, double[] u, double[] next, double[] error, double[] allowed) {
        Effort effort = steps().solver.effort;
        effort.clear();
        triedAt = time + dt;
        try {
            if (allowed.length == 0) {
                Vectors.copy(next, u);
                steps().trBdf2(next, time, dt, UNFORCED);
            } else if (known.dt > 0) {
                stages(time, dt, u, next, allowed, known);
                Vectors.combine(error, 2.0 / 3, next, -2.0 / 3, predicted);
            } else {
                stages(time, dt, u, error, allowed, known);
                stages(time, dt / 2, u, next, allowed, known);
                stages(time + dt / 2, dt / 2, next.clone(), next, allowed, known);
                Vectors.combine(error, 1.0 / 3, next, -1.0 / 3, error);
                predicted = new double[0];
            }
        } finally {
            stepNanos += (nanos(effort) / (allowed.length > 0 && known.dt == 0 ? 4 : 1) - stepNanos) / 5;
        }
    }

    private void stages(double time, double dt, double[] u, double[] next, double[] allowed, Slopes before) {
        boolean predicts = before.dt > 0;
        boolean spare = tried.rate.length > 0;
        tried = new Slopes(
                spare ? tried.rate : new double[u.length], spare ? tried.firstChange : new double[u.length], dt);
        predicted = predicted.length > 0 ? predicted : new double[u.length];
        double first = GAMMA * dt;
        if (predicts) {
            // The stage is the mean of u and of a parabola's value at its end.
            double bend = first * first / 4 / (before.dt * (1 - GAMMA / 2));
            Vectors.combine(
                    predicted, u, first / 2 + bend, before.rate, -bend / (GAMMA * before.dt), before.firstChange);
        }
        ImplicitSteps.Solve solve = (equations, stage) -> solve(equations, stage, predicts ? allowed : new double[0]);
        Vectors.copy(next, u);
        steps().crankNicolson(next, time, first, UNFORCED, solve);
        Vectors.combine(tried.firstChange, 1, next, -1, u);
        if (predicts) {
            Vectors.combine(predicted, u, dt * (1 - 1 / GAMMA), before.rate, 1 / (GAMMA * GAMMA), tried.firstChange);
        }
        steps().backwardDifference(next, time, dt, UNFORCED, solve);
        Vectors.combine(tried.rate, 1, next, -1, u);
        Vectors.combine(
                tried.rate,
                ImplicitSteps.sigma(dt),
                tried.rate,
                -(1 + CARRY) * ImplicitSteps.sigma(dt),
                tried.firstChange);
    }

    /** From the prediction and roughly, if that works; else from the last state, by the solver's own methods. */
    private void solve(StageSolver.Stage equations, double[] stage, double[] allowed) {
        StageSolver solver = steps().solver;
        // What a capacity that names its field stores is conserved only as closely as its equation is solved.
        if (economy.inexact && allowed.length > 0 && steps().integrated.length == 0) {
            startFromPrediction(stage);
            if (solver.solveNear(equations, guess, allowed, economy.tunedLevels)) {
                Vectors.copy(stage, guess);
                return;
            }
        }
        solver.solve(equations, stage);
    }

    private void startFromPrediction(double[] stage) {
        guess = guess.length > 0 ? guess : new double[stage.length];
        Vectors.copy(guess, predicted);
        discretization.fixed().stream().forEach(at -> guess[at] = stage[at]);
    }

    /** (σM + J)⁻¹ σM leaves the smooth part of the estimate, and takes out the stiff modes, which the step damps. */
    @Override
    public boolean filter(double[] next, double[] error) {
        if (predicted.length == 0 || unfiltered > 0) {
            return false;
        }
        double sigma = ImplicitSteps.sigma(tried.dt);
        Vectors.clear(error, discretization.fixed());
        double before = Vectors.maxAbs(error);
        Vectors.clear(predicted);
        storage.add(State.at(triedAt, 0, next).withRate(error), sigma, predicted);
        Vectors.clear(predicted, discretization.fixed());
        Vectors.clear(predicted, discretization.constrained());
        if (!steps().solver.solveLinearized(sigma, next, predicted)) {
            return false;
        }
        Vectors.copy(error, predicted);
        unfiltered = Vectors.maxAbs(error) > before / 2 ? FILTER_PAUSE : 0;
        return true;
    }

    @Override
    public void survey(double time, double[] u, boolean troubled) {
        unfiltered = troubled ? 0 : Math.max(0, unfiltered - 1);
    }

    @Override
    public void accept() {
        Slopes old = known;
        known = tried;
        tried = old;
    }

    @Override
    public void reset() {
        steps = null;
        known = Slopes.NONE;
        tried = Slopes.NONE;
        predicted = new double[0];
        guess = new double[0];
    }

    @Override
    public void dropSetUps() {
        if (steps != null) {
            steps.solver.dropSetUps();
        }
    }

    @Override
    public void exchange(Archive archive) {
        stepNanos = archive.number(stepNanos);
        unfiltered = archive.index(unfiltered);
        known = new Slopes(
                archive.resizable(known.rate), archive.resizable(known.firstChange), archive.number(known.dt));
    }
}
