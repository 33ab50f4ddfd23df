package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.formula.Slots.Kind;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Boundary.Piece;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.DiscretizationOptions.Convection;
import dev.residuum.core.problem.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The terms of one field on the sides of the box and on the domain's edge. */
final class BoundaryTerms {
    private final Coefficients c;
    private final Quadrature quadrature;
    private final Domain domain;
    private final List<Term> terms = new ArrayList<>();

    private BoundaryTerms(Coefficients coefficients, Quadrature quadrature, Domain domain) {
        this.c = coefficients;
        this.quadrature = quadrature;
        this.domain = domain;
    }

    static List<Term> of(
            Coefficients c,
            List<Field> fields,
            HeldNodes held,
            Quadrature quadrature,
            Domain domain,
            Convection scheme) {
        BoundaryTerms result = new BoundaryTerms(c, quadrature, domain);
        for (Side side : domain.grid().sides()) {
            if (side != Side.EDGE) {
                result.side(side, fields.get(c.field).boundary().on(side));
            }
        }
        held.cuts()
                .forEach((piece, cuts) -> cuts.stream()
                        .collect(Collectors.groupingBy(
                                cut -> Side.of(cut.axis(), cut.outward()), TreeMap::new, Collectors.toList()))
                        .forEach((way, alike) -> result.edge(piece.condition(), way, alike, scheme)));
        result.wall(held.cuts().entrySet().stream()
                .filter(piece -> piece.getKey().condition() instanceof Condition.Wall)
                .flatMap(piece -> piece.getValue().stream())
                .toList());
        held.dependent().forEach(patch -> result.constrain(patch, fields));
        return result.terms;
    }

    private void side(Side side, List<Piece> pieces) {
        int axis = side.axis();
        Expr speed = c.velocity.get(axis).times(side.outward());
        Function<Function<Condition, Expr>, Expr> byPiece = term -> pieces.stream()
                .map(piece -> Expr.call(Op.IF, piece.where(), term.apply(piece.condition()), Expr.ZERO))
                .reduce(Expr.ZERO, Expr::plus);
        Expr outflow = byPiece.apply(
                condition -> outflow(condition, withGivenSlope(c.diffusivity.get(axis), condition, side)));
        Expr stopped = byPiece.apply(condition -> stopped(condition, speed));
        Expr carried = byPiece.apply(condition -> condition instanceof Condition.Wall ? Expr.ZERO : speed.times(c.u));
        Expr leaving =
                byPiece.apply(condition -> letsOut(condition) ? c.carried(axis).times(side.outward()) : Expr.ZERO);
        for (QuadraturePoints sites : quadrature.side(side)) {
            terms.add(Term.of(c.field, Role.CONVECTION, sites, leaving, side, axis));
            for (Piece piece : pieces) {
                if (piece.condition() instanceof Condition.Borrowed borrowed) {
                    terms.add(Term.of(
                            borrowed.lender(),
                            Role.INFLOW,
                            sites,
                            Expr.call(
                                    Op.IF,
                                    piece.where(),
                                    borrowed.inflow().expr().negate(),
                                    Expr.ZERO),
                            side,
                            axis));
                }
            }
            terms.add(Term.of(c.field, Role.INFLOW, sites, outflow, side, axis));
            terms.add(Term.of(c.field, Role.CONVECTION, sites, stopped, null, axis));
            terms.add(Term.of(c.field, Role.CARRIED, sites, carried, side, axis));
        }
    }

    /** Whether the carried flux passes as it comes. At a held node it is part of what the side supplies. */
    private static boolean letsOut(Condition condition) {
        return !(condition instanceof Condition.Wall
                || condition instanceof Condition.Dirichlet
                || condition instanceof Condition.Borrowed);
    }

    /** A diffusivity that names the slope across a Neumann side takes the side's own. */
    private Expr withGivenSlope(Expr diffusivity, Condition condition, Side side) {
        return condition instanceof Condition.Neumann neumann
                ? diffusivity.substitute(
                        Slots.derivative(c.field, Kind.STATE, side.axis()),
                        neumann.derivative().expr().times(side.outward()))
                : diffusivity;
    }

    /** At a wall, diffusion takes back what the drift would carry out, which for a speed that names u is ∫speed du from zero. */
    private Expr stopped(Condition condition, Expr speed) {
        return condition instanceof Condition.Wall
                ? c.mean(speed, Expr.ZERO, Expr.variable(Slots.value(c.field, Kind.STATE)))
                        .times(c.u)
                        .negate()
                : Expr.ZERO;
    }

    /** −diffusivity ∂u/∂n. */
    private Expr outflow(Condition condition, Expr diffusivity) {
        if (condition instanceof Condition.Neumann neumann) {
            return diffusivity.times(neumann.derivative().expr()).negate();
        }
        if (condition instanceof Condition.Flux flux) {
            return flux.inflow().expr().negate();
        }
        if (condition instanceof Condition.Robin robin) {
            return Coefficients.notNegative(robin.transfer().expr())
                    .times(c.u.minus(robin.ambient().expr()));
        }
        return Expr.ZERO;
    }

    /** The cuts that leave their nodes in one direction. Each is sampled on the edge, and its coefficients halfway there. */
    private void edge(Condition condition, Side way, List<Domain.Cut> cuts, Convection scheme) {
        int axis = way.axis();
        Expr distance = Expr.variable(Slots.length(axis));
        UnaryOperator<Expr> halfway =
                expr -> expr.substitute(axis, Expr.variable(axis).minus(distance.times(0.5 * way.outward())));
        Expr speed = halfway.apply(c.velocity.get(axis)).times(way.outward());
        QuadraturePoints faces = sites(
                cuts,
                cut -> quadrature.area(cut.node(), axis, cut.point()[axis] - cut.outward() * cut.distance() / 2, true));
        if (condition instanceof Condition.Dirichlet dirichlet) {
            // The face between the node and the edge, as if the edge were a neighbour at that distance.
            Expr own = Expr.variable(Slots.value(c.field, Kind.STATE));
            Expr value = onEdge(dirichlet.value().expr());
            Expr slope = value.minus(own).over(distance).times(way.outward());
            Coefficients between = c.along(
                    axis,
                    expr -> c.mean(halfway.apply(expr), own, value)
                            .substitute(Slots.derivative(c.field, Kind.STATE, axis), slope));
            Expr drop = c.u.minus(value);
            terms.add(Term.of(
                    c.field,
                    Role.DIFFUSION,
                    faces,
                    between.diffusivity.get(axis).times(drop).over(distance),
                    Side.EDGE,
                    axis));
            Expr convection = between.artificial(axis, scheme)
                    .over(distance)
                    .minus(between.velocity.get(axis).times(0.5 * way.outward()));
            terms.add(Term.of(c.field, Role.CONVECTION, faces, convection.times(drop), null, axis));
            terms.add(Term.of(c.field, Role.CARRIED, faces, speed.times(value), Side.EDGE, axis));
            Expr others = halfway.apply(c.carried(axis).minus(c.cross(axis)))
                    .substitute(
                            Slots.value(c.field, Kind.STATE), own.plus(value).times(0.5));
            terms.add(Term.of(c.field, Role.DIFFUSION, faces, others.times(way.outward()), Side.EDGE, axis));
        } else {
            // A face of the staircase stands for the true edge's area times the normal's component across it.
            QuadraturePoints surface = sites(
                    cuts,
                    cut -> Math.abs(cut.normal()[axis])
                            * quadrature.area(
                                    cut.node(), axis, cut.point()[axis], Math.abs(cut.normal()[axis]) > 1 - 1e-9));
            terms.add(Term.of(
                    c.field,
                    Role.INFLOW,
                    surface,
                    outflow(condition, halfway.apply(c.diffusivity.get(axis))),
                    Side.EDGE,
                    axis));
            Expr leaving = IntStream.range(0, c.axes)
                    .mapToObj(d -> c.carried(d).times(Expr.variable(Slots.normal(d))))
                    .reduce(Expr.ZERO, Expr::plus);
            terms.add(Term.of(
                    c.field, Role.CONVECTION, surface, letsOut(condition) ? leaving : Expr.ZERO, Side.EDGE, axis));
            terms.add(Term.of(
                    c.field,
                    Role.CARRIED,
                    faces,
                    condition instanceof Condition.Wall ? Expr.ZERO : speed.times(c.u),
                    Side.EDGE,
                    axis));
        }
    }

    /**
     * A wall on the edge. Each cell next to it has faces that are closed, or larger or smaller than its volume would have them,
     * and is given what the drift would otherwise make or lose there; so the drift is the sum of its fluxes through the open faces.
     */
    private void wall(List<Domain.Cut> cuts) {
        Shape shape = domain.grid().shape();
        Set<List<Integer>> closed = cuts.stream()
                .map(cut -> List.of(cut.node(), cut.axis(), cut.outward()))
                .collect(Collectors.toSet());
        int[] nodes = cuts.stream()
                .flatMapToInt(cut -> IntStream.range(-1, 2 * c.axes)
                        .map(way -> way < 0 ? cut.node() : shape.neighbour(cut.node(), way / 2, 2 * (way % 2) - 1)))
                .filter(node -> node >= 0 && !domain.outside().get(node))
                .distinct()
                .toArray();
        for (int way = 0; way < 2 * c.axes && nodes.length > 0; way++) {
            int axis = way / 2;
            int outward = 2 * (way % 2) - 1;
            List<QuadraturePoints.Point> faces = Arrays.stream(nodes)
                    .mapToObj(node ->
                            quadrature.missingFace(node, axis, outward, closed.contains(List.of(node, axis, outward))))
                    .filter(face -> face.measure() != 0)
                    .toList();
            terms.add(Term.of(
                    c.field,
                    Role.CONVECTION,
                    quadrature.points(faces),
                    stopped(new Condition.Wall(), c.velocity.get(axis).times(outward)),
                    null,
                    axis));
        }
    }

    /** A value that names its own field means the field on the edge. One Newton step for that, from the node's, is of second order. */
    private Expr onEdge(Expr value) {
        int own = Slots.value(c.field, Kind.STATE);
        Expr gain = Expr.call(Op.FINITE, value.derivative(own).over(Expr.ONE.minus(value.derivative(own))));
        return value.plus(gain.times(value.minus(Expr.variable(own))));
    }

    private QuadraturePoints sites(List<Domain.Cut> cuts, ToDoubleFunction<Domain.Cut> measure) {
        return quadrature.points(cuts.stream()
                .map(cut -> new QuadraturePoints.Point(
                        cut.node(),
                        measure.applyAsDouble(cut),
                        DoubleStream.concat(Arrays.stream(cut.point()), Arrays.stream(cut.normal()))
                                .toArray(),
                        Math.max(cut.distance(), 1e-3 * domain.spacing(cut.node(), cut.axis(), cut.outward()))))
                .toList());
    }

    /** u = value(u), scaled like the diffusion that it replaces at the start, so that its row is of the others' size in any units. */
    private void constrain(HeldNodes.Patch patch, List<Field> fields) {
        int axis = patch.side().axis();
        List<QuadraturePoints.Point> points = Arrays.stream(patch.nodes())
                .mapToObj(node -> {
                    double[] place = domain.grid().point(node);
                    double spacing = domain.spacing(node, axis, -patch.side().outward());
                    double typical = Math.abs(c.diffusivity
                            .get(axis)
                            .substitute(slot -> Expr.constant(
                                    slot < 3
                                            ? place[slot]
                                            : Slots.isField(slot) && !Slots.isSlope(slot)
                                                    ? fields.get(Slots.field(slot))
                                                            .initial()
                                                            .expr()
                                                            .at(place)
                                                    : 0))
                            .value());
                    return new QuadraturePoints.Point(
                            node,
                            (typical > 0 && Double.isFinite(typical) ? typical : 1)
                                    * quadrature.area(node, axis, place[axis], false)
                                    / spacing,
                            place,
                            spacing);
                })
                .toList();

        terms.add(Term.of(
                c.field,
                Role.CONSTRAINT,
                quadrature.heldPoints(points),
                c.u.minus(patch.value().expr()),
                null,
                axis));
    }
}
