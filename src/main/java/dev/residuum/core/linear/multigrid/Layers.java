package dev.residuum.core.linear.multigrid;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Scratch;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.StencilBuilder;
import dev.residuum.core.linear.direct.Tridiagonal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A stencil seen as layers across its last axis, with a solver for each: exact for the rows of a 2D grid, and one 2D
 * cycle for the planes of a 3D grid. Even layers are kept on the next level and odd ones are dropped.
 */
final class Layers {
    final Stencil matrix;
    final Shape shape;
    final int axis;
    final int count;
    /** The nodes in a layer. */
    final int size;
    /** The grid rows in a layer. */
    final int rows;

    private final int[] crossing;
    private final Tridiagonal[] lines;
    private final Multigrid[] planes;

    Layers(Stencil matrix, boolean symmetric, boolean mirrored) {
        this.matrix = matrix;
        shape = matrix.shape();
        axis = shape.dimensions() - 1;
        count = shape.size(axis);
        size = shape.stride(axis);
        rows = size / shape.nx();
        crossing = entries(steps -> steps != 0);
        lines = axis == 1 ? Tridiagonal.ofRows(matrix) : new Tridiagonal[0];
        if (symmetric && !Arrays.stream(lines).allMatch(Tridiagonal::isPositive)) {
            throw Hierarchies.indefinite();
        }
        planes = new Multigrid[axis == 2 ? count : 0];
        Parallel.range(planes.length, 20L * size, (from, to) -> {
            for (int layer = from; layer < to; layer++) {
                Stencil plane = plane(layer);
                planes[layer] = Hierarchies.layered(
                        plane,
                        new ArrayList<>(),
                        plane,
                        new CycleOptions(CycleOptions.Cycle.V, null, null, false, null, mirrored, symmetric),
                        false);
            }
        });
    }

    /**
     * The coarse layer of a kept one. A periodic axis of odd length keeps two layers that touch; turning the numbering by
     * one has the next level drop one of them.
     */
    int parent(int layer) {
        return (layer / 2 + turn()) % ((count + 1) / 2);
    }

    /** The kept layer of a coarse one. */
    int kept(int coarseLayer) {
        return 2 * Math.floorMod(coarseLayer - turn(), (count + 1) / 2);
    }

    /** 1 at each unknown, and 0 at each fixed node. */
    double[] free() {
        double[] free = new double[matrix.size()];
        Arrays.fill(free, 1);
        Vectors.clear(free, matrix.fixed());
        return free;
    }

    private int turn() {
        return shape.periodic(axis) ? count % 2 : 0;
    }

    /** The entries of the stencil whose step across the layers passes a test. */
    int[] entries(IntPredicate steps) {
        return IntStream.range(0, matrix.offsets().size())
                .filter(e -> steps.test(matrix.offsets().get(e).steps(axis)))
                .toArray();
    }

    private Stencil plane(int layer) {
        StencilBuilder plane = new StencilBuilder(shape.resized(2, 1), 1);
        for (int entry : entries(steps -> steps == 0)) {
            for (int j = 0; j < rows; j++) {
                plane.share(j, matrix.offsets().get(entry), matrix.row(layer * rows + j)[entry]);
            }
        }
        return plane.build(matrix.fixed().get(layer * size, (layer + 1) * size));
    }

    /** Subtracts from out, which holds one layer, what some entries give to A x there. */
    void subtract(int layer, int[] entries, double[] x, double[] out) {
        for (int j = 0; j < rows; j++) {
            for (int entry : entries) {
                matrix.addProducts(layer * rows + j, entry, -1, x, out, j * shape.nx());
            }
        }
    }

    /** Improves a layer's values, which start at an index, for a right side that is overwritten. */
    void solve(int layer, double[] rightSide, double[] x, int at) {
        if (axis == 1) {
            lines[layer].solve(rightSide, 0);
            System.arraycopy(rightSide, 0, x, at, size);
        } else {
            double[] values = Scratch.row(1, size);
            System.arraycopy(x, at, values, 0, size);
            planes[layer].forward(rightSide, values);
            System.arraycopy(values, 0, x, at, size);
        }
    }

    /** Solves one layer for its neighbours' present values. */
    void relax(int layer, double[] b, double[] x) {
        solve(layer, rightSide(layer, b, x, 0), x, layer * size);
    }

    private double[] rightSide(int layer, double[] b, double[] x, int scratch) {
        double[] rest = Scratch.row(scratch, size);
        System.arraycopy(b, layer * size, rest, 0, size);
        subtract(layer, crossing, x, rest);
        return rest;
    }

    /** Relaxes the layers in order, or in just the opposite order. A large grid is swept in two halves at once, with the layer between them first. */
    void relaxInOrder(boolean up, double[] b, double[] x) {
        int middle = Parallel.pieces(count, size) >= 4 && !shape.periodic(axis) ? count / 2 : count;
        if (up && middle < count) {
            relax(middle, b, x);
        }
        Parallel.each(middle < count ? 2 : 1, half -> {
            int from = half == 0 ? 0 : middle + 1;
            int to = half == 0 ? middle : count;
            for (int m = 0; m < to - from; m++) {
                relax(up ? from + m : to - 1 - m, b, x);
            }
        });
        if (!up && middle < count) {
            relax(middle, b, x);
        }
    }

    /** Relaxes every other layer, starting at 0 or 1. */
    void relaxAlternate(int first, double[] b, double[] x) {
        // On a periodic axis of odd length the last layer touches the first, so it goes alone.
        boolean seam = first == 0 && count % 2 == 1 && shape.periodic(axis);
        Parallel.range((count + 1 - first) / 2 - (seam ? 1 : 0), (axis == 1 ? 4L : 20L) * size, (from, to) -> {
            int m = from;
            for (; axis == 1 && m + 1 < to; m += 2) {
                int layer = first + 2 * m;
                double[] one = rightSide(layer, b, x, 0);
                double[] other = rightSide(layer + 2, b, x, 1);
                lines[layer].solve(one, 0, lines[layer + 2], other, 0);
                System.arraycopy(one, 0, x, layer * size, size);
                System.arraycopy(other, 0, x, (layer + 2) * size, size);
            }
            for (; m < to; m++) {
                relax(first + 2 * m, b, x);
            }
        });
        if (seam) {
            relax(count - 1, b, x);
        }
    }
}
