package dev.residuum.core.discretization;

import dev.residuum.core.discretization.MatrixAssembly.Linearization;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A selection of a discretization's terms, from which vectors and matrices are compiled. */
public final class Terms {
    private final Discretization discretization;
    private final List<Term> terms;

    Terms(Discretization discretization, Stream<Term> terms) {
        this.discretization = discretization;
        this.terms = terms.toList();
    }

    Terms where(Predicate<Term> chosen) {
        return new Terms(discretization, terms.stream().filter(chosen));
    }

    /** The terms that act along one axis, and an equal share of those that act along none. */
    public Terms along(int axis) {
        double share = 1.0 / discretization.grid().dimensions();
        return new Terms(
                discretization,
                terms.stream()
                        .filter(term -> term.axis() == axis || term.axis() < 0)
                        .map(term -> term.axis() < 0 ? term.map(expr -> expr.times(share)) : term));
    }

    /** The terms with every unknown set to zero, which for a linear problem leaves its data. */
    public Terms data() {
        return atLevels(new double[discretization.fields().size()]);
    }

    /** The terms with each field flat at a level, which for a linear problem leaves the data of the difference from those levels. */
    public Terms atLevels(double[] levels) {
        IntFunction<Expr> flat = slot -> !Slots.isField(slot)
                ? Expr.variable(slot)
                : Slots.isSlope(slot) || Slots.kind(slot) == Slots.Kind.RATE || Slots.field(slot) >= levels.length
                        ? Expr.ZERO
                        : Expr.constant(levels[Slots.field(slot)]);
        return new Terms(discretization, terms.stream().map(term -> term.map(expr -> expr.substitute(flat))));
    }

    /** The same sum, with a field that the sources hold linearly in terms of its own. */
    public Terms isolating(int field) {
        int slot = Slots.value(field, Slots.Kind.STATE);
        return new Terms(
                discretization,
                terms.stream()
                        .flatMap(term -> term.role() != Role.SOURCE
                                        || !term.sites().isBoundary()
                                        || !term.integrand().get(0).isAffineIn(other -> other == slot)
                                ? Stream.of(term)
                                : Stream.of(
                                        term.map(expr -> expr.substitute(slot, Expr.ZERO)),
                                        term.map(expr -> expr.derivative(slot).times(Expr.variable(slot))))));
    }

    /** The parts of the terms that one field's slopes make. */
    Terms bySlopesOf(int field) {
        IntFunction<Expr> flat = slot -> Slots.isField(slot) && Slots.isSlope(slot) && Slots.field(slot) == field
                ? Expr.ZERO
                : Expr.variable(slot);
        return new Terms(
                discretization,
                terms.stream()
                        .map(term -> term.map(expr -> {
                            Expr rest = expr.substitute(flat);
                            return rest.equals(expr) ? Expr.ZERO : expr.minus(rest);
                        })));
    }

    /** The terms of some of the fields. */
    public Terms ofFields(IntPredicate chosen) {
        return where(term -> chosen.test(term.field()));
    }

    public Terms and(Terms others) {
        return new Terms(discretization, Stream.concat(terms.stream(), others.terms.stream()));
    }

    /** The terms that act on the sides and the edge. */
    public Terms onBoundary() {
        return where(term -> term.side() != null);
    }

    /** Storage terms with a capacity of 1, which give the volumes. */
    public Terms withUnitCapacity() {
        return new Terms(
                discretization,
                terms.stream()
                        .map(term -> Term.of(
                                term.field(),
                                term.role(),
                                term.sites(),
                                Expr.variable(Slots.value(term.field(), Slots.Kind.RATE)),
                                null,
                                -1)));
    }

    private Stream<Expr> integrands() {
        return terms.stream().flatMap(term -> term.integrand().stream());
    }

    public boolean isEmpty() {
        return terms.isEmpty();
    }

    Stream<Term> stream() {
        return terms.stream();
    }

    public boolean usesTime() {
        return integrands().anyMatch(expr -> expr.uses(Slots.TIME));
    }

    /** Whether what multiplies an unknown changes in time. */
    public boolean hasMovingCoefficients() {
        return integrands()
                .anyMatch(expr -> expr.uses(Slots.TIME)
                        && expr.slots()
                                .filter(Slots::isField)
                                .anyMatch(slot -> expr.derivative(slot).uses(Slots.TIME)));
    }

    /** Whether the terms are linear in the unknowns, even if a source names them. */
    public boolean isAffine() {
        return integrands()
                .allMatch(expr -> expr.isAffineIn(Slots::isField)
                        && !expr.usesAny(slot -> Slots.isField(slot)
                                && Slots.field(slot) >= discretization.fields().size()));
    }

    public VectorAssembly vector() {
        return new VectorAssembly(discretization, terms);
    }

    public MatrixAssembly matrix(Linearization linearization) {
        return new MatrixAssembly(discretization, terms, linearization);
    }
}
