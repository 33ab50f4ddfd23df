package dev.residuum.core.linear.krylov;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.LinearOperator;
import dev.residuum.core.linear.LinearSolver;
import dev.residuum.core.linear.Monitor;
import dev.residuum.core.linear.Preconditioner;

/** Sonneveld's conjugate gradients squared, preconditioned on the right, for any matrix. Needs 7 vectors. */
public final class Cgs implements LinearSolver {
    private final LinearOperator matrix;
    private final Preconditioner inverse;
    private final double[][] work;

    public Cgs(LinearOperator matrix, Preconditioner inverse) {
        this.matrix = matrix;
        this.inverse = inverse;
        work = new double[7][matrix.size()];
    }

    @Override
    public void iterate(double[] b, double[] x, Monitor monitor) {
        double[] r = work[0];
        double[] shadow = work[1];
        double[] u = work[2];
        double[] p = work[3];
        double[] q = work[4];
        double[] z = work[5];
        double[] v = work[6];
        matrix.residual(b, x, r);
        double rho = Vectors.norm(r);
        Vectors.scale(shadow, 1 / rho, r);
        Vectors.copy(u, r);
        Vectors.copy(p, r);
        // The squared residual may peak very high, and the recurrence keeps the rounding of that peak: well below it,
        // start afresh.
        for (double norm = rho, peak = rho; norm > 1e-8 * peak; peak = Math.max(peak, norm)) {
            inverse.apply(p, z);
            matrix.apply(z, v);
            double alpha = rho / Vectors.dot(shadow, v);
            if (monitor.breaksDown(alpha)) {
                return;
            }
            Vectors.combine(q, 1, u, -alpha, v);
            Vectors.add(u, 1, q);
            inverse.apply(u, z);
            matrix.apply(z, v);
            Vectors.add(x, alpha, z);
            Vectors.add(r, -alpha, v);
            norm = Vectors.norm(r);
            if (!monitor.nextEstimated(norm)) {
                return;
            }
            double next = Vectors.dot(shadow, r);
            boolean afresh = Shadow.renewed(shadow, r, next, norm);
            double beta = afresh ? 0 : next / rho;
            rho = afresh ? Vectors.dot(shadow, r) : next;
            Vectors.combine(u, 1, r, beta, q);
            Vectors.combine(p, beta, q, beta * beta, p);
            Vectors.add(p, 1, u);
        }
    }
}
