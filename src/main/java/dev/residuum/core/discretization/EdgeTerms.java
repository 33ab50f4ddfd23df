package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.formula.Slots.Kind;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Boundary.Piece;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.DiscretizationOptions.Convection;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;

/** The terms of one field on the domain's edge. */
final class EdgeTerms {
    /** A ghost's distance from a facet may raise a transfer coefficient by this factor at most. */
    private static final double MOST_GAIN = 4;

    private final Coefficients c;
    private final Quadrature quadrature;
    private final int own;
    private final List<Term> terms = new ArrayList<>();

    private EdgeTerms(Coefficients coefficients, Quadrature quadrature) {
        this.c = coefficients;
        this.quadrature = quadrature;
        own = Slots.value(c.field, Kind.STATE);
    }

    static List<Term> of(Coefficients c, HeldNodes held, Quadrature quadrature, Convection scheme) {
        EdgeTerms result = new EdgeTerms(c, quadrature);
        EdgeConditions conditions = quadrature.cells.conditions;
        held.forEachLines((piece, way, cuts) ->
                result.pinned(conditions.pinnedTo(piece).expr(), way, quadrature.lines(cuts), scheme));
        forEachFacets(quadrature.cells, result::free);
        return result.terms;
    }

    /** Gives each condition that pins nothing with the facets that it may apply on. */
    static void forEachFacets(CutCells cells, BiConsumer<Piece, List<CutCells.Surface>> work) {
        for (Piece piece : cells.conditions.pieces) {
            boolean moves = cells.conditions.movesOn(piece.outline());
            List<CutCells.Surface> surfaces = cells.surfaces.stream()
                    .filter(surface -> moves
                            ? surface.piece().outline() == piece.outline()
                            : surface.piece().equals(piece))
                    .toList();
            if (!surfaces.isEmpty()) {
                work.accept(moves ? piece : new Piece(Expr.ONE, piece.condition(), piece.outline()), surfaces);
            }
        }
    }

    /** The face between a node and the edge, as if that were a neighbour. Values are taken on the edge, and coefficients halfway there. */
    private void pinned(Expr given, Side way, QuadraturePoints faces, Convection scheme) {
        int axis = way.axis();
        Expr distance = Expr.variable(Slots.length(axis));
        UnaryOperator<Expr> halfway =
                expr -> expr.substitute(axis, Expr.variable(axis).minus(distance.times(0.5 * way.outward())));
        Expr speed = halfway.apply(c.velocity.get(axis)).times(way.outward());
        Expr node = Expr.variable(own);
        Expr value = onEdge(given);
        Expr slope = value.minus(node).over(distance).times(way.outward());
        Coefficients between = c.along(
                axis,
                expr -> c.mean(halfway.apply(expr), node, value)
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
        // What the velocity and the added diffusion together take through the face halfway.
        terms.add(
                Term.of(c.field, Role.CARRIED, faces, speed.times(c.u).plus(convection.times(drop)), Side.EDGE, axis));
        Expr others = halfway.apply(c.carried(axis).minus(c.cross(axis)))
                .substitute(own, node.plus(value).times(0.5));
        terms.add(Term.of(c.field, Role.DIFFUSION, faces, others.times(way.outward()), Side.EDGE, axis));
    }

    /** A value that names its own field means the field on the edge. One Newton step for that, from the node's, is of second order. */
    private Expr onEdge(Expr value) {
        Expr gain = Expr.call(Op.FINITE, value.derivative(own).over(Expr.ONE.minus(value.derivative(own))));
        return value.plus(gain.times(value.minus(Expr.variable(own))));
    }

    private static Expr normal(int axis) {
        return Expr.variable(Slots.normal(axis));
    }

    /** A component of the way from a node to its facet. */
    private static Expr way(int axis) {
        return Expr.variable(Slots.length(axis));
    }

    /** An expression with some fields carried from the node to the facet along their slopes. */
    private Expr onFacet(Expr expr, IntPredicate fields) {
        return expr.substitute(slot -> Slots.isField(slot) && !Slots.isSlope(slot) && fields.test(Slots.field(slot))
                ? Expr.variable(slot)
                        .plus(c.sum(d ->
                                way(d).times(Expr.variable(Slots.derivative(Slots.field(slot), Slots.kind(slot), d)))))
                : Expr.variable(slot));
    }

    /**
     * The facets of a condition that gives a flux. The field on a facet is its node's plus the distance times the normal slope that the
     * condition implies, which changes only the diagonal. Facets belong to their nearest nodes, so their offsets along the edge cancel.
     */
    private void free(Piece piece, List<CutCells.Surface> surfaces) {
        Condition condition = piece.condition();
        boolean isotropic = c.diffusivity.stream().distinct().count() == 1;
        Expr across = isotropic
                ? c.diffusivity.get(0)
                : c.sum(d -> c.diffusivity.get(d).times(normal(d)).times(normal(d)));
        Expr outflow = condition instanceof Condition.Neumann neumann
                ? oblique(neumann.derivative().expr(), across, isotropic)
                : c.outflow(condition, across);
        boolean sloped = outflow.usesAny(Slots::isSlope);
        Expr distance = c.sum(d -> way(d).times(normal(d)));
        Expr rise;
        if (sloped || across.usesAny(Slots::isSlope) || !c.sum(c::cross).isZero()) {
            outflow = onFacet(outflow, field -> true);
            rise = c.sum(d -> way(d).times(c.slope(d)));
        } else {
            Expr atNode = onFacet(outflow, field -> field != c.field);
            // A layer that the flow makes thinner than the distance is not followed.
            Expr drift =
                    Expr.call(Op.ABS, c.sum(d -> c.speed(d).times(normal(d))).times(distance));
            Expr resistance = Expr.call(
                    Op.FINITE, distance.over(drift.isZero() ? across : Expr.call(Op.MAX, across, drift.times(2))));
            outflow = atNode.over(Expr.call(
                    Op.MAX,
                    Expr.ONE.plus(resistance.times(Coefficients.frozen(atNode).derivative(own))),
                    Expr.constant(1 / MOST_GAIN)));
            rise = resistance.times(outflow).negate();
        }
        QuadraturePoints facets = quadrature.facets(surfaces, piece.outline(), false, sloped);
        QuadraturePoints closing = quadrature.facets(surfaces, piece.outline(), true, false);
        UnaryOperator<Expr> here = expr -> Expr.call(Op.IF, piece.where(), expr, Expr.ZERO);
        boolean wall = condition instanceof Condition.Wall;
        for (int axis = 0; axis < c.axes; axis++) {
            Expr speed = c.velocity.get(axis).times(normal(axis));
            terms.add(Term.of(
                    c.field,
                    Role.INFLOW,
                    facets,
                    here.apply(outflow.times(normal(axis).times(normal(axis)))),
                    Side.EDGE,
                    axis));
            terms.add(Term.of(
                    c.field,
                    Role.CONVECTION,
                    closing,
                    here.apply(wall ? c.stopped(condition, speed) : speed.times(rise)),
                    null,
                    axis));
            if (!wall) {
                Expr carried =
                        c.carried(axis).substitute(own, Expr.variable(own).plus(Coefficients.frozen(rise)));
                terms.add(Term.of(
                        c.field,
                        Role.CONVECTION,
                        closing,
                        here.apply(onFacet(carried, field -> field != c.field).times(normal(axis))),
                        Side.EDGE,
                        axis));
                terms.add(Term.of(
                        c.field, Role.CARRIED, closing, here.apply(speed.times(c.u.plus(rise))), Side.EDGE, axis));
            }
        }
    }

    /** −n·K∇u, where ∂u/∂n is given and the slope along the edge is taken from the solution. */
    private Expr oblique(Expr given, Expr across, boolean isotropic) {
        IntFunction<Expr> operand = d ->
                c.slope(d).plus(normal(d).times(given.minus(c.sum(e -> normal(e).times(c.slope(e))))));
        Expr inflow = isotropic
                ? across.times(given)
                : c.sum(d -> normal(d).times(c.diffusivity.get(d)).times(operand.apply(d)));
        return inflow.substitute(
                        slot -> Slots.isSlope(slot) && slot == Slots.derivative(c.field, Kind.STATE, Slots.axis(slot))
                                ? Coefficients.frozen(operand.apply(Slots.axis(slot)))
                                : Expr.variable(slot))
                .negate();
    }
}
