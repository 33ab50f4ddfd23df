package dev.residuum.core.linear.krylov;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.LinearOperator;
import dev.residuum.core.linear.LinearSolver;
import dev.residuum.core.linear.Monitor;
import dev.residuum.core.linear.Preconditioner;

/** Paige and Saunders' MINRES, for symmetric matrices that may be indefinite. Needs 8 vectors. */
public final class Minres implements LinearSolver {
    private final Lanczos lanczos;
    private final double[][] work;

    public Minres(LinearOperator matrix, Preconditioner inverse) {
        lanczos = new Lanczos(matrix, inverse);
        work = new double[3][matrix.size()];
    }

    @Override
    public void iterate(double[] b, double[] x, Monitor monitor) {
        double[] r = work[0];
        double[] newer = work[1];
        double[] older = work[2];
        if (!lanczos.start(b, x, monitor)) {
            return;
        }
        Vectors.scale(r, lanczos.beta, lanczos.w);
        Vectors.clear(newer);
        Vectors.clear(older);
        PlaneRotations qr = new PlaneRotations();
        double remaining = lanczos.beta;
        do {
            if (!lanczos.step(monitor)) {
                return;
            }
            qr.next(lanczos.alpha, lanczos.beta);
            if (monitor.breaksDown(qr.gamma)) {
                return;
            }
            double[] direction = older;
            Vectors.combine(direction, -qr.epsilon / qr.gamma, older, -qr.delta / qr.gamma, newer);
            Vectors.add(direction, 1 / qr.gamma, lanczos.lastV);
            older = newer;
            newer = direction;
            Vectors.add(x, qr.cosine * remaining, direction);
            remaining *= qr.sine;
            Vectors.combine(r, qr.sine * qr.sine, r, -remaining * qr.cosine, lanczos.w);
        } while (monitor.nextEstimated(Vectors.norm(r)));
    }
}
