package dev.residuum.core.linear.krylov;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.LinearOperator;
import dev.residuum.core.linear.LinearSolver;
import dev.residuum.core.linear.Monitor;
import dev.residuum.core.linear.Preconditioner;

/**
 * Generalized conjugate residuals, for any matrix: each direction's image is made orthogonal to the last few. GCR
 * forgets them all when it has k; Orthomin always keeps the newest k. Needs 2k + 3 vectors.
 */
public final class GeneralizedResidual implements LinearSolver {
    private final LinearOperator matrix;
    private final Preconditioner inverse;
    private final int kept;
    private final boolean restarts;
    private final double[] r;
    private final Basis directions;
    private final Basis images;

    public GeneralizedResidual(LinearOperator matrix, Preconditioner inverse, int kept, boolean restarts) {
        this.matrix = matrix;
        this.inverse = inverse;
        this.kept = kept;
        this.restarts = restarts;
        r = new double[matrix.size()];
        directions = new Basis(matrix.size());
        images = new Basis(matrix.size());
    }

    @Override
    public void iterate(double[] b, double[] x, Monitor monitor) {
        matrix.residual(b, x, r);
        int step = 0;
        do {
            double[] p = directions.get(step % (kept + 1));
            double[] ap = images.get(step % (kept + 1));
            inverse.apply(r, p);
            matrix.apply(p, ap);
            for (int earlier = Math.max(0, step - kept); earlier < step; earlier++) {
                double overlap = Vectors.dot(ap, images.get(earlier % (kept + 1)));
                Vectors.add(ap, -overlap, images.get(earlier % (kept + 1)));
                Vectors.add(p, -overlap, directions.get(earlier % (kept + 1)));
            }
            double length = Vectors.norm(ap);
            if (monitor.breaksDown(length)) {
                return;
            }
            Vectors.scale(ap, 1 / length, ap);
            Vectors.scale(p, 1 / length, p);
            double alpha = Vectors.dot(r, ap);
            Vectors.add(x, alpha, p);
            Vectors.add(r, -alpha, ap);
            step = restarts ? (step + 1) % kept : step + 1;
        } while (monitor.nextEstimated(Vectors.norm(r)));
    }
}
