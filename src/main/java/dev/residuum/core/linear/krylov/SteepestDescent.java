package dev.residuum.core.linear.krylov;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.LinearOperator;
import dev.residuum.core.linear.LinearSolver;
import dev.residuum.core.linear.Monitor;
import dev.residuum.core.linear.Preconditioner;

/** Steepest descent for definite symmetric matrices: an exact line search along M⁻¹ r. Needs 3 vectors. */
public final class SteepestDescent implements LinearSolver {
    private final LinearOperator matrix;
    private final Preconditioner inverse;
    private final double[][] work;

    public SteepestDescent(LinearOperator matrix, Preconditioner inverse) {
        this.matrix = matrix;
        this.inverse = inverse;
        work = new double[3][matrix.size()];
    }

    @Override
    public void iterate(double[] b, double[] x, Monitor monitor) {
        double[] r = work[0];
        double[] z = work[1];
        double[] az = work[2];
        matrix.residual(b, x, r);
        do {
            inverse.apply(r, z);
            matrix.apply(z, az);
            double curvature = Vectors.dot(z, az);
            if (monitor.breaksDown(curvature)) {
                return;
            }
            double alpha = Vectors.dot(r, z) / curvature;
            Vectors.add(x, alpha, z);
            Vectors.add(r, -alpha, az);
        } while (monitor.nextEstimated(Vectors.norm(r)));
    }
}
