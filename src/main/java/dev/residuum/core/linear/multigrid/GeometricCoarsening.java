package dev.residuum.core.linear.multigrid;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.SparseBuilder;
import dev.residuum.core.linear.SparseMatrix;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.Stencils;
import dev.residuum.core.linear.Sweep;
import dev.residuum.core.linear.relaxation.Sor;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The textbook level, for any smoother and stencil: every other node is dropped along each strongly coupled axis,
 * interpolation follows the operator collapsed onto that axis, and the coarse operator is Galerkin's.
 */
final class GeometricCoarsening {
    private GeometricCoarsening() {}

    /** The level, or null if no axis is long enough to coarsen. */
    static @Nullable Level level(Stencil fine, CycleOptions options) {
        SparseMatrix original = fine.sparse();
        double[] strength = new double[3];
        original.forEach((i, j, a) -> {
            for (int d = 0; d < 3; d++) {
                strength[d] -= fine.shape().size(d) > 3
                                && fine.shape().index(i, d) != fine.shape().index(j, d)
                        ? a / original.get(i, i)
                        : 0;
            }
        });
        double strongest = Arrays.stream(strength).max().orElseThrow();
        Shape shape = fine.shape();
        SparseMatrix matrix = original;
        BitSet fixed = fine.fixed();
        SparseMatrix interpolation = null;
        for (int axis = 0; axis < 3; axis++) {
            if (fine.radius() > 1
                    ? shape.size(axis) > 1
                    : shape.size(axis) > 3 && strength[axis] >= Math.min(strongest, 0.4 * strongest)) {
                Shape coarse = shape.resized(axis, (shape.size(axis) + 1) / 2);
                SparseMatrix step = along(matrix, shape, coarse, axis, fixed, fine.radius() > 1);
                matrix = step.transposed().times(matrix.times(step));
                interpolation = interpolation == null ? step : interpolation.times(step);
                fixed = kept(fixed, shape, coarse, axis);
                shape = coarse;
            }
        }
        if (interpolation == null) {
            return null;
        }
        Function<Matrix, Sweep> smoother =
                options.smoother() != null ? options.smoother() : level -> new Sor(level, 1, true);
        SparseMatrix restriction =
                (options.halfWeighting() ? halved(interpolation, fine.shape(), shape) : interpolation).transposed();
        Stencil galerkin = Stencils.of(matrix, shape, fine.radius() > 1 ? radius(matrix, shape) : 1, fixed);
        // Half weighting overlooks diagonal neighbours, so it needs a star on every level.
        Stencil coarse = !options.halfWeighting()
                ? galerkin
                : IntStream.range(0, shape.dimensions())
                        .mapToObj(axis -> Stencils.along(
                                galerkin, axis, 1.0 / galerkin.shape().dimensions()))
                        .reduce((a, b) -> Stencils.sum(1, a, 1, b))
                        .orElseThrow();
        return new SparseLevel(
                fine,
                smoother.apply(fine),
                restriction,
                interpolation,
                coarse,
                options,
                2,
                "Galerkin coarsening along the strongly coupled axes");
    }

    private static int radius(SparseMatrix matrix, Shape shape) {
        int[] radius = {1};
        matrix.forEach((i, j, a) -> {
            for (int d = 0; d < 3; d++) {
                radius[0] = Math.max(radius[0], Math.abs(Stencils.steps(shape, d, i, j)));
            }
        });
        return radius[0];
    }

    /** The coarse node of a kept one, numbered as {@link Layers#parent} does. */
    private static int parent(int node, Shape fine, Shape coarse, int axis) {
        int stride = fine.stride(axis);
        return node % stride
                + stride
                        * ((fine.index(node, axis) / 2 + (fine.periodic(axis) ? fine.size(axis) % 2 : 0))
                                        % coarse.size(axis)
                                + coarse.size(axis) * (node / stride / fine.size(axis)));
    }

    private static BitSet kept(BitSet fixed, Shape fine, Shape coarse, int axis) {
        BitSet result = new BitSet();
        fixed.stream()
                .filter(node -> fine.index(node, axis) % 2 == 0)
                .forEach(node -> result.set(parent(node, fine, coarse, axis)));
        return result;
    }

    /** For quadratic elements the weights are halves, which makes the next level the linear elements on the same cells. */
    private static SparseMatrix along(
            SparseMatrix matrix, Shape fine, Shape coarse, int axis, BitSet fixed, boolean quadratic) {
        SparseBuilder result = new SparseBuilder(fine.nodes(), coarse.nodes(), 2 * fine.nodes());
        for (int node = 0; node < fine.nodes(); node++) {
            if (!fixed.get(node) && fine.index(node, axis) % 2 == 0) {
                result.add(parent(node, fine, coarse, axis), 1);
            } else if (!fixed.get(node)) {
                double[] collapsed = new double[3];
                for (int e = matrix.start()[node]; e < matrix.start()[node + 1]; e++) {
                    collapsed[1 + Integer.signum(Stencils.steps(fine, axis, node, matrix.column()[e]))] +=
                            matrix.value()[e];
                }
                double divisor = Math.max(collapsed[1], Math.max(0, -collapsed[0]) + Math.max(0, -collapsed[2]));
                for (int side = -1; side <= 1; side += 2) {
                    int neighbour = fine.neighbour(node, axis, side);
                    if (neighbour >= 0 && !fixed.get(neighbour) && (quadratic || collapsed[1 + side] < 0)) {
                        result.add(
                                parent(neighbour, fine, coarse, axis),
                                quadratic ? 0.5 : -collapsed[1 + side] / divisor);
                    }
                }
            }
            result.endRow();
        }
        return result.build(new BitSet());
    }

    /** Half weighting: diagonal neighbours give their weight to the centre, which ends with half of the whole. */
    private static SparseMatrix halved(SparseMatrix interpolation, Shape fine, Shape coarse) {
        int axes = (int)
                IntStream.range(0, 3).filter(d -> coarse.size(d) < fine.size(d)).count();
        double whole = 1 << axes;
        return SparseMatrix.of(
                fine.nodes(),
                coarse.nodes(),
                entries -> interpolation.forEach((i, j, weight) -> {
                    long between = IntStream.range(0, 3)
                            .filter(d -> coarse.size(d) < fine.size(d) && fine.index(i, d) % 2 == 1)
                            .count();
                    entries.accept(i, j, weight * (between == 0 ? whole / 2 : between == 1 ? whole / (2 * axes) : 0));
                }));
    }
}
