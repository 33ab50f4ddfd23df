package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.discretization.CutCells;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Sampler;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.problem.Value;
import dev.residuum.core.time.Jumps;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The faces across one axis. A face has the number of the node before it. */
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
    private final CutCells cells;

    /** By node, if the domain is shaped: the aperture of its face, unless the edge's own terms see to that, and a whole cell's volume over its mass. */
    private final double[] open;

    private final double[] gain;

    /** The nodes beside a face at which a nonlinear flux steps with the place. A slope there could hide an expansion shock within a cell. */
    final BitSet besideSteps;

    private Faces(CutCells cells, int axis, double[] gain, Expr flux) {
        Grid grid = cells.domain().grid();
        this.cells = cells;
        this.gain = gain;
        this.axis = axis;
        open = IntStream.range(0, gain.length)
                .mapToDouble(node -> cells.domain().joins(node, axis, 1) ? cells.aperture(node, axis, 1) : 0)
                .toArray();
        shape = grid.shape();
        besideSteps = flux.isAffineIn(Slots::isField) ? new BitSet() : besideSteps(grid, axis, flux);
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

    /** Two nodes on each side, since the face of a step may count to either material. */
    private static BitSet besideSteps(Grid grid, int axis, Expr flux) {
        BitSet steps = new Jumps(grid.shape(), axis, part -> Sampler.sample(grid, part, 0)).steps(Stream.of(flux));
        BitSet nodes = new BitSet();
        steps.stream()
                .flatMap(face ->
                        IntStream.rangeClosed(-1, 2).map(offset -> grid.shape().neighbour(face, axis, offset)))
                .filter(node -> node >= 0)
                .forEach(nodes::set);
        return nodes;
    }

    /** The rate at which a unit diffusivity draws a node toward its neighbours. */
    private double exchange(int i) {
        return IntStream.of(i, previous(i))
                        .filter(face -> spacing[face] > 0)
                        .mapToDouble(face -> area[face] / spacing[face])
                        .sum()
                / width[i];
    }

    /** The masses are asked for only if the domain is shaped. */
    static List<Faces> of(CutCells cells, Supplier<double[]> masses) {
        return of(cells, masses, Collections.nCopies(3, Value.constant(0, "")));
    }

    /** With the steps of a flux. */
    static List<Faces> of(CutCells cells, Supplier<double[]> masses, List<Value> flux) {
        Grid grid = cells.domain().grid();
        double[] gain = grid.inside() == null ? new double[0] : masses.get().clone();
        Arrays.setAll(gain, node -> cells.absent().get(node) ? 0 : cells.wholeVolume(node) / gain[node]);
        return IntStream.range(0, grid.dimensions())
                .mapToObj(axis -> new Faces(cells, axis, gain, flux.get(axis).expr()))
                .toList();
    }

    boolean isShaped() {
        return open.length > 0;
    }

    boolean isOutside(int node) {
        return cells.domain().outside().get(node);
    }

    double open(int node) {
        return open.length == 0 ? 1 : open[node];
    }

    double gain(int node) {
        return gain.length == 0 ? 1 : gain[node];
    }

    /** For a node at an end of the axis: its gain times the aperture of the side. */
    double sideGain(int node) {
        return gain.length == 0 ? 1 : gain[node] * cells.aperture(node, axis, shape.index(node, axis) == 0 ? -1 : 1);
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
                * gain(node)
                * ((after == node ? 0 : open(node) * area[i] * flux[node])
                        - (before == node ? 0 : open(before) * area[previous(i)] * flux[before]))
                / width[i]);
    }
}
