package dev.residuum.core.linear.multigrid;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.grid.Wavefront;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Scratch;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Stencil;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The tuned level, for smooth symmetric star stencils on a box: red-black sweeps, the residual and the transfer run fused
 * in one pass each way, and the coarse operator is again a star.
 */
final class StarLevel implements Level {
    private static final int USUAL_SWEEPS = 2;

    private final Stencil matrix;
    private final Shape shape;
    private final SplitRows rows;
    private final StarCoarsening coarsening;
    private final GridTransfer linear;
    private final Stencil coarse;
    private final CycleOptions options;
    private final double omega;
    private final int postSweeps;

    private StarLevel(Stencil matrix, StarCoarsening coarsening, CycleOptions options) {
        this.matrix = matrix;
        this.shape = matrix.shape();
        this.coarsening = coarsening;
        this.options = options;
        rows = new SplitRows(matrix);
        linear = coarsening.transfer(false);
        coarse = coarsening.operator(linear);
        // In 3D a third sweep costs less than the cycles that it saves.
        postSweeps = options.post(shape.dimensions() == 3 && !options.symmetric() ? 3 : USUAL_SWEEPS);
        // Slight over-relaxation smooths better in more dimensions (Yavneh), if there are sweeps enough to damp it.
        boolean several = options.pre(USUAL_SWEEPS) + postSweeps > 2;
        omega = shape.dimensions() == 3 ? (several ? 1.28 : 1.15) : shape.dimensions() == 2 && several ? 1.15 : 1;
    }

    /** The level, or null if the operator needs a robust one. The finer level, if any, says where the nodes are. */
    static @Nullable StarLevel ifSound(Stencil matrix, @Nullable StarLevel finer, CycleOptions options) {
        double[] strengths = finer != null || (matrix.isStar() && options.findsSymmetric(matrix))
                ? StarSurvey.strengths(matrix, finer == null)
                : null;
        StarCoarsening coarsening = strengths == null
                ? null
                : StarCoarsening.of(matrix, strengths, finer == null ? null : finer.coarsening);
        return coarsening == null ? null : new StarLevel(matrix, coarsening, options);
    }

    @Override
    public Stencil coarse() {
        return coarse;
    }

    @Override
    public void arrange(double[] values) {
        rows.reorder(values, true);
    }

    @Override
    public void restore(double[] values) {
        rows.reorder(values, false);
    }

    @Override
    public void descend(double[] b, double[] x, double[] coarseB, boolean fromZero) {
        Vectors.clear(coarseB);
        int halfSweeps = 2 * options.pre(USUAL_SWEEPS);
        // With two stages before it, the restrictions of two slabs never meet in a coarse row.
        int last = Math.max(halfSweeps, 2);
        Wavefront.run(shape, last + 1, (stage, r) -> {
            if (stage < halfSweeps) {
                rows.relax(r, stage, b, x, omega);
            } else if (stage == last && rows.isFree(r)) {
                linear.restrict(r, rows.residual(r, b, x), coarseB);
            }
            return 0;
        });
    }

    @Override
    public void ascend(double[] b, double[] x, double[] coarseX) {
        ascend(b, x, coarseX, 0);
    }

    @Override
    public double ascendAndMeasure(Matrix same, double[] b, double[] x, double[] coarseX) {
        return Math.sqrt(ascend(b, x, coarseX, 1));
    }

    private double ascend(double[] b, double[] x, double[] coarseX, int measures) {
        int halfSweeps = 2 * postSweeps;
        return Wavefront.run(shape, 1 + halfSweeps + measures, (stage, r) -> {
            if (stage == 0) {
                linear.interpolate(r, coarseX, x);
            } else if (stage <= halfSweeps) {
                rows.relax(r, options.symmetric() ? stage : stage - 1, b, x, omega);
            } else if (rows.isFree(r)) {
                double[] left = rows.residual(r, b, x);
                return Kernels.BEST.dot(left, left, 0, left.length);
            }
            return 0;
        });
    }

    @Override
    public void restrict(double[] b, double[] coarseB) {
        Vectors.clear(coarseB);
        Wavefront.run(shape, 3, (stage, r) -> {
            if (stage == 2) {
                double[] row = Scratch.row(0, shape.nx());
                System.arraycopy(b, r * row.length, row, 0, row.length);
                linear.restrict(r, row, coarseB);
            }
            return 0;
        });
    }

    @Override
    public void interpolate(double[] b, double[] x, double[] coarseX) {
        GridTransfer cubic = coarsening.transfer(true);
        Parallel.range(shape.rows(), shape.nx(), (from, to) -> {
            for (int r = from; r < to; r++) {
                Arrays.fill(x, r * shape.nx(), (r + 1) * shape.nx(), 0);
                cubic.interpolate(r, coarseX, x);
            }
        });
    }

    @Override
    public boolean halves() {
        return 3L * coarse.size() > matrix.size();
    }

    @Override
    public String description() {
        return "fused red-black passes on rediscretized grids";
    }
}
