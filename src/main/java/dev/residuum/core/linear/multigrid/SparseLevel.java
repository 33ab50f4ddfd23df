package dev.residuum.core.linear.multigrid;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.SparseMatrix;
import dev.residuum.core.linear.Sweep;

/** A level with any smoother, and transfers that are sparse matrices. */
final class SparseLevel implements Level {
    private final Matrix matrix;
    private final Sweep smoother;
    private final SparseMatrix restriction;
    private final SparseMatrix interpolation;
    private final Matrix coarse;
    private final CycleOptions options;
    private final int usualSweeps;
    private final String description;
    private final double[] work;

    SparseLevel(
            Matrix matrix,
            Sweep smoother,
            SparseMatrix restriction,
            SparseMatrix interpolation,
            Matrix coarse,
            CycleOptions options,
            int usualSweeps,
            String description) {
        this.matrix = matrix;
        this.smoother = smoother;
        this.restriction = restriction;
        this.interpolation = interpolation;
        this.coarse = coarse;
        this.options = options;
        this.usualSweeps = usualSweeps;
        this.description = description;
        work = new double[matrix.size()];
    }

    @Override
    public Matrix coarse() {
        return coarse;
    }

    @Override
    public void descend(double[] b, double[] x, double[] coarseB, boolean fromZero) {
        for (int sweep = 0; sweep < options.pre(usualSweeps); sweep++) {
            smoother.forward(b, x);
        }
        matrix.residual(b, x, work);
        restrict(work, coarseB);
    }

    @Override
    public void ascend(double[] b, double[] x, double[] coarseX) {
        interpolation.apply(coarseX, work);
        Vectors.add(x, 1, work);
        for (int sweep = 0; sweep < options.post(usualSweeps); sweep++) {
            if (options.symmetric()) {
                smoother.backward(b, x);
            } else {
                smoother.forward(b, x);
            }
        }
    }

    @Override
    public void restrict(double[] b, double[] coarseB) {
        restriction.apply(b, coarseB);
    }

    @Override
    public void interpolate(double[] b, double[] x, double[] coarseX) {
        Vectors.clear(x);
        ascend(b, x, coarseX);
    }

    @Override
    public boolean halves() {
        return 3L * coarse.size() > matrix.size();
    }

    @Override
    public String description() {
        return description;
    }
}
