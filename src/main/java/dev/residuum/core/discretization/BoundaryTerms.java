package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.formula.Slots.Kind;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Boundary.Piece;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The terms of one field on the sides of the box. */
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

    /** A value that holds no node is warned of. */
    static List<Term> of(
            Coefficients c, List<Field> fields, HeldNodes held, Quadrature quadrature, Consumer<String> warn) {
        Domain domain = quadrature.cells.domain();
        BoundaryTerms result = new BoundaryTerms(c, quadrature, domain);
        for (Side side : domain.grid().sides()) {
            if (side != Side.EDGE) {
                List<Piece> pieces = fields.get(c.field).boundary().on(side);
                SidePatches patches = new SidePatches(domain.grid(), side, pieces);
                result.side(side, pieces, patches);
                IntStream.range(0, pieces.size())
                        .filter(patches::applies)
                        .mapToObj(p -> pieces.get(p).condition())
                        .filter(condition -> condition instanceof Condition.Dirichlet
                                && held.holdsNone(side, condition.values().get(0)))
                        .forEach(condition ->
                                warn.accept(Unseen.patch(condition.values().get(0), Names.of(side))));
            }
        }
        held.dependent().forEach(patch -> result.constrain(patch, fields));
        return result.terms;
    }

    private void side(Side side, List<Piece> pieces, SidePatches patches) {
        int axis = side.axis();
        Expr speed = c.velocity.get(axis).times(side.outward());
        Function<Function<Condition, Expr>, Expr> byPiece = term -> pieces.stream()
                .map(piece -> Expr.call(Op.IF, piece.where(), term.apply(piece.condition()), Expr.ZERO))
                .reduce(Expr.ZERO, Expr::plus);
        Expr outflow = byPiece.apply(
                condition -> c.outflow(condition, withGivenSlope(c.diffusivity.get(axis), condition, side)));
        Expr stopped = byPiece.apply(condition -> c.stopped(condition, speed));
        Expr carried = byPiece.apply(condition -> condition instanceof Condition.Wall ? Expr.ZERO : speed.times(c.u));
        Expr leaving =
                byPiece.apply(condition -> letsOut(condition) ? c.carried(axis).times(side.outward()) : Expr.ZERO);
        for (QuadraturePoints sites : quadrature.side(side, patches)) {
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
    static boolean letsOut(Condition condition) {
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

    /** u = value(u), scaled like the diffusion that it replaces at the start, so that its row is of the others' size in any units. */
    private void constrain(HeldNodes.Patch patch, List<Field> fields) {
        int axis = patch.side().axis();
        List<QuadraturePoints.Point> points = Arrays.stream(patch.nodes())
                .mapToObj(node -> {
                    double[] place = domain.grid().point(node);
                    double spacing = domain.spacing(node, axis, -patch.side().outward());
                    double typical = Math.abs(Coefficients.atStart(c.diffusivity.get(axis), fields, place));
                    return new QuadraturePoints.Point(
                            node,
                            (typical > 0 && Double.isFinite(typical) ? typical : 1)
                                    * quadrature.cells.wholeArea(node, axis, place[0])
                                    / spacing,
                            place,
                            spacing,
                            quadrature.cells.cut().isEmpty() ? null : quadrature.reading(node, -1, new double[3]));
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
