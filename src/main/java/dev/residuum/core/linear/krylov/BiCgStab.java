package dev.residuum.core.linear.krylov;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.LinearOperator;
import dev.residuum.core.linear.LinearSolver;
import dev.residuum.core.linear.Monitor;
import dev.residuum.core.linear.Preconditioner;

/** Van der Vorst's BiCGStab, preconditioned on the right, for any matrix. Needs 6 vectors. */
public final class BiCgStab implements LinearSolver {
    private final LinearOperator matrix;
    private final Preconditioner inverse;
    private final double[][] work;

    public BiCgStab(LinearOperator matrix, Preconditioner inverse) {
        this.matrix = matrix;
        this.inverse = inverse;
        work = new double[6][matrix.size()];
    }

    @Override
    public void iterate(double[] b, double[] x, Monitor monitor) {
        double[] r = work[0];
        double[] shadow = work[1];
        double[] p = work[2];
        double[] v = work[3];
        double[] z = work[4];
        double[] t = work[5];
        matrix.residual(b, x, r);
        double norm = Vectors.norm(r);
        Vectors.scale(shadow, 1 / norm, r);
        Vectors.copy(p, r);
        double rho = norm;
        while (true) {
            inverse.apply(p, z);
            matrix.apply(z, v);
            double alpha = rho / Vectors.dot(shadow, v);
            if (monitor.breaksDown(alpha)) {
                return;
            }
            Vectors.add(x, alpha, z);
            Vectors.add(r, -alpha, v);
            inverse.apply(r, z);
            matrix.apply(z, t);
            double squares = Vectors.dot(t, t);
            double omega = squares == 0 ? 0 : Vectors.dot(t, r) / squares;
            Vectors.add(x, omega, z);
            Vectors.add(r, -omega, t);
            norm = Vectors.norm(r);
            if (!monitor.nextEstimated(norm) || monitor.breaksDown(omega)) {
                return;
            }
            double next = Vectors.dot(shadow, r);
            boolean afresh = Shadow.renewed(shadow, r, next, norm);
            Vectors.add(p, -omega, v);
            Vectors.combine(p, 1, r, afresh ? 0 : next / rho * alpha / omega, p);
            rho = afresh ? Vectors.dot(shadow, r) : next;
        }
    }
}
