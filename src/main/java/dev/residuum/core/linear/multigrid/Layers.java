package dev.residuum.core.linear.multigrid;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Scratch;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.StencilBuilder;
import dev.residuum.core.linear.Stencils;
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

    /** The entries toward neither neighbour, the layer below, the one above, and both. */
    private final int[][] toward;

    /** The last of every so many layers has a solver. */
    private final int every;

    private final Tridiagonal[] lines;
    private final Multigrid[] planes;

    Layers(Stencil matrix, boolean symmetric, boolean mirrored) {
        this(matrix, symmetric, mirrored, 1);
    }

    private Layers(Stencil matrix, boolean symmetric, boolean mirrored, int every) {
        this.matrix = matrix;
        this.every = every;
        shape = matrix.shape();
        axis = shape.dimensions() - 1;
        count = shape.size(axis);
        size = shape.stride(axis);
        rows = size / shape.nx();
        toward = new int[][] {{}, entries(steps -> steps < 0), entries(steps -> steps > 0), entries(steps -> steps != 0)
        };
        lines = axis == 1 ? Tridiagonal.ofRows(matrix, every) : new Tridiagonal[0];
        if (symmetric && !Arrays.stream(lines).allMatch(Tridiagonal::isPositive)) {
            throw Hierarchies.indefinite();
        }
        planes = new Multigrid[axis == 2 ? count / every : 0];
        Parallel.range(planes.length, 20L * size, (from, to) -> {
            for (int m = from; m < to; m++) {
                Stencil plane = plane((m + 1) * every - 1);
                planes[m] = Hierarchies.layered(
                        plane,
                        new ArrayList<>(),
                        plane,
                        new CycleOptions(CycleOptions.Cycle.V, null, null, false, null, mirrored, symmetric),
                        false);
            }
        });
    }

    /** The transpose, with rows and solvers for its dropped layers alone, which is all that weights are made from. */
    Layers transposedWhereDropped() {
        return new Layers(Stencils.transposed(matrix, r -> r / rows % 2 == 1), false, false, 2);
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
        Parallel.range(free.length, 1, (from, to) -> Arrays.fill(free, from, to, 1));
        Vectors.clear(free, matrix.fixed());
        return free;
    }

    private int turn() {
        return shape.periodic(axis) ? count % 2 : 0;
    }

    /** The entries of the stencil that lead to the layer below, to the one above, or to both. */
    int[] toward(boolean below, boolean above) {
        return toward[(below ? 1 : 0) + (above ? 2 : 0)];
    }

    private int[] entries(IntPredicate steps) {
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
            matrix.addProducts(layer * rows + j, entries, -1, x, out, j * shape.nx());
        }
    }

    /** Improves a layer's values, which start at an index, for a right side that is overwritten. */
    void solve(int layer, double[] rightSide, double[] x, int at) {
        if (axis == 1) {
            lines[layer / every].solve(rightSide, 0);
            System.arraycopy(rightSide, 0, x, at, size);
        } else {
            double[] values = Scratch.row(1, size);
            System.arraycopy(x, at, values, 0, size);
            planes[layer / every].forward(rightSide, values);
            System.arraycopy(values, 0, x, at, size);
        }
    }

    /** b less what some entries give to A x on a layer, in one of this thread's scratch rows. */
    double[] rightSide(int layer, int[] entries, double[] b, double[] x, int scratch) {
        double[] rest = Scratch.row(scratch, size);
        System.arraycopy(b, layer * size, rest, 0, size);
        subtract(layer, entries, x, rest);
        return rest;
    }

    /** Solves two lines of a 2D grid at once, for right sides that are overwritten. */
    void solve(int layer, double[] rightSide, int otherLayer, double[] otherSide, double[] x) {
        lines[layer / every].solve(rightSide, 0, lines[otherLayer / every], otherSide, 0);
        System.arraycopy(rightSide, 0, x, layer * size, size);
        System.arraycopy(otherSide, 0, x, otherLayer * size, size);
    }
}
