package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The flux of a conservation law through the edge, and through the faces that it cuts short. It is monotone, and of first order. */
final class EdgeFluxes {
    private static final int U = Slots.value(0, Slots.Kind.STATE);

    private EdgeFluxes() {}

    static List<Term> of(List<Value> flux, HeldNodes held, Quadrature quadrature) {
        List<Term> terms = new ArrayList<>();
        Expr u = Expr.variable(U);
        if (flux.isEmpty()) {
            return terms;
        }
        for (int axis = 0; axis < flux.size(); axis++) {
            Expr half = Expr.variable(Slots.length(axis))
                    .times(Expr.variable(Slots.derivative(0, Slots.Kind.STATE, axis)))
                    .times(0.5);
            terms.add(Term.flux(
                    0,
                    Role.EDGE_FLUX,
                    quadrature.cutFaces(axis),
                    axis,
                    upwind(flux.get(axis).expr(), u.minus(half), u.plus(half)).negate()));
        }
        held.forEachLines((piece, way, cuts) -> terms.add(Term.of(
                0,
                Role.EDGE_FLUX,
                quadrature.lines(cuts),
                upwind(
                        flux.get(way.axis()).expr().times(way.outward()),
                        u,
                        quadrature.cells.conditions.pinnedTo(piece).expr()),
                Side.EDGE,
                way.axis())));
        Expr normal = IntStream.range(0, flux.size())
                .mapToObj(axis -> flux.get(axis).expr().times(Expr.variable(Slots.normal(axis))))
                .reduce(Expr.ZERO, Expr::plus);
        EdgeTerms.forEachFacets(
                quadrature.cells,
                (piece, surfaces) -> terms.add(Term.of(
                        0,
                        Role.EDGE_FLUX,
                        quadrature.facets(surfaces, piece.outline(), true, false),
                        piece.condition() instanceof Condition.Wall ? Expr.ZERO : normal,
                        Side.EDGE,
                        -1)));
        return terms;
    }

    /** The flux of the upwind state where all waves run one way, and else Rusanov's. */
    private static Expr upwind(Expr flux, Expr left, Expr right) {
        List<Expr> speeds = Stream.of(left, left.plus(right).times(0.5), right)
                .map(state -> flux.derivative(U).substitute(U, state))
                .toList();
        Expr least = speeds.stream().reduce(Expr::lesser).orElseThrow();
        Expr greatest = speeds.stream().reduce(Expr::greater).orElseThrow();
        Expr before = flux.substitute(U, left);
        Expr after = flux.substitute(U, right);
        Expr mixed = before.plus(after)
                .minus(greatest.greater(least.negate()).times(right.minus(left)))
                .times(0.5);
        return least.ifBelow(Expr.ZERO, Expr.ZERO.ifBelow(greatest, mixed, after), before);
    }
}
