package dev.residuum.core.linear.multigrid;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.StarRun;
import dev.residuum.core.linear.Offset;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.Stencils;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Looks at whether point smoothing and a rediscretized coarse grid can be trusted with an operator. */
final class StarSurvey {
    /** The most by which the couplings on the two sides of a node may differ. */
    private static final double ROUGHNESS = 1.6;
    /** The most by which the ratio between two axes' couplings may vary over the grid. */
    private static final double ANISOTROPY = 3;

    private StarSurvey() {}

    /**
     * The relative strength of the coupling along each axis, or null if the operator is not a smooth star on a box. A coarse operator's last interval may have another length.
     */
    static double @Nullable [] strengths(Stencil matrix, boolean finest) {
        Shape shape = matrix.shape();
        int margin = finest ? 1 : 2;
        int axes = shape.dimensions();
        if (!matrix.isStar()
                || shape.anyPeriodic()
                || IntStream.range(0, axes).anyMatch(d -> shape.size(d) < 3)
                || (finest && !isBox(matrix))) {
            return null;
        }
        int middle = shape.row((shape.ny() - 1) / 2, (shape.nz() - 1) / 2);
        double[] strengths = IntStream.range(0, 3)
                .mapToDouble(d -> -matrix.row(middle, Offset.along(d, -1))[(shape.nx() - 1) / 2])
                .toArray();
        Set<List<double[]>> checked = ConcurrentHashMap.newKeySet();
        boolean sound = 0
                == Parallel.max(shape.rows(), shape.nx(), (from, to) -> {
                    for (int r = from; r < to; r++) {
                        boolean inner = (axes < 2 || isInner(r % shape.ny(), shape.ny(), margin))
                                && (axes < 3 || isInner(r / shape.ny(), shape.nz(), margin));
                        // Grid rows with equal coefficients share their arrays, so identity tells which have been seen.
                        if (inner && checked.add(Arrays.asList(matrix.row(r)))) {
                            if (!isSmooth(matrix.star(r)[1].weights(), strengths, axes, shape.nx() - margin)) {
                                return 1;
                            }
                        }
                    }
                    return 0;
                });
        return sound && strengths[0] > 0 ? strengths : null;
    }

    private static boolean isInner(int index, int size, int margin) {
        return index > 0 && index < size - margin;
    }

    /** Whether the fixed nodes are whole sides and nothing else. */
    private static boolean isBox(Stencil matrix) {
        int free = IntStream.range(0, 3)
                .map(d -> matrix.shape().size(d)
                        - (Stencils.isFixed(matrix, d, -1) ? 1 : 0)
                        - (Stencils.isFixed(matrix, d, 1) ? 1 : 0))
                .reduce(1, (a, b) -> a * b);
        return free == matrix.size() - matrix.fixed().cardinality();
    }

    private static boolean isSmooth(double[][] weights, double[] strengths, int axes, int end) {
        for (int axis = 0; axis < axes; axis++) {
            double[] low = weights[StarRun.WEST + 2 * axis];
            if (!areAlike(low, weights[StarRun.EAST + 2 * axis], 1, ROUGHNESS, end)
                    || (axis > 0
                            && !areAlike(
                                    low,
                                    weights[StarRun.WEST],
                                    strengths[axis] / strengths[0],
                                    Math.sqrt(ANISOTROPY),
                                    end))) {
                return false;
            }
        }
        return true;
    }

    /** Whether a is negative and within a factor of ratio times b, from index 1 up to the end. */
    private static boolean areAlike(double[] a, double[] b, double ratio, double factor, int end) {
        double least = ratio / factor;
        double most = ratio * factor;
        for (int i = 1; i < end; i++) {
            if (!(a[i] < least * b[i] && a[i] > most * b[i])) {
                return false;
            }
        }
        return true;
    }
}
