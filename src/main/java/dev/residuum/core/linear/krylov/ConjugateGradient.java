package dev.residuum.core.linear.krylov;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.LinearOperator;
import dev.residuum.core.linear.LinearSolver;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Monitor;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.linear.StoppingRule;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Hestenes and Stiefel's conjugate gradients, for definite symmetric matrices. Needs 3 vectors. */
public final class ConjugateGradient implements LinearSolver {
    private final LinearOperator matrix;
    private final Preconditioner inverse;
    private final double[][] work;
    private final RitzValues ritz = new RitzValues();

    public ConjugateGradient(LinearOperator matrix, Preconditioner inverse) {
        this.matrix = matrix;
        this.inverse = inverse;
        work = new double[3][matrix.size()];
    }

    /** The least eigenvalue of M⁻¹A other than zero, from a short run of the method; NaN if the matrix is not definite. */
    public static double leastEigenvalue(Matrix matrix, Preconditioner inverse) {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = IntStream.range(0, matrix.size())
                .mapToDouble(i -> 1 + 0.1 * random.nextDouble())
                .toArray();
        Vectors.clear(x, matrix.fixed());
        double[] b = new double[x.length];
        matrix.apply(x, b);
        ConjugateGradient method = new ConjugateGradient(matrix, inverse);
        Outcome outcome = Monitor.solve(
                method, matrix, b, new double[x.length], StoppingRule.residual(1e-7, 5000), residual -> {});
        return outcome.reason() == Reason.BREAKDOWN || outcome.iterations() == 0 ? Double.NaN : method.ritz.least();
    }

    @Override
    public void iterate(double[] b, double[] x, Monitor monitor) {
        ritz.clear();
        steps(b, x, monitor);
        if (ritz.least() > 0) {
            monitor.condition(ritz.greatest() / ritz.least());
        }
    }

    private void steps(double[] b, double[] x, Monitor monitor) {
        double[] r = work[0];
        double[] p = work[1];
        double[] q = work[2];
        if (monitor.isAtZero()) {
            Vectors.copy(r, b);
        } else {
            matrix.residual(b, x, r);
        }
        double rho = inverse.applyAndDot(r, Vectors.norm(r), p);
        double beta = 0;
        double lastAlpha = 0;
        while (true) {
            double curvature = matrix.applyAndDot(p, q);
            if (monitor.breaksDown(curvature) || monitor.breaksDown(rho)) {
                return;
            }
            double alpha = rho / curvature;
            if (alpha * lastAlpha < 0) {
                monitor.stop(
                        Reason.BREAKDOWN,
                        "The matrix or its preconditioner is indefinite, and 'cg' needs both definite. Use 'minres', 'gmres' or 'auto'.");
                return;
            }
            lastAlpha = alpha;
            ritz.add(Math.abs(alpha), beta);
            Vectors.add(x, alpha, p);
            double norm = Vectors.norm(r, Vectors.addAndDot(r, -alpha, q, r));
            if (!monitor.nextEstimated(norm)) {
                return;
            }
            double next = inverse.applyAndDot(r, norm, q);
            beta = next / rho;
            rho = next;
            Vectors.combine(p, 1, q, beta, p);
        }
    }
}
