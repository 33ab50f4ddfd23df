package dev.residuum.core.linear.krylov;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.LinearOperator;
import dev.residuum.core.linear.LinearSolver;
import dev.residuum.core.linear.Monitor;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.Reason;

/** Saad and Schultz's restarted GMRES, preconditioned on the right, for any matrix. Needs restart + 4 vectors. */
public final class Gmres implements LinearSolver {
    private final LinearOperator matrix;
    private final Preconditioner inverse;
    private final int restart;
    private final Basis basis;
    private final Basis work;
    /** The Hessenberg matrix by columns, made triangular by plane rotations as it grows. */
    private final double[][] triangle;

    private final double[] cosines;
    private final double[] sines;
    private final double[] target;
    private final double[] weights;

    public Gmres(LinearOperator matrix, Preconditioner inverse, int restart) {
        this.matrix = matrix;
        this.inverse = inverse;
        this.restart = Math.min(restart, matrix.size());
        basis = new Basis(matrix.size());
        work = new Basis(matrix.size());
        triangle = new double[this.restart][this.restart + 1];
        cosines = new double[this.restart];
        sines = new double[this.restart];
        target = new double[this.restart + 1];
        weights = new double[this.restart];
    }

    @Override
    public void iterate(double[] b, double[] x, Monitor monitor) {
        double before = Double.POSITIVE_INFINITY;
        while (true) {
            matrix.residual(b, x, basis.get(0));
            double norm = Vectors.norm(basis.get(0));
            if (norm > before * (1 - 1e-9) || norm == 0) {
                monitor.stop(Reason.STAGNATED, "Raise solver.restart, add a preconditioner, or use 'lu'.");
                return;
            }
            before = norm;
            Vectors.scale(basis.get(0), 1 / norm, basis.get(0));
            target[0] = norm;
            if (!cycle(x, monitor)) {
                return;
            }
        }
    }

    private boolean cycle(double[] x, Monitor monitor) {
        double[] start = work.get(0);
        Vectors.copy(start, x);
        int steps = 0;
        boolean goOn = true;
        while (goOn && steps < restart) {
            goOn = !monitor.breaksDown(arnoldi(steps));
            if (goOn) {
                steps++;
                if (monitor.needsIterate()) {
                    formIterate(steps, start, x);
                }
                goOn = monitor.nextEstimated(Math.abs(target[steps]));
            }
        }
        formIterate(steps, start, x);
        return goOn;
    }

    /** Extends the basis by modified Gram–Schmidt, and returns the new pivot. */
    private double arnoldi(int j) {
        double[] next = basis.get(j + 1);
        double[] column = triangle[j];
        double[] direction = keepsDirections(j + 1) ? basis.get(restart - j) : work.get(1);
        inverse.apply(basis.get(j), direction);
        matrix.apply(direction, next);
        column[0] = Vectors.dot(next, basis.get(0));
        for (int i = 0; i < j; i++) {
            column[i + 1] = Vectors.addAndDot(next, -column[i], basis.get(i), basis.get(i + 1));
        }
        Vectors.add(next, -column[j], basis.get(j));
        double length = Vectors.norm(next);
        if (length > 0) {
            Vectors.scale(next, 1 / length, next);
        }
        for (int i = 0; i < j; i++) {
            double upper = cosines[i] * column[i] + sines[i] * column[i + 1];
            column[i + 1] = cosines[i] * column[i + 1] - sines[i] * column[i];
            column[i] = upper;
        }
        double pivot = Math.hypot(column[j], length);
        cosines[j] = column[j] / pivot;
        sines[j] = length / pivot;
        column[j] = pivot;
        target[j + 1] = -sines[j] * target[j];
        target[j] *= cosines[j];
        return pivot;
    }

    /** While half of the basis is unused, its far end holds the preconditioned vectors, which spares the iterate a last preconditioning. */
    private boolean keepsDirections(int steps) {
        return 2 * steps < restart;
    }

    private void formIterate(int steps, double[] start, double[] x) {
        boolean kept = keepsDirections(steps);
        double[] sum = kept ? x : work.get(2);
        if (kept) {
            Vectors.copy(x, start);
        } else {
            Vectors.clear(sum);
        }
        for (int i = steps - 1; i >= 0; i--) {
            double rest = target[i];
            for (int j = i + 1; j < steps; j++) {
                rest -= triangle[j][i] * weights[j];
            }
            weights[i] = rest / triangle[i][i];
            Vectors.add(sum, weights[i], basis.get(kept ? restart - i : i));
        }
        if (!kept) {
            inverse.apply(sum, work.get(1));
            Vectors.combine(x, 1, start, 1, work.get(1));
        }
    }
}
