package dev.residuum.core.discretization;

import dev.residuum.core.discretization.MatrixAssembly.Linearization;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A selection of a discretization's terms, from which vectors and matrices are compiled. */
public final class Terms {
    private final Discretization whole;
    private final List<Term> terms;

    Terms(Discretization whole, Stream<Term> terms) {
        this.whole = whole;
        this.terms = terms.toList();
    }

    Terms where(Predicate<Term> chosen) {
        return new Terms(whole, terms.stream().filter(chosen));
    }

    /** The terms that act along one axis, and an equal share of those that act along none. */
    public Terms along(int axis) {
        double share = 1.0 / whole.grid().dimensions();
        return new Terms(
                whole,
                terms.stream()
                        .filter(term -> term.axis() == axis || term.axis() < 0)
                        .map(term -> term.axis() < 0 ? term.map(expr -> expr.times(share)) : term));
    }

    /** The terms with every unknown set to zero, which for a linear problem leaves its data. */
    public Terms data() {
        return new Terms(
                whole,
                terms.stream()
                        .map(term -> term.map(expr ->
                                expr.substitute(slot -> Slots.isField(slot) ? Expr.ZERO : Expr.variable(slot)))));
    }

    private Stream<Expr> integrands() {
        return terms.stream().flatMap(term -> term.integrand().stream());
    }

    public boolean usesTime() {
        return integrands().anyMatch(expr -> expr.uses(Slots.TIME));
    }

    /** Whether the terms are linear in the unknowns, even if a source names them. */
    public boolean isAffine() {
        return integrands()
                .allMatch(expr -> expr.isAffineIn(Slots::isField)
                        && !expr.usesAny(slot -> Slots.isField(slot)
                                && Slots.field(slot) >= whole.fields().size()));
    }

    public VectorAssembly vector() {
        return new VectorAssembly(whole, terms);
    }

    public MatrixAssembly matrix(Linearization linearization) {
        return new MatrixAssembly(whole, terms, linearization);
    }
}
