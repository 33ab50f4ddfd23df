package dev.residuum.core.linear.krylov;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.LinearOperator;
import dev.residuum.core.linear.LinearSolver;
import dev.residuum.core.linear.Monitor;
import dev.residuum.core.linear.Preconditioner;

/** Stiefel's conjugate residuals, for symmetric matrices: it minimizes the residual. Needs 6 vectors. */
public final class ConjugateResidual implements LinearSolver {
    private final LinearOperator matrix;
    private final Preconditioner inverse;
    private final double[][] work;

    public ConjugateResidual(LinearOperator matrix, Preconditioner inverse) {
        this.matrix = matrix;
        this.inverse = inverse;
        work = new double[6][matrix.size()];
    }

    @Override
    public void iterate(double[] b, double[] x, Monitor monitor) {
        double[] r = work[0];
        double[] z = work[1];
        double[] az = work[2];
        double[] p = work[3];
        double[] ap = work[4];
        double[] q = work[5];
        matrix.residual(b, x, r);
        inverse.apply(r, z);
        Vectors.clear(p);
        Vectors.clear(ap);
        double rho = Double.POSITIVE_INFINITY;
        do {
            matrix.apply(z, az);
            double next = Vectors.dot(z, az);
            Vectors.combine(p, 1, z, next / rho, p);
            Vectors.combine(ap, 1, az, next / rho, ap);
            rho = next;
            inverse.apply(ap, q);
            double alpha = rho / Vectors.dot(ap, q);
            if (monitor.breaksDown(alpha)) {
                return;
            }
            Vectors.add(x, alpha, p);
            Vectors.add(r, -alpha, ap);
            Vectors.add(z, -alpha, q);
        } while (monitor.nextEstimated(Vectors.norm(r)));
    }
}
