package dev.residuum.core.linear;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Stencils made from other matrices. */
public final class Stencils {
    private Stencils() {}

    /** A sparse matrix whose rows are the nodes of a grid and reach no further than the radius. */
    public static Stencil of(SparseMatrix matrix, Shape shape, int radius, BitSet fixed) {
        StencilBuilder stencil = new StencilBuilder(shape, radius);
        matrix.forEach((i, j, a) ->
                stencil.entry(i / shape.nx(), steps(shape, 0, i, j), steps(shape, 1, i, j), steps(shape, 2, i, j))[
                        i % shape.nx()] += a);
        return stencil.build(fixed);
    }

    /** The shortest way from one node to another along an axis. */
    public static int steps(Shape shape, int axis, int from, int to) {
        int steps = shape.index(to, axis) - shape.index(from, axis);
        return shape.periodic(axis) && 2 * Math.abs(steps) > shape.size(axis)
                ? steps - Integer.signum(steps) * shape.size(axis)
                : steps;
    }

    /** The chosen grid rows of the transpose; the others are left zero. */
    public static Stencil transposed(Stencil matrix, IntPredicate chosen) {
        Shape shape = matrix.shape();
        StencilBuilder result = new StencilBuilder(shape, matrix.radius());
        double[] ones = new double[shape.nx()];
        Arrays.fill(ones, 1);
        Parallel.range(shape.rows(), shape.nx(), (from, to) -> {
            for (int r = from; r < to; r++) {
                for (int entry = 0; chosen.test(r) && entry < matrix.offsets().size(); entry++) {
                    Offset back = matrix.offsets().get(entry).reversed();
                    int source = back.rowFrom(shape, r);
                    if (source >= 0 && back.x() == 0) {
                        result.share(r, back, matrix.row(source)[entry]);
                    } else if (source >= 0) {
                        back.addProducts(shape, result.entry(r, back), 0, 1, ones, matrix.row(source)[entry], 0);
                    }
                }
            }
        });
        return result.build(matrix.fixed());
    }

    /** A stencil whose grid rows are each made from the same row of the sources; equal rows are made once. */
    public static Stencil map(List<Stencil> sources, RowMaker maker) {
        return map(sources, 1, maker);
    }

    private static Stencil map(List<Stencil> sources, double fixedDiagonal, RowMaker maker) {
        Stencil first = sources.get(0);
        StencilBuilder result = new StencilBuilder(
                first.shape(), sources.stream().mapToInt(Stencil::radius).max().orElse(1));
        Map<List<double[][]>, Integer> made = new HashMap<>();
        for (int r = 0; r < first.shape().rows(); r++) {
            int row = r;
            Integer original = made.putIfAbsent(
                    sources.stream().map(source -> source.row(row)).toList(), r);
            if (original == null) {
                maker.make(r, result);
            } else {
                result.repeat(r, original);
            }
        }
        return result.build(first.fixed(), fixedDiagonal);
    }

    /** Fills one grid row of a stencil. */
    public interface RowMaker {
        void make(int row, StencilBuilder result);
    }

    /** A multiple of a matrix, with a further factor for the rows of some nodes, and a given diagonal entry in its fixed rows. */
    static Stencil times(double factor, Map<Integer, Double> byNode, Stencil matrix, double fixedDiagonal) {
        if (byNode.isEmpty()) {
            return map(List.of(matrix), fixedDiagonal, (r, result) -> addRow(result, r, factor, matrix));
        }
        StencilBuilder result = new StencilBuilder(matrix.shape(), matrix.radius());
        int nx = matrix.shape().nx();
        IntStream.range(0, matrix.shape().rows()).forEach(r -> addRow(result, r, factor, matrix));
        byNode.forEach((node, further) ->
                matrix.offsets().forEach(offset -> result.entry(node / nx, offset)[node % nx] *= further));
        return result.build(matrix.fixed(), fixedDiagonal);
    }

    /** a A + b B. */
    public static Stencil sum(double a, Stencil first, double b, Stencil second) {
        return map(List.of(first, second), (r, result) -> {
            addRow(result, r, a, first);
            addRow(result, r, b, second);
        });
    }

    private static void addRow(StencilBuilder result, int r, double scale, Stencil source) {
        for (int entry = 0; entry < source.offsets().size(); entry++) {
            Kernels.BEST.add(
                    result.entry(r, source.offsets().get(entry)),
                    0,
                    scale,
                    source.row(r)[entry],
                    0,
                    source.shape().nx());
        }
    }

    /** The diagonal matrix of the values that start at an index, on the grid and with the fixed nodes of another. */
    public static Stencil diagonal(Stencil like, double[] values, int at) {
        int nx = like.shape().nx();
        StencilBuilder result = new StencilBuilder(like.shape(), 1);
        for (int r = 0, from = at; r < like.shape().rows(); r++, from += nx) {
            if (r > 0 && Arrays.equals(values, from, from + nx, values, from - nx, from)) {
                result.repeat(r, r - 1);
            } else {
                result.share(r, Offset.CENTRE, Arrays.copyOfRange(values, from, from + nx));
            }
        }
        return result.build(like.fixed());
    }

    /** a I + b D⁻¹ A, for a diagonal D; just a I at the fixed nodes. */
    public static Stencil scaled(double a, double b, Stencil diagonal, Stencil matrix) {
        return map(List.of(matrix, diagonal), a, (r, result) -> {
            for (int entry = 0; entry < matrix.offsets().size(); entry++) {
                double[] coefficients = matrix.row(r)[entry];
                double identity = entry == 0 ? a : 0;
                Arrays.setAll(
                        result.entry(r, matrix.offsets().get(entry)),
                        i -> identity + b * coefficients[i] / diagonal.row(r)[0][i]);
            }
        });
    }

    /** The three-point part that acts along one axis, with a share of the row sums. */
    public static Stencil along(Stencil matrix, int axis, double share) {
        return map(List.of(matrix), (r, result) -> {
            double[] centre = result.entry(r, Offset.CENTRE);
            Vectors.scale(centre, share, matrix.excess(r));
            for (int entry = 1; entry < matrix.offsets().size(); entry++) {
                int steps = Integer.signum(matrix.offsets().get(entry).steps(axis));
                if (steps != 0) {
                    Vectors.add(result.entry(r, Offset.along(axis, steps)), 1, matrix.row(r)[entry]);
                    Vectors.add(centre, -1, matrix.row(r)[entry]);
                }
            }
        });
    }

    /**
     * A neighbour of radius 1 with the same row sums and first moments: the way to a far entry is cut into single steps, and each
     * step's neighbour takes the entry, as the same slope would. A step of such a way that leads to a fixed node is left out.
     */
    public static Stencil compact(Stencil matrix) {
        Shape shape = matrix.shape();
        StencilBuilder result = new StencilBuilder(shape, 1);
        Parallel.range(shape.rows(), shape.nx(), (from, to) -> {
            for (int r = from; r < to; r++) {
                for (int entry = 0; entry < matrix.offsets().size(); entry++) {
                    addCompact(result, matrix, r, entry);
                }
            }
        });
        return result.build(matrix.fixed());
    }

    private static void addCompact(StencilBuilder result, Stencil matrix, int r, int entry) {
        Shape shape = matrix.shape();
        Offset far = matrix.offsets().get(entry);
        double[] coefficients = matrix.row(r)[entry];
        if (far.reach() <= 1) {
            Vectors.add(result.entry(r, far), 1, coefficients);
            return;
        }
        for (int i = 0; i < shape.nx(); i++) {
            if (coefficients[i] == 0) {
                continue;
            }
            result.entry(r, Offset.CENTRE)[i] += coefficients[i];
            for (int taken = 0; taken < far.reach(); taken++) {
                Offset step = far.step(taken);
                if (!matrix.fixed().get(step.rowFrom(shape, r) * shape.nx() + shape.wrap(0, i + step.x()))) {
                    result.entry(r, step)[i] += coefficients[i];
                    result.entry(r, Offset.CENTRE)[i] -= coefficients[i];
                }
            }
        }
    }

    /** The matrix with just enough diffusion between each pair of nodes to leave no positive entry off the diagonal. */
    public static Stencil upwinded(Stencil matrix) {
        boolean monotone = 0
                == Parallel.max(matrix.shape().rows(), matrix.shape().nx(), (from, to) -> {
                    for (int r = from; r < to; r++) {
                        double[][] row = matrix.row(r);
                        for (int entry = 1; entry < row.length; entry++) {
                            for (int i = 0; i < row[0].length; i++) {
                                if (row[entry][i] > 1e-3 * row[0][i]) {
                                    return 1;
                                }
                            }
                        }
                    }
                    return 0;
                });
        if (monotone) {
            return matrix;
        }
        Stencil transposed = transposed(matrix, r -> true);
        return map(List.of(matrix, transposed), (r, result) -> {
            addRow(result, r, 1, matrix);
            double[] centre = result.entry(r, Offset.CENTRE);
            for (Offset offset : matrix.offsets().subList(1, matrix.offsets().size())) {
                double[] own = result.entry(r, offset);
                double[] opposite = transposed.row(r, offset);
                for (int i = 0; i < own.length; i++) {
                    double diffusion = Math.max(0, Math.max(own[i], opposite[i]));
                    own[i] -= diffusion;
                    centre[i] += diffusion;
                }
            }
        });
    }

    /** The matrix with each negative row sum turned positive: a definite neighbour of an indefinite Helmholtz operator. */
    public static Stencil madeDefinite(Stencil matrix) {
        return map(List.of(matrix), (r, result) -> {
            addRow(result, r, 1, matrix);
            double[] centre = result.entry(r, Offset.CENTRE);
            double[] excess = matrix.excess(r);
            Arrays.setAll(centre, i -> centre[i] - 2 * Math.min(0, excess[i]));
        });
    }

    /** Whether A equals its transpose, up to rounding, between the nodes that are not fixed. */
    public static boolean isSymmetric(Stencil matrix) {
        Shape shape = matrix.shape();
        return 0
                == Parallel.max(shape.rows(), shape.nx(), (from, to) -> {
                    for (int r = from; r < to; r++) {
                        for (int entry = 1; entry < matrix.offsets().size(); entry++) {
                            if (!mirrors(matrix, r, entry)) {
                                return 1;
                            }
                        }
                    }
                    return 0;
                });
    }

    private static boolean mirrors(Stencil matrix, int r, int entry) {
        Shape shape = matrix.shape();
        Offset offset = matrix.offsets().get(entry);
        int other = offset.rowFrom(shape, r);
        double[] there = other < 0 ? null : matrix.row(other, offset.reversed());
        double[] here = matrix.row(r)[entry];
        for (int i = 0; there != null && (there != here || offset.x() != 0) && i < here.length; i++) {
            int j = shape.wrap(0, i + offset.x());
            if (j >= 0
                    && Math.abs(here[i] - there[j]) > 1e-11 * Math.abs(matrix.row(r)[0][i])
                    && !matrix.fixed().get(r * here.length + i)
                    && !matrix.fixed().get(other * here.length + j)) {
                return false;
            }
        }
        return true;
    }

    /** Whether a node away from the sides of the box is fixed. */
    public static boolean hasHoles(Stencil matrix) {
        Shape shape = matrix.shape();
        for (int k = Math.min(1, shape.nz() - 1); k < Math.max(1, shape.nz() - 1); k++) {
            for (int j = Math.min(1, shape.ny() - 1); j < Math.max(1, shape.ny() - 1); j++) {
                int at = shape.row(j, k) * shape.nx();
                if (!matrix.fixed()
                        .get(at + 1, at + Math.max(1, shape.nx() - 1))
                        .isEmpty()) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Whether every node on a side of the box is fixed. */
    public static boolean isFixed(Stencil matrix, int axis, int outward) {
        Shape shape = matrix.shape();
        if (shape.periodic(axis) || shape.size(axis) == 1) {
            return false;
        }
        int stride = shape.stride(axis);
        long period = (long) stride * shape.size(axis);
        for (long at = outward < 0 ? 0 : period - stride; at < shape.nodes(); at += period) {
            if (stride == 1 ? !matrix.fixed().get((int) at) : matrix.fixed().nextClearBit((int) at) < at + stride) {
                return false;
            }
        }
        return true;
    }
}
