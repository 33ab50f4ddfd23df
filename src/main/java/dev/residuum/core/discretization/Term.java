package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Side;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One term of the weak form. It adds measure · (integrand[0] φ + Σ integrand[1 + d] ∂φ/∂x(d)) at each site to the
 * equation of every node whose shape function φ reaches there.
 *
 * @param side the side that the term acts on, if any
 * @param axis the direction in which it transports, or −1
 */
record Term(
        int field,
        Role role,
        QuadraturePoints sites,
        List<Expr> integrand,
        @Nullable Side side,
        int axis) {
    static Term of(int field, Role role, QuadraturePoints sites, Expr value, @Nullable Side side, int axis) {
        return new Term(field, role, sites, List.of(value, Expr.ZERO, Expr.ZERO, Expr.ZERO), side, axis);
    }

    static Term flux(int field, Role role, QuadraturePoints sites, int axis, Expr flux) {
        return new Term(
                field,
                role,
                sites,
                IntStream.range(0, 4)
                        .mapToObj(test -> test == axis + 1 ? flux : Expr.ZERO)
                        .toList(),
                null,
                axis);
    }

    Term map(UnaryOperator<Expr> change) {
        return with(integrand.stream().map(change));
    }

    private Term with(Stream<Expr> other) {
        return new Term(field, role, sites, other.toList(), side, axis);
    }

    /** How far apart the nodes may be that it couples, unless it is on elements. */
    int reach() {
        return integrand.stream()
                .flatMapToInt(Expr::slots)
                .filter(Slots::isField)
                .distinct()
                .map(sites::reach)
                .max()
                .orElse(1);
    }

    boolean isZero() {
        return (sites.points != null && sites.points.isEmpty())
                || integrand.stream().allMatch(Expr::isZero);
    }

    /** Adds up the terms that share a field and sites, so that they are evaluated together. */
    static List<Term> merged(Stream<Term> terms) {
        Map<List<Object>, Term> sums = new LinkedHashMap<>();
        terms.filter(term -> !term.isZero())
                .forEach(term -> sums.merge(
                        List.of(term.field, term.sites),
                        term,
                        (a, b) -> a.with(IntStream.range(0, 4)
                                .mapToObj(test -> a.integrand.get(test).plus(b.integrand.get(test))))));
        return List.copyOf(sums.values());
    }
}
