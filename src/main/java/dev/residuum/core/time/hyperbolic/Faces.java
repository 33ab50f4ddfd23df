package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The faces across one axis of a box. A face has the number of the node before it. */
final class Faces {
    /** Work on one node and the face after it; i is the node's index on the axis, and a missing neighbour is the node itself. */
    interface Visitor {
        void visit(int node, int before, int after, int i);
    }

    final int axis;
    final int size;
    final boolean periodic;
    /** By index: the distance to the next node, the area of the face, the area at the node, and its cell's width. */
    final double[] spacing;

    final double[] area;
    final double[] nodeArea;
    final double[] width;
    final double smallest;
    /** By index: the diffusivity times the step that replaces a node by the mean of its neighbours, as Lax's scheme does. */
    final double[] averaging;

    private final Shape shape;

    Faces(Grid grid, int axis) {
        this.axis = axis;
        shape = grid.shape();
        Axis along = grid.axis(axis);
        size = along.size();
        periodic = along.periodic();
        spacing = IntStream.range(0, size).mapToDouble(along::spacing).toArray();
        area = IntStream.range(0, size)
                .mapToDouble(i -> spacing[i] == 0 ? 0 : grid.metric(axis).area(along.node(i) + spacing[i] / 2))
                .toArray();
        nodeArea = Arrays.stream(along.nodes()).map(grid.metric(axis)::area).toArray();
        width = grid.widths(axis);
        smallest = along.smallestSpacing();
        // The cell at r = 0 is small for its face, and would be carried past its neighbour's value.
        averaging = IntStream.range(0, size)
                .mapToDouble(i ->
                        Math.min(smallest * smallest / 2, 1 / Math.max(exchange(i), exchange((i + 1) % size))))
                .toArray();
    }

    /** The rate at which a unit diffusivity draws a node toward its neighbours. */
    private double exchange(int i) {
        return IntStream.of(i, previous(i))
                        .filter(face -> spacing[face] > 0)
                        .mapToDouble(face -> area[face] / spacing[face])
                        .sum()
                / width[i];
    }

    static List<Faces> of(Grid grid) {
        return IntStream.range(0, grid.dimensions())
                .mapToObj(axis -> new Faces(grid, axis))
                .toList();
    }

    void forEach(Visitor visitor) {
        int stride = shape.stride(axis);
        int wrap = periodic ? (size - 1) * stride : 0;
        Parallel.range(shape.rows(), 2L * shape.nx(), (from, to) -> {
            for (int r = from; r < to; r++) {
                int across = shape.index(r * shape.nx(), axis);
                for (int x = 0, node = r * shape.nx(); x < shape.nx(); x++, node++) {
                    int i = axis == 0 ? x : across;
                    visitor.visit(
                            node, i > 0 ? node - stride : node + wrap, i < size - 1 ? node + stride : node - wrap, i);
                }
            }
        });
    }

    /** The node so many steps from one whose index is i; the last, if the axis ends before. */
    int neighbour(int node, int i, int steps) {
        int index = periodic ? Math.floorMod(i + steps, size) : Math.max(0, Math.min(size - 1, i + steps));
        return node + (index - i) * shape.stride(axis);
    }

    /** The index before one, around the axis. */
    int previous(int i) {
        return i > 0 ? i - 1 : size - 1;
    }

    /** out += scale × the divergence of a flux on the faces, with none through the sides. */
    void addDivergence(double scale, double[] flux, double[] out) {
        forEach((node, before, after, i) -> out[node] += scale
                * ((after == node ? 0 : area[i] * flux[node]) - (before == node ? 0 : area[previous(i)] * flux[before]))
                / width[i]);
    }
}
