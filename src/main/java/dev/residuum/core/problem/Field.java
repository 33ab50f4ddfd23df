package dev.residuum.core.problem;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An unknown and its equation: capacity ∂u/∂t + velocity·∇u − ∇·(diffusivity ∇u) + reaction u = source, with its
 * {@link Coupling}. This is the normal form that typed and named equations are both lowered to.
 *
 * @param velocity one value an axis
 * @param diffusivity one value an axis
 */
public record Field(
        String name,
        Value capacity,
        List<Value> velocity,
        List<Value> diffusivity,
        Value reaction,
        Value source,
        Boundary boundary,
        Value initial,
        @Nullable Value exact,
        Coupling coupling) {

    public Field(
            String name,
            Value capacity,
            List<Value> velocity,
            List<Value> diffusivity,
            Value reaction,
            Value source,
            Boundary boundary,
            Value initial,
            @Nullable Value exact) {
        this(
                name,
                capacity,
                velocity,
                diffusivity,
                reaction,
                source,
                boundary,
                initial,
                exact,
                Coupling.none(velocity.size()));
    }

    public boolean convects() {
        return coupling.drifts()
                || velocity.stream().anyMatch(value -> !value.expr().isZero());
    }

    /** Whether the capacity names the field itself, which is the one of this number; what is stored is then its integral. */
    public boolean storesNonlinearly(int index) {
        return capacity.expr().uses(Slots.value(index, Slots.Kind.STATE));
    }

    public Field withBoundary(Boundary other) {
        return new Field(name, capacity, velocity, diffusivity, reaction, source, other, initial, exact, coupling);
    }

    public Field withDiffusivity(UnaryOperator<Value> change) {
        return new Field(
                name,
                capacity,
                velocity,
                diffusivity.stream().map(change).toList(),
                reaction,
                source,
                boundary,
                initial,
                exact,
                coupling);
    }

    /** The values that make up the operator. */
    public Stream<Value> coefficients() {
        return Stream.of(List.of(capacity, reaction), velocity, diffusivity).flatMap(List::stream);
    }

    /** All values of the equation and its conditions. */
    public Stream<Value> values() {
        return Stream.of(coefficients(), Stream.of(source), coupling.values(), boundary.values())
                .flatMap(values -> values);
    }

    /** The same with each formula changed, but those of its coupling. */
    public Field map(UnaryOperator<Expr> change) {
        return new Field(
                name,
                capacity.map(change),
                Value.map(velocity, change),
                Value.map(diffusivity, change),
                reaction.map(change),
                source.map(change),
                boundary.map(change),
                initial.map(change),
                exact,
                coupling);
    }

    public Field withInitial(Value other) {
        return new Field(name, capacity, velocity, diffusivity, reaction, source, boundary, other, exact, coupling);
    }
}
