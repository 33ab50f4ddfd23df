package dev.residuum.core.equation;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.Value;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One equation of at most second order: pointwise − ∇·flux = 0, in the values, slopes and rates of fields.
 *
 * @param written the user's equation that it comes from
 * @param defines the hidden field that it defines, or −1 if it is the user's own
 */
record Row(Value written, int defines, Expr pointwise, List<Expr> flux) {
    Row map(UnaryOperator<Expr> change) {
        return new Row(
                written,
                defines,
                change.apply(pointwise),
                flux.stream().map(change).toList());
    }

    Stream<Expr> expressions() {
        return Stream.concat(Stream.of(pointwise), flux.stream());
    }

    boolean uses(IntPredicate variables) {
        return expressions().anyMatch(expr -> expr.usesAny(variables));
    }

    /** Whether it holds a second derivative of a field along an axis. */
    boolean diffuses(int field, int axis) {
        return flux.get(axis).uses(Derivatives.slope(field, axis));
    }

    boolean diffuses(int field) {
        return IntStream.range(0, flux.size()).anyMatch(axis -> diffuses(field, axis));
    }

    /** Whether it holds a first derivative of a field along an axis. */
    boolean moves(int field, int axis) {
        return pointwise.uses(Derivatives.slope(field, axis))
                || flux.get(axis).uses(Slots.value(field, Slots.Kind.STATE));
    }

    boolean moves(int field) {
        return IntStream.range(0, flux.size()).anyMatch(axis -> moves(field, axis));
    }

    /** The speed along an axis at which it moves a field, times its capacity. */
    Expr speed(int field, int axis) {
        return pointwise
                .derivative(Derivatives.slope(field, axis))
                .minus(flux.get(axis).derivative(Slots.value(field, Slots.Kind.STATE)));
    }

    InvalidProblemException refusal(String why) {
        return new InvalidProblemException(written.pointer(), "In '" + Names.shorten(written.text()) + "': " + why);
    }
}
