package dev.residuum.core.time.laws;

import dev.residuum.core.discretization.CutCells;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Side;
import dev.residuum.core.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The boundary of a {@link Law}. The nodes on a side of the box are held to its conditions; an edge acts by its flux alone. */
final class Sides {
    private final List<NodeKernel> holds = new ArrayList<>();
    private final List<NodeKernel> outflows = new ArrayList<>();
    private final Law law;
    private final Cells cells;
    private final int nodes;

    Sides(Law law) {
        this.law = law;
        cells = law.cells();
        nodes = cells.shape.nodes();
        for (Side side : cells.grid.sides()) {
            if (side == Side.EDGE) {
                IntStream.range(0, cells.grid.outlines().size()).forEach(this::addOutline);
            } else {
                addSide(side);
            }
        }
    }

    private void addSide(Side side) {
        CutCells cut = cells.cut;
        List<NodeKernel.Point> points = cells.shape
                .side(side)
                .filter(node -> !cells.absent.get(node) && cut.area(node, side.axis(), side.outward()) > 0)
                .mapToObj(node -> new NodeKernel.Point(
                        node,
                        cut.isGhost(node) ? cut.place(node, side.axis(), side.outward()) : cells.grid.point(node),
                        new double[0],
                        cut.area(node, side.axis(), side.outward()) / cut.volume(node)))
                .toList();
        if (!points.isEmpty() && law.boundary().on(side).isEmpty()) {
            throw law.boundary().missing(side, "");
        }
        List<Expr> held = law.held(side, 0);
        if (IntStream.range(0, held.size())
                .anyMatch(field -> !held.get(field).equals(NodeKernel.value(Cells.STATE, field)))) {
            holds.add(new NodeKernel(held, points, nodes));
        }
        addOutflow(
                law.outflow(
                        side,
                        0,
                        IntStream.range(0, cells.axes)
                                .mapToObj(axis -> Expr.constant(axis == side.axis() ? side.outward() : 0))
                                .toList()),
                points);
    }

    private void addOutline(int outline) {
        List<NodeKernel.Point> points = cells.facets.stream()
                .filter(facet -> facet.outline() == outline && Vectors.norm(facet.vector()) > 0)
                .map(facet -> {
                    double area = Vectors.norm(facet.vector());
                    return new NodeKernel.Point(
                            facet.node(),
                            facet.place(),
                            Arrays.stream(facet.vector())
                                    .map(part -> part / area)
                                    .toArray(),
                            area / cells.cut.volume(facet.node()));
                })
                .toList();
        if (law.boundary().on(Side.EDGE).stream().noneMatch(piece -> piece.outline() == outline)) {
            throw law.boundary().missing(cells.grid.outlines().get(outline).name(), false, "");
        }
        addOutflow(
                law.outflow(
                        Side.EDGE,
                        outline,
                        IntStream.range(0, cells.axes)
                                .mapToObj(axis -> Expr.variable(Slots.normal(axis)))
                                .toList()),
                points);
    }

    private void addOutflow(List<Expr> formulas, List<NodeKernel.Point> points) {
        if (!formulas.stream().allMatch(Expr::isZero)) {
            outflows.add(new NodeKernel(formulas, points, nodes));
        }
    }

    /** Changes the state among the vectors. */
    void hold(double time, double[][] vectors) {
        double[] state = vectors[Cells.STATE];
        holds.forEach(kernel ->
                kernel.run(time, vectors, (field, point, value) -> state[field * nodes + point.node()] = value));
    }

    void subtractOutflow(double time, double dt, double[][] vectors, double[] out) {
        outflows.forEach(kernel -> kernel.run(
                time,
                vectors,
                (field, point, value) -> out[field * nodes + point.node()] -= dt * point.weight() * value));
    }
}
