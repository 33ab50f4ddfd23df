package dev.residuum.core.nonlinear;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.NullSpace;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.linear.Reason;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A state of a system with its residual, and the means to try a step and take it back. */
final class Iterate {
    final NonlinearSystem system;
    final double[] u;
    final double[] r;
    /** Where a method leaves its correction. */
    final double[] step;

    final double first;
    double norm;
    /** The residual norm that is small enough. */
    double goal;
    /** The matrix of the last linearization. */
    @Nullable
    Matrix matrix;

    private final double[] forcing;
    private final double[] base;

    /** The equations are those of the system with the forcing, if it is not empty, added to the residual. */
    Iterate(NonlinearSystem system, double[] u, double[] forcing) {
        this.system = system;
        this.u = u;
        this.forcing = forcing;
        r = new double[u.length];
        step = new double[u.length];
        base = u.clone();
        evaluate();
        first = norm;
    }

    private void evaluate() {
        system.residual(u, r);
        if (forcing.length > 0) {
            Vectors.add(r, 1, forcing);
        }
        norm = Vectors.norm(r);
    }

    /** Moves to the last accepted state plus a fraction of the step; the norm is infinite where the equations are not finite. */
    double attempt(double fraction) {
        if (fraction == 0) {
            Vectors.copy(u, base);
        } else {
            Vectors.combine(u, 1, base, fraction, step);
        }
        try {
            evaluate();
        } catch (Halt halt) {
            if (halt.isInterruption() || fraction == 0) {
                throw halt;
            }
            norm = Double.NaN;
        }
        return Double.isNaN(norm) ? Double.POSITIVE_INFINITY : norm;
    }

    void accept() {
        Vectors.copy(base, u);
    }

    /** Takes a fixed fraction of the step, halting if that leaves the finite numbers. */
    void take(double fraction) {
        if (!Double.isFinite(attempt(fraction))) {
            attempt(0);
            throw new Halt(Reason.DIVERGED, "a step led to values that are not finite");
        }
        accept();
    }

    /** Takes the longest of the step, its half, its quarter … that lowers the residual; false if none does. */
    boolean search(int halvings) {
        double before = norm;
        for (int k = 0; k <= halvings; k++) {
            double fraction = Math.scalb(1.0, -k);
            if (attempt(fraction) < (1 - 1e-4 * fraction) * before) {
                accept();
                return true;
            }
        }
        attempt(0);
        return false;
    }

    /** Solves for the step. The solve tightens as the residual falls, which keeps Newton's rate, and never past need. */
    void solve(LinearMethod method, Matrix linearized, boolean tighten) {
        matrix = linearized;
        Vectors.clear(step);
        double tolerance = Math.max(tighten ? Math.min(1e-2, norm / first) : 1e-2, Math.min(1e-2, 0.2 * goal / norm));
        Outcome outcome = method.setUp(linearized, NullSpace.NONE).solve(r, step, Math.max(tolerance, 1e-10));
        if (!outcome.succeeded() && !(outcome.residual() < 0.5)) {
            throw new Halt(outcome.reason(), "a linear solve failed (" + outcome.message() + ")");
        }
    }

    /** The Jacobian or A(u), with the larger of their diagonals: safe to sweep on however far u is from the solution. */
    Matrix forSweeps(boolean exact) {
        Matrix frozen = system.frozen(u);
        Matrix jacobian = system.jacobian(u);
        double[] diagonal = (exact ? jacobian : frozen).diagonal();
        double[] extra = (exact ? frozen : jacobian).diagonal();
        Arrays.setAll(extra, i -> Math.max(0, extra[i] - diagonal[i]));
        matrix = (exact ? jacobian : frozen).plusDiagonal(extra);
        return matrix;
    }
}
