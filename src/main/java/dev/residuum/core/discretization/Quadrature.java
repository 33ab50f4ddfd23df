package dev.residuum.core.discretization;

import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.grid.Side;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The families of sample points of one field, cut to the domain. */
final class Quadrature {
    private final Grid grid;
    private final Shape shape;
    private final Domain domain;
    private final Map<Integer, double[]> stretches;
    private final int degree;
    private final AxisQuadrature[] nodeRules = new AxisQuadrature[3];
    private final double[][] widths = new double[3][];
    /** The nodes whose points may be changed by the edge. */
    private final BitSet near;

    /** The cells of nodes next to the given cuts reach the edge. The degree is 0 for differences. */
    Quadrature(Domain domain, Collection<Domain.Cut> reached, int degree) {
        this.domain = domain;
        this.grid = domain.grid();
        this.shape = grid.shape();
        this.stretches = domain.stretches(reached);
        this.degree = degree;
        Arrays.setAll(nodeRules, d -> AxisQuadrature.nodes(grid, d));
        Arrays.setAll(widths, d -> nodeRules[d].weight);
        near = (BitSet) domain.outside().clone();
        domain.cuts().forEach(cut -> near.set(cut.node()));
        for (int d = 0; d < grid.dimensions(); d++) {
            int axis = d;
            ((BitSet) near.clone())
                    .stream()
                            .map(node -> shape.neighbour(node, axis, -1))
                            .filter(node -> node >= 0)
                            .forEach(near::set);
        }
    }

    QuadraturePoints nodes() {
        return cut(nodeRules);
    }

    QuadraturePoints faces(int axis) {
        return cut(with(axis, AxisQuadrature.faces(grid, axis)));
    }

    /** The faces with two nodes of the domain on either side, or a side of the box. */
    QuadraturePoints facesWithNeighbours(int axis, Predicate<Side> held) {
        BitSet blind = new BitSet();
        domain.outside().stream()
                .forEach(node -> IntStream.of(-2, 1)
                        .map(steps -> shape.neighbour(node, axis, steps))
                        .filter(other -> other >= 0)
                        .forEach(blind::set));
        return cut(with(axis, AxisQuadrature.facesWithNeighbours(grid, axis, held)))
                .trim(blind, node -> 0);
    }

    /** The nodes or faces, for only the part of the domain that whole elements do not cover. */
    QuadraturePoints rim(QuadraturePoints sites) {
        BitSet all = new BitSet();
        all.set(0, shape.nodes());
        return new QuadraturePoints(sites.rules)
                .trim(all, node -> near.get(node) ? share(sites.rules, node) - covered(sites.rules, node, 0) : 0);
    }

    /** The Gauss points of the elements that lie wholly within the domain. */
    List<QuadraturePoints> elements() {
        return gauss(nodeRules, -1)
                .map(rules -> new QuadraturePoints(rules).trim(near, node -> isWhole(rules, node, 0) ? 1 : 0))
                .toList();
    }

    /** The nodes of a side of the box. */
    QuadraturePoints sideNodes(Side side) {
        return cut(with(side.axis(), AxisQuadrature.end(grid, side)));
    }

    List<QuadraturePoints> side(Side side) {
        return degree == 0 || grid.inside() != null
                ? List.of(sideNodes(side))
                : gauss(with(side.axis(), AxisQuadrature.end(grid, side)), side.axis())
                        .map(QuadraturePoints::new)
                        .toList();
    }

    /** Nodes at which a condition itself must hold. */
    QuadraturePoints heldPoints(List<QuadraturePoints.Point> points) {
        return new QuadraturePoints(
                IntStream.range(0, 3)
                        .mapToObj(d -> AxisQuadrature.nodes(grid, d, true))
                        .toArray(AxisQuadrature[]::new),
                points);
    }

    QuadraturePoints points(List<QuadraturePoints.Point> points) {
        return new QuadraturePoints(nodeRules, points);
    }

    /** The area of a node's cell across an axis, at a place on that axis. */
    double area(int node, int axis, double place, boolean stretched) {
        double area = grid.metric(axis).area(place);
        for (int d = 0; d < 3; d++) {
            area *= d == axis ? 1 : widths[d][shape.index(node, d)] * (stretched ? stretch(node, d) : 1);
        }
        return area;
    }

    /** The face of a node's cell on one side, weighing what its area lacks of a whole cell's, scaled to the node's volume. */
    QuadraturePoints.Point missingFace(int node, int axis, int outward, boolean closed) {
        double spacing = domain.spacing(node, axis, outward);
        double[] place = grid.point(node);
        place[axis] += outward * spacing / 2;
        int other = shape.neighbour(node, axis, outward);
        double volume = stretch(node, 0) * stretch(node, 1) * stretch(node, 2);
        double open = closed
                ? 0
                : other < 0 || domain.outside().get(other)
                        ? volume
                        : IntStream.range(0, 3)
                                .filter(d -> d != axis)
                                .mapToDouble(d -> (stretch(node, d) + stretch(other, d)) / 2)
                                .reduce(1, (a, b) -> a * b);
        return new QuadraturePoints.Point(node, (volume - open) * area(node, axis, place[axis], false), place, spacing);
    }

    private Stream<AxisQuadrature[]> gauss(AxisQuadrature[] base, int skipped) {
        Stream<AxisQuadrature[]> products = Stream.<AxisQuadrature[]>of(base);
        for (int d = 0; d < grid.dimensions(); d++) {
            int axis = d;
            List<AxisQuadrature> choices = d == skipped ? List.of(base[d]) : AxisQuadrature.gauss(grid, d, degree);
            products = products.flatMap(rules -> choices.stream().map(rule -> replaced(rules, axis, rule)));
        }
        return products;
    }

    private AxisQuadrature[] with(int axis, AxisQuadrature rule) {
        return replaced(nodeRules, axis, rule);
    }

    private static AxisQuadrature[] replaced(AxisQuadrature[] rules, int axis, AxisQuadrature rule) {
        AxisQuadrature[] result = rules.clone();
        result[axis] = rule;
        return result;
    }

    private QuadraturePoints cut(AxisQuadrature[] rules) {
        return new QuadraturePoints(rules).trim(near, node -> share(rules, node));
    }

    /** What is left of the measure of a node, or of the face after it, next to the edge. */
    private double share(AxisQuadrature[] rules, int node) {
        if (!isWhole(rules, node, 0)) {
            return 0;
        }
        int across =
                IntStream.range(0, 3).filter(d -> rules[d].span > 0).findFirst().orElse(-1);
        int other = across < 0 ? node : shape.neighbour(node, across, 1);
        double share = 1;
        for (int d = 0; d < 3; d++) {
            share *= d == across || rules[d].to - rules[d].from == 1 ? 1 : (stretch(node, d) + stretch(other, d)) / 2;
        }
        return share;
    }

    private double stretch(int node, int axis) {
        double[] factors = stretches.get(node);
        return factors == null ? 1 : factors[axis];
    }

    /** Whether all the nodes that a point lies between are within the domain. */
    private boolean isWhole(AxisQuadrature[] rules, int node, int axis) {
        if (node < 0 || axis == 3) {
            return node >= 0 && !domain.outside().get(node);
        }
        return isWhole(rules, node, axis + 1)
                && (rules[axis].span == 0 || isWhole(rules, shape.neighbour(node, axis, 1), axis + 1));
    }

    /** The fraction of a point's measure that lies in whole elements. */
    private double covered(AxisQuadrature[] rules, int node, int axis) {
        if (node < 0) {
            return 0;
        }
        if (axis == grid.dimensions()) {
            return isWholeCell(node, 0) ? 1 : 0;
        }
        if (rules[axis].span > 0) {
            return covered(rules, node, axis + 1);
        }
        double before = domain.spacing(node, axis, -1);
        double after = domain.spacing(node, axis, 1);
        return (before * covered(rules, shape.neighbour(node, axis, -1), axis + 1)
                        + after * covered(rules, node, axis + 1))
                / (before + after);
    }

    private boolean isWholeCell(int node, int axis) {
        if (node < 0 || axis == grid.dimensions()) {
            return node >= 0 && !domain.outside().get(node);
        }
        return isWholeCell(node, axis + 1) && isWholeCell(shape.neighbour(node, axis, 1), axis + 1);
    }
}
