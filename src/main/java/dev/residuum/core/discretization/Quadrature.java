package dev.residuum.core.discretization;

import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.grid.Side;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The families of sample points of one field, cut to the domain. */
final class Quadrature {
    private final Grid grid;
    private final Shape shape;
    private final Domain domain;
    final CutCells cells;
    private final List<CutCells> allCells;
    private final int field;
    private final int degree;
    private final AxisQuadrature[] nodeRules = new AxisQuadrature[3];

    /** The nodes within whose points may be changed by the edge. */
    private final BitSet near;

    /** The cells are those of every field. The degree is 0 for differences. */
    Quadrature(List<CutCells> allCells, int field, int degree) {
        this.allCells = allCells;
        this.field = field;
        cells = allCells.get(field);
        domain = cells.domain();
        grid = domain.grid();
        shape = grid.shape();
        this.degree = degree;
        Arrays.setAll(nodeRules, d -> AxisQuadrature.nodes(grid, d));

        BitSet touched = new BitSet();
        domain.cuts().forEach(cut -> touched.set(cut.node()));
        cells.changed().forEach(touched::set);
        near = shape.widened(touched);
        near.andNot(domain.outside());
    }

    /** The nodes within. */
    QuadraturePoints nodes() {
        return new QuadraturePoints(nodeRules).without(domain.outside()).trim(near, node -> share(node, -1));
    }

    /** The cells of the ghosts. */
    QuadraturePoints ghosts() {
        return points(cells.ghosts()
                .mapToObj(node -> new QuadraturePoints.Point(
                        node, cells.volume(node), cells.place(node), 0, reading(node, -1, new double[0])))
                .toList());
    }

    /** The open faces across an axis whose middle may lie beyond the domain. */
    QuadraturePoints cutFaces(int axis) {
        return points(cells.cut().stream()
                .flatMap(node -> IntStream.of(node, shape.neighbour(node, axis, -1)))
                .distinct()
                .filter(node -> node >= 0
                        && domain.spacing(node, axis, 1) > 0
                        && !domain.joins(node, axis, 1)
                        && cells.aperture(node, axis, 1) > 0)
                .mapToObj(node -> new QuadraturePoints.Point(
                        node,
                        cells.area(node, axis, 1) * domain.spacing(node, axis, 1),
                        cells.place(node, axis, 1),
                        domain.spacing(node, axis, 1),
                        reading(node, axis, new double[0])))
                .toList());
    }

    /** Facets, with their unit normals or, if {@code closing}, with the vectors that close their cells. If {@code sloped}, slopes are of second order. */
    QuadraturePoints facets(List<CutCells.Surface> surfaces, int outline, boolean closing, boolean sloped) {
        return points(
                surfaces.stream()
                        .map(surface -> {
                            double[] way = grid.way(surface.node(), surface.place());
                            return new QuadraturePoints.Point(
                                    surface.node(),
                                    surface.area(),
                                    Stream.of(surface.place(), closing ? surface.vector() : surface.normal(), way)
                                            .flatMapToDouble(Arrays::stream)
                                            .toArray(),
                                    0,
                                    reading(surface.node(), -1, sloped ? way : new double[0]));
                        })
                        .toList(),
                outline);
    }

    Neighbourhood reading(int node, int across, double[] way) {
        return new Neighbourhood(allCells, field, node, across, way);
    }

    /** The faces across an axis between two nodes within. */
    QuadraturePoints faces(int axis) {
        return new QuadraturePoints(with(axis, AxisQuadrature.faces(grid, axis)))
                .without(domain.outside())
                .trim(near, node -> share(node, axis));
    }

    /** The faces with two nodes of the domain on either side, or a side of the box. */
    QuadraturePoints facesWithNeighbours(int axis, Predicate<Side> held) {
        BitSet blind = new BitSet();
        domain.cuts().stream()
                .filter(cut -> cut.axis() == axis)
                .mapToInt(cut -> shape.neighbour(cut.node(), axis, cut.outward() > 0 ? -1 : 0))
                .filter(node -> node >= 0)
                .forEach(blind::set);
        return new QuadraturePoints(with(axis, AxisQuadrature.facesWithNeighbours(grid, axis, held)))
                .without(domain.outside())
                .trim(near, node -> share(node, axis))
                .without(blind);
    }

    /** The nodes or faces, for only the part of the domain that whole elements do not cover. */
    QuadraturePoints rim(QuadraturePoints sites) {
        BitSet all = new BitSet();
        all.set(0, shape.nodes());
        int across = IntStream.range(0, 3)
                .filter(d -> sites.rules[d].span > 0)
                .findFirst()
                .orElse(-1);
        return new QuadraturePoints(sites.rules)
                .trim(all, node -> near.get(node) ? share(node, across) - covered(sites.rules, node, 0) : 0);
    }

    /** The Gauss points of the elements that lie wholly within the domain. */
    List<QuadraturePoints> elements() {
        return gauss(nodeRules, -1)
                .map(rules -> new QuadraturePoints(rules)
                        .without(domain.outside())
                        .trim(near, node -> isWholeCell(node, 0) ? 1 : 0))
                .toList();
    }

    /** The nodes of a side of the box that are within. */
    QuadraturePoints sideNodes(Side side) {
        return new QuadraturePoints(with(side.axis(), AxisQuadrature.end(grid, side)))
                .without(domain.outside())
                .trim(near, node -> cells.aperture(node, side.axis(), side.outward()));
    }

    /** The sites of a side. Ghosts, and the cells in which a condition ends, are listed with their true areas. */
    List<QuadraturePoints> side(Side side, SidePatches patches) {
        List<QuadraturePoints.Point> listed = degree == 2 ? List.of() : patches.points(this);
        if (degree > 0 && grid.inside() == null && listed.isEmpty()) {
            return gauss(with(side.axis(), AxisQuadrature.end(grid, side)), side.axis())
                    .map(QuadraturePoints::new)
                    .toList();
        }
        BitSet replaced = new BitSet();
        listed.forEach(point -> replaced.set(point.node()));
        return List.of(sideNodes(side).without(replaced), points(listed));
    }

    /** Nodes at which a condition itself must hold. */
    QuadraturePoints heldPoints(List<QuadraturePoints.Point> points) {
        return new QuadraturePoints(
                IntStream.range(0, 3)
                        .mapToObj(d -> AxisQuadrature.nodes(grid, d, true))
                        .toArray(AxisQuadrature[]::new),
                points,
                0);
    }

    QuadraturePoints points(List<QuadraturePoints.Point> points) {
        return points(points, 0);
    }

    QuadraturePoints points(List<QuadraturePoints.Point> points, int outline) {
        return new QuadraturePoints(nodeRules, points, outline);
    }

    /** The lines from nodes to the edge, each weighing the area of the face halfway. */
    QuadraturePoints lines(List<Junctions.Line> lines) {
        return points(
                lines.stream()
                        .map(line -> {
                            Domain.Cut cut = line.cut();
                            return new QuadraturePoints.Point(
                                    cut.node(),
                                    line.share()
                                            * cells.wholeArea(
                                                    cut.node(),
                                                    cut.axis(),
                                                    cut.point()[0] - cut.outward() * cut.distance() / 2),
                                    DoubleStream.concat(Arrays.stream(cut.point()), Arrays.stream(cut.normal()))
                                            .toArray(),
                                    Math.max(
                                            cut.distance(),
                                            1e-3 * domain.spacing(cut.node(), cut.axis(), cut.outward())),
                                    reading(cut.node(), -1, new double[0]));
                        })
                        .toList(),
                lines.get(0).cut().outline());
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

    /** What is left of the measure of a node, or of the face after it across an axis, without what is listed. */
    private double share(int node, int across) {
        return domain.outside().get(node)
                ? 0
                : across < 0
                        ? cells.fraction(node)
                        : domain.joins(node, across, 1) ? cells.aperture(node, across, 1) : 0;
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

    /** Whether the element after a node is clear of the edge, and of cut cells. */
    private boolean isWholeCell(int node, int axis) {
        if (node < 0 || axis == grid.dimensions()) {
            return node >= 0 && !domain.outside().get(node) && !cells.cut().get(node);
        }
        return isWholeCell(node, axis + 1)
                && domain.joins(node, axis, 1)
                && isWholeCell(shape.neighbour(node, axis, 1), axis + 1);
    }
}
