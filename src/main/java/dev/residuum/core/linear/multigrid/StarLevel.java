package dev.residuum.core.linear.multigrid;

import dev.residuum.core.grid.Shape;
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
    private final StarCoarsening coarsening;
    private final GridTransfer linear;
    private final Stencil coarse;
    private final CycleOptions options;
    private final double omega;

    private StarLevel(Stencil matrix, StarCoarsening coarsening, CycleOptions options) {
        this.matrix = matrix;
        this.shape = matrix.shape();
        this.coarsening = coarsening;
        this.options = options;
        linear = coarsening.transfer(false);
        coarse = coarsening.operator(linear);
        // Slight over-relaxation smooths better in more dimensions (Yavneh), if there are sweeps enough to damp it.
        boolean several = options.pre(USUAL_SWEEPS) + options.post(USUAL_SWEEPS) > 2;
        omega = shape.dimensions() == 3
                ? (several ? Double.parseDouble(System.getProperty("w3", "1.25")) : 1.15)
                : shape.dimensions() == 2 && several ? Double.parseDouble(System.getProperty("w2", "1.15")) : 1;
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
    public void descend(double[] b, double[] x, double[] coarseB) {
        Vectors.clear(coarseB);
        int halfSweeps = 2 * options.pre(USUAL_SWEEPS);
        // With two stages before it, the restrictions of two slabs never meet in a coarse row.
        int last = Math.max(halfSweeps, 2);
        Wavefront.run(shape, last + 1, (stage, r) -> {
            if (stage < halfSweeps) {
                relax(r, stage, b, x);
            } else if (stage == last && isFree(r)) {
                linear.restrict(r, residual(r, b, x), coarseB);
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
        int halfSweeps = 2 * options.post(USUAL_SWEEPS);
        return Wavefront.run(shape, 1 + halfSweeps + measures, (stage, r) -> {
            if (stage == 0) {
                linear.interpolate(r, coarseX, x);
            } else if (stage <= halfSweeps) {
                relax(r, options.symmetric() ? stage : stage - 1, b, x);
            } else if (isFree(r)) {
                double[] left = residual(r, b, x);
                return Kernels.BEST.dot(left, left, 0, left.length);
            }
            return 0;
        });
    }

    private boolean isFree(int r) {
        return !matrix.fixed().get(r * shape.nx() + 1);
    }

    private void relax(int r, int colour, double[] b, double[] x) {
        if (isFree(r)) {
            Kernels.BEST.relax(matrix.star(r), x, b, (colour + r % shape.ny() + r / shape.ny()) % 2, omega);
        }
    }

    private double[] residual(int r, double[] b, double[] x) {
        double[] out = Scratch.row(0, shape.nx());
        matrix.combine(r, x, -1, b, r * shape.nx(), out, 0);
        return out;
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
