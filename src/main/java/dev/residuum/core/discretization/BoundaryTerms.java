package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.formula.Slots.Kind;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Boundary.Piece;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.DiscretizationOptions.Convection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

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
            Boundary boundary,
            HeldNodes held,
            Quadrature quadrature,
            Domain domain,
            Convection scheme) {
        BoundaryTerms result = new BoundaryTerms(c, quadrature, domain);
        for (Side side : domain.grid().sides()) {
            if (side != Side.EDGE) {
                result.side(side, boundary.on(side));
            }
        }
        held.cuts()
                .forEach((piece, cuts) -> cuts.stream()
                        .collect(Collectors.groupingBy(
                                cut -> Side.of(cut.axis(), cut.outward()), TreeMap::new, Collectors.toList()))
                        .forEach((way, alike) -> result.edge(piece.condition(), way, alike, scheme)));
        BitSet taken = (BitSet) held.nodes().clone();
        held.dependent().forEach(patch -> result.constrain(patch, taken));
        return result.terms;
    }

    private void side(Side side, List<Piece> pieces) {
        Expr outflow = pieces.stream()
                .map(piece -> Expr.call(
                        Op.IF, piece.where(), outflow(piece.condition(), c.diffusivity.get(side.axis())), Expr.ZERO))
                .reduce(Expr.ZERO, Expr::plus);
        for (Sites sites : quadrature.side(side)) {
            terms.add(Term.of(c.field, Role.INFLOW, sites, outflow, side, side.axis()));
            terms.add(Term.of(
                    c.field,
                    Role.CARRIED,
                    sites,
                    c.velocity.get(side.axis()).times(c.u).times(side.outward()),
                    side,
                    side.axis()));
        }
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
        Sites faces = sites(
                cuts,
                cut -> quadrature.area(cut.node(), axis, cut.point()[axis] - cut.outward() * cut.distance() / 2, true));
        if (condition instanceof Condition.Dirichlet dirichlet) {
            // The face between the node and the edge, as if the edge were a neighbour at that distance.
            Expr value = dirichlet.value().expr();
            Expr own = Expr.variable(Slots.value(c.field, Kind.STATE));
            UnaryOperator<Expr> between = expr -> halfway.apply(expr)
                    .substitute(
                            Slots.value(c.field, Kind.STATE), own.plus(value).times(0.5))
                    .substitute(
                            Slots.derivative(c.field, Kind.STATE, axis),
                            value.minus(own).over(distance).times(way.outward()));
            Expr drop = c.u.minus(value);
            terms.add(Term.of(
                    c.field,
                    Role.DIFFUSION,
                    faces,
                    between.apply(c.diffusivity.get(axis)).times(drop).over(distance),
                    Side.EDGE,
                    axis));
            Expr convection = between.apply(c.artificial(axis, scheme))
                    .over(distance)
                    .minus(between.apply(c.velocity.get(axis)).times(0.5 * way.outward()));
            terms.add(Term.of(c.field, Role.CONVECTION, faces, convection.times(drop), null, axis));
            terms.add(Term.of(c.field, Role.CARRIED, faces, speed.times(value), Side.EDGE, axis));
        } else {
            // A face of the staircase stands for the true edge's area times the normal's component across it.
            Sites surface = sites(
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
            terms.add(Term.of(c.field, Role.CARRIED, faces, speed.times(c.u), Side.EDGE, axis));
        }
    }

    private Sites sites(List<Domain.Cut> cuts, ToDoubleFunction<Domain.Cut> measure) {
        return quadrature.points(cuts.stream()
                .map(cut -> new Sites.Point(
                        cut.node(),
                        measure.applyAsDouble(cut),
                        cut.point(),
                        Math.max(cut.distance(), 1e-3 * domain.spacing(cut.node(), cut.axis(), cut.outward()))))
                .toList());
    }

    /** u = value(u), scaled like the diffusion that it replaces so that the residual does not depend on units. */
    private void constrain(HeldNodes.Patch patch, BitSet taken) {
        int axis = patch.side().axis();
        List<Sites.Point> points = Arrays.stream(patch.nodes())
                .filter(node -> !taken.get(node))
                .mapToObj(node -> {
                    double[] place = domain.grid().point(node);
                    double spacing = domain.spacing(node, axis, -patch.side().outward());
                    double typical = Math.abs(c.diffusivity
                            .get(axis)
                            .substitute(slot -> Expr.constant(slot < 3 ? place[slot] : 1))
                            .value());
                    return new Sites.Point(
                            node,
                            (typical > 0 && Double.isFinite(typical) ? typical : 1)
                                    * quadrature.area(node, axis, place[axis], false)
                                    / spacing,
                            place,
                            spacing);
                })
                .toList();
        Arrays.stream(patch.nodes()).forEach(taken::set);
        terms.add(Term.of(
                c.field,
                Role.CONSTRAINT,
                quadrature.points(points),
                c.u.minus(patch.value().expr()),
                null,
                axis));
    }
}
