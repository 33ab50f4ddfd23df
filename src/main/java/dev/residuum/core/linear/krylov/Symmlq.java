package dev.residuum.core.linear.krylov;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.LinearOperator;
import dev.residuum.core.linear.LinearSolver;
import dev.residuum.core.linear.Monitor;
import dev.residuum.core.linear.Preconditioner;

/**
 * Paige and Saunders' SYMMLQ, for symmetric matrices that may be indefinite. It advances the LQ iterate, which always
 * exists, and reports the CG point whenever that does. Needs 7 vectors.
 */
public final class Symmlq implements LinearSolver {
    private final Lanczos lanczos;
    private final double[][] work;

    public Symmlq(LinearOperator matrix, Preconditioner inverse) {
        lanczos = new Lanczos(matrix, inverse);
        work = new double[2][matrix.size()];
    }

    @Override
    public void iterate(double[] b, double[] x, Monitor monitor) {
        double[] lq = work[0];
        double[] direction = work[1];
        if (!lanczos.start(b, x, monitor)) {
            return;
        }
        Vectors.copy(lq, x);
        Vectors.copy(direction, lanczos.v);
        PlaneRotations factor = new PlaneRotations();
        double residual = lanczos.beta * Vectors.norm(lanczos.w);
        double given = lanczos.beta;
        double newer = 0;
        double older = 0;
        do {
            if (!lanczos.step(monitor)) {
                return;
            }
            double lastSine = factor.sine;
            double lastCosine = factor.cosine;
            factor.next(lanczos.alpha, lanczos.beta);
            if (monitor.breaksDown(factor.gamma)) {
                return;
            }
            double rest = given - factor.delta * newer - factor.epsilon * older;
            given = 0;
            if (Math.abs(factor.cosine) > 1e-8) {
                double toCg = rest / factor.gammaBar;
                Vectors.combine(x, 1, lq, toCg, direction);
                residual = Math.abs(lastSine * newer - lastCosine * toCg) * lanczos.beta * Vectors.norm(lanczos.w);
            }
            older = newer;
            newer = rest / factor.gamma;
            Vectors.add(lq, newer * factor.cosine, direction);
            Vectors.add(lq, newer * factor.sine, lanczos.v);
            Vectors.combine(direction, factor.sine, direction, -factor.cosine, lanczos.v);
        } while (monitor.nextEstimated(residual));
    }
}
