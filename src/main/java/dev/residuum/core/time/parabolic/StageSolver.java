package dev.residuum.core.time.parabolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.FieldSystem;
import dev.residuum.core.discretization.State;
import dev.residuum.core.discretization.Terms;
import dev.residuum.core.discretization.VectorAssembly;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.NullSpace;
import dev.residuum.core.linear.Outcome;
import java.util.function.Function;

/** Solves the equations of implicit stages: to the solver's tolerances or, under error control, as closely as the step's error is worth. */
final class StageSolver {
    /** The part of a predicted stage's residual that a linear solve leaves; more where one cycle of multigrid shrinks every part of the error. */
    private static final double LINEAR_SLACK = 3e-3;

    private static final double SMOOTH_SLACK = 0.1;

    /** The limited flux is lagged, and renewed until a stage moves by this part of its change, or so many times. */
    private static final double LAG_SETTLED = 1e-3;

    private static final int MOST_LAGS = 12;

    final Effort effort = new Effort();
    private final FieldSystem system;
    private final StageSolvers solvers;
    private final VectorAssembly antidiffusion;
    private final boolean linear;
    private final SimplifiedNewton newton;
    private final Recent<Linearized> kept;
    private final double[] residual;
    private final double[] change;

    /** The antidiffusion is part of the residual alone: the Jacobian is that of the monotone scheme. */
    StageSolver(
            Discretization discretization,
            Function<Discretization, Terms> selection,
            Terms antidiffusion,
            StageSolvers solvers,
            int keptSetUps) {
        this.solvers = solvers;
        this.antidiffusion = antidiffusion.vector();
        system = new FieldSystem(discretization, selection, 0);
        linear = selection.apply(discretization).isAffine() && !solvers.alwaysNonlinear();
        kept = new Recent<>(keptSetUps);
        residual = new double[discretization.size()];
        change = new double[discretization.size()];
        newton = new SimplifiedNewton(discretization, this::findResidual, residual, change, effort);
    }

    /** An equation ∂u/∂t = σ (u − origin) at a time. The forcing, unless it is empty, is added to the residual. */
    record Stage(double time, double sigma, double[] origin, double[] forcing, State.Past past) {}

    private void findResidual(double[] u) {
        system.residual(u, residual);
        if (!antidiffusion.isZero()) {
            antidiffusion.residual(State.at(system.time(), 0, u), change);
            Vectors.add(residual, 1, change);
        }
        effort.residuals++;
    }

    private Linearized linearized(double sigma, double[] u, boolean anew) {
        if (anew && !system.hasConstantJacobian()) {
            kept.clear();
        }
        return kept.get(sigma, () -> {
            Matrix jacobian = system.jacobian(u);
            effort.setUps++;
            return new Linearized(jacobian, solvers.linear().setUp(jacobian, NullSpace.NONE));
        });
    }

    /** Improves u to the solver's tolerances, or halts. */
    void solve(Stage stage, double[] u) {
        if (antidiffusion.isZero()) {
            solve(stage, stage.forcing, u);
            return;
        }
        double[] lagged = new double[u.length];
        double[] before = new double[u.length];
        double first = 0;
        for (int lag = 0; lag < MOST_LAGS; lag++) {
            antidiffusion.residual(State.at(stage.time, 0, u), lagged);
            if (lag > 0 && Vectors.isZero(lagged)) {
                return;
            }
            Vectors.copy(before, u);
            solve(stage, lagged, u);
            Vectors.add(before, -1, u);
            first = lag == 0 ? Vectors.maxAbs(before) : first;
            if (Vectors.maxAbs(before) <= LAG_SETTLED * first) {
                return;
            }
        }
    }

    private void solve(Stage stage, double[] forcing, double[] u) {
        system.setStage(stage.time, stage.sigma, stage.origin, forcing, stage.past);
        Outcome outcome;
        if (linear) {
            system.residual(u, residual);
            Vectors.clear(change);
            outcome = linearized(stage.sigma, u, true).setUp().solve(residual, change);
            Vectors.add(u, 1, change);
            effort.residuals++;
            effort.solved(outcome);
        } else {
            kept.clear();
            outcome = solvers.nonlinear().apply(system, u);
            effort.iterated(outcome);
        }
        require(outcome);
    }

    private static void require(Outcome outcome) {
        if (!outcome.succeeded()) {
            throw new Halt(outcome.reason(), outcome.message());
        }
    }

    /** Improves a close prediction until it errs by a small part of what each field is allowed; false if that fails, and u is then of no use.
     * @param smooth whether the coefficients and the grid suit multigrid at its best */
    boolean solveNear(Stage stage, double[] u, double[] allowed, boolean smooth) {
        system.setStage(stage.time, stage.sigma, stage.origin, stage.forcing, stage.past);
        try {
            if (linear && antidiffusion.isZero()) {
                findResidual(u);
                Linearized equations = linearized(stage.sigma, u, true);
                require(newton.correct(equations, u, smooth ? SMOOTH_SLACK : LINEAR_SLACK));
                newton.rebalance(equations, u);
                return true;
            }
            return newton.solve(
                    anew -> linearized(stage.sigma, u, anew),
                    system.hasConstantJacobian(),
                    !antidiffusion.isZero(),
                    u,
                    allowed,
                    solvers.nonlinearProgress());
        } catch (Halt halt) {
            if (halt.isInterruption()) {
                throw halt;
            }
            return false;
        }
    }

    /** Solves the linear equations of the last stage, which ended at u, roughly and in place; false if that fails. */
    boolean solveLinearized(double sigma, double[] u, double[] b) {
        Linearized equations = linearized(sigma, u, false);
        Vectors.clear(change);
        Outcome outcome = equations.setUp().solve(b, change, 0.1);
        effort.solved(outcome);
        if (outcome.succeeded()) {
            Vectors.copy(b, change);
        }
        return outcome.succeeded();
    }

    void dropSetUps() {
        kept.clear();
        newton.stale = false;
    }
}
