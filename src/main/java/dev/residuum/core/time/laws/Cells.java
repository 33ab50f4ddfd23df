package dev.residuum.core.time.laws;

import dev.residuum.core.discretization.CutCells;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.NodeRows;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.grid.Side;
import dev.residuum.core.grid.StencilInputs;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Field;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The cells and faces of a grid, as the coefficients of stencil kernels. A face belongs to the node before it. */
final class Cells {
    /** The vectors that a kernel is given: the state, what a survey found of it, and where slopes may be used. */
    static final int STATE = 0;

    static final int SURVEY = 1;
    static final int TRUST = 2;
    /** The state at the start of the step, and values that the law supplies. */
    static final int START = 3;

    static final int DATA = 4;

    final Grid grid;
    final Shape shape;
    final int axes;
    final CutCells cut;
    final StencilInputs inputs;
    final List<CutCells.Facet> facets;
    /** The nodes that take no part. */
    final BitSet absent;

    /** For each axis, the faces between two materials. No slope reaches across one. */
    final List<BitSet> interfaces;

    private final Map<List<Object>, Expr> known = new HashMap<>();

    /** Whether it is a box in which every node takes part. */
    final boolean whole;

    /** The land is the nodes that a function names among those with a cell. */
    Cells(Grid grid, Field field, Function<CutCells, BitSet> land) {
        this.grid = grid;
        shape = grid.shape();
        axes = grid.dimensions();
        Map<Side, List<Boundary.Piece>> walls = new EnumMap<>(Side.class);
        walls.put(
                Side.EDGE,
                IntStream.range(0, grid.outlines().size())
                        .mapToObj(outline -> new Boundary.Piece(Expr.ONE, new Condition.Wall(), outline))
                        .toList());
        cut = new CutCells(new Domain(grid), field.withBoundary(new Boundary(walls, "/boundary")));
        absent = land.apply(cut);
        absent.or(cut.absent());
        facets =
                cut.facets().stream().filter(facet -> !absent.get(facet.node())).toList();
        whole = grid.inside() == null && absent.isEmpty();
        inputs = new StencilInputs(shape);
        interfaces = Collections.nCopies(axes, new BitSet());
    }

    /** The same cells, with interfaces. */
    Cells(Cells other, List<BitSet> interfaces) {
        grid = other.grid;
        shape = other.shape;
        axes = other.axes;
        cut = other.cut;
        absent = other.absent;
        facets = other.facets;
        whole = other.whole;
        inputs = other.inputs;
        this.interfaces = interfaces;
    }

    Placement placement() {
        return new Placement(this);
    }

    /** A coefficient that is made once for each key, so that all kernels share it. */
    Expr once(Supplier<Expr> make, Object... key) {
        Expr made = known.get(List.of(key));
        if (made == null) {
            made = make.get();
            known.put(List.of(key), made);
        }
        return made;
    }

    /** A field of a vector so many nodes along an axis. */
    Expr at(int vector, int field, int axis, int steps) {
        return at(vector, field, axis, steps, 0, 0);
    }

    Expr at(int vector, int field, int axis, int steps, int other, int more) {
        int[] offset = new int[3];
        offset[axis] += steps;
        offset[other] += more;
        return inputs.at(vector, field, offset[0], offset[1], offset[2]);
    }

    /** A coordinate of a node. */
    double coordinate(int node, int axis) {
        return grid.axis(axis).node(shape.index(node, axis));
    }

    /** The open area of a node's face toward a neighbour. */
    double area(int node, int axis, int outward) {
        int other = node < 0 ? -1 : shape.neighbour(node, axis, outward);
        return other < 0 || absent.get(node) || absent.get(other) ? 0 : cut.area(node, axis, outward);
    }

    /** Whether that face is open, and lies within one material. */
    boolean joins(int node, int axis, int outward) {
        return area(node, axis, outward) > 0
                && !interfaces.get(axis).get(outward > 0 ? node : shape.neighbour(node, axis, -1));
    }

    /** The area over the cell's volume. */
    Expr weight(int axis, int outward) {
        return once(
                () -> coefficient(axis, node -> absent.get(node) ? 0 : area(node, axis, outward) / cut.volume(node)),
                "weight",
                axis,
                outward);
    }

    /** Something of each node that, in a box, depends only on its index along an axis. */
    private Expr coefficient(int axis, IntToDoubleFunction byNode) {
        return whole
                ? inputs.coefficient(axis, i -> byNode.applyAsDouble(i * shape.stride(axis)))
                : inputs.coefficient(NodeRows.of(shape, byNode));
    }

    /** The same for something that interfaces change. */
    private Expr byJoints(int axis, IntToDoubleFunction byNode) {
        return interfaces.get(axis).isEmpty()
                ? coefficient(axis, byNode)
                : inputs.coefficient(NodeRows.of(shape, byNode));
    }

    /** 1 over the width that a wave along an axis crosses; a cut cell's facets narrow it. */
    Expr inverseWidth(int axis) {
        return once(
                () -> {
                    Map<Integer, Double> extra = new HashMap<>();
                    facets.forEach(facet -> extra.merge(facet.node(), Math.abs(facet.vector()[axis]) / 2, Double::sum));
                    return coefficient(
                            axis,
                            node -> absent.get(node)
                                    ? 0
                                    : (area(node, axis, -1) + area(node, axis, 1) + extra.getOrDefault(node, 0.0))
                                            / (2 * cut.volume(node)));
                },
                "width",
                axis);
    }

    /** The divergence of the unit vector along a radius, as the cells' own areas give it. */
    Expr metric() {
        return once(
                () -> {
                    Map<Integer, Double> extra = new HashMap<>();
                    facets.forEach(facet -> extra.merge(facet.node(), facet.vector()[0], Double::sum));
                    return coefficient(
                            0,
                            node -> absent.get(node)
                                    ? 0
                                    : (cut.area(node, 0, 1) - cut.area(node, 0, -1) + extra.getOrDefault(node, 0.0))
                                            / cut.volume(node));
                },
                "metric");
    }

    /** 1 over the length of the face's interval. */
    Expr inverseSpacing(int axis) {
        return once(
                () -> inputs.coefficient(
                        axis,
                        i -> grid.axis(axis).spacing(i) == 0
                                ? Double.NaN
                                : 1 / grid.axis(axis).spacing(i)),
                "spacing",
                axis);
    }

    /** What turns the difference across the face before (−1) or after (1) a face into one across that face itself; 0 if it is closed. */
    Expr scale(int axis, int steps) {
        return once(
                () -> byJoints(axis, node -> {
                    int i = shape.index(node, axis);
                    double ratio = grid.axis(axis).spacing(i) / grid.axis(axis).spacing(i + steps);
                    return ratio == 0 || !Double.isFinite(ratio) || area(node, axis, 1) == 0
                            ? Double.NaN
                            : joins(shape.neighbour(node, axis, steps), axis, 1) ? ratio : 0;
                }),
                "scale",
                axis,
                steps);
    }

    /** 1 where the five faces around a face are open. */
    Expr roomy(int axis) {
        return once(
                () -> byJoints(
                        axis,
                        node -> IntStream.rangeClosed(-2, 2)
                                        .allMatch(steps -> joins(shape.neighbour(node, axis, steps), axis, 1))
                                ? 1
                                : 0),
                "roomy",
                axis);
    }

    /** A value where the face toward a neighbour is open, and another where an edge or land closes it. */
    Expr ifOpen(int axis, int outward, Expr then, Expr otherwise) {
        return whole ? then : Expr.ZERO.ifBelow(weight(axis, outward), then, otherwise);
    }

    /** The same, where an interface closes it too. */
    Expr ifJoined(int axis, int outward, Expr then, Expr otherwise) {
        return interfaces.get(axis).isEmpty()
                ? ifOpen(axis, outward, then, otherwise)
                : Expr.ZERO.ifBelow(
                        once(() -> byJoints(axis, node -> joins(node, axis, outward) ? 1 : 0), "joined", axis, outward),
                        then,
                        otherwise);
    }

    /** 1 at a face if the one before it (−1) or after it (1) is an interface. */
    Expr besideInterface(int axis, int steps) {
        return interfaces.get(axis).isEmpty()
                ? Expr.ZERO
                : once(
                        () -> byJoints(axis, node -> {
                            int face = shape.neighbour(node, axis, steps);
                            return face >= 0 && interfaces.get(axis).get(face) ? 1 : 0;
                        }),
                        "beside",
                        axis,
                        steps);
    }

    Expr ifPresent(Expr then, Expr otherwise) {
        return whole
                ? then
                : Expr.ZERO.ifBelow(
                        once(() -> coefficient(0, node -> absent.get(node) ? 0 : 1), "present"), then, otherwise);
    }

    /** The slope along an axis of a field of the state, at a node so many steps along another; centered if it has both neighbours. */
    Expr slope(int field, int axis, int other, int steps) {
        Expr slope = Expr.ZERO;
        for (int outward : new int[] {-1, 1}) {
            Expr weight = once(
                    () -> coefficient(axis, own -> {
                        int node = whole ? own : shape.neighbour(own, other, steps);
                        double span = IntStream.of(-1, 1)
                                .filter(way -> area(node, axis, way) > 0)
                                .mapToDouble(way -> cut.domain().spacing(node, axis, way))
                                .sum();
                        return area(node, axis, outward) > 0 ? outward / span : 0;
                    }),
                    "slope",
                    axis,
                    outward,
                    whole || steps == 0 ? -1 : other);
            slope = slope.plus(
                    weight.times(at(STATE, field, other, steps, axis, outward).minus(at(STATE, field, other, steps))));
        }
        return slope;
    }
}
