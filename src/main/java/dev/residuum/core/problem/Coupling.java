package dev.residuum.core.problem;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a field's equation holds beyond the five named coefficients: storage + ∇·carried − ∇·cross on its left side.
 *
 * @param storage terms in the rates of other fields
 * @param carried for each axis, a flux that moves the field itself, and is upwinded like a velocity
 * @param cross for each axis, the rest of the diffusive flux: other fields' slopes, and the field's own along other axes
 * @param drifts whether the carried flux names the field
 * @param hidden whether the field only stands for a derivative, and is no part of the result
 * @param written the field among whose terms this one's equation, as the user wrote it, is found; −1 for itself
 */
public record Coupling(
        Value storage, List<Value> carried, List<Value> cross, boolean drifts, boolean hidden, int written) {
    static Coupling none(int axes) {
        Value zero = Value.constant(0, "");
        return new Coupling(zero, Collections.nCopies(axes, zero), Collections.nCopies(axes, zero), false, false, -1);
    }

    /** Those of its values that are not zero. */
    public Stream<Value> values() {
        return Stream.of(List.of(storage), carried, cross)
                .flatMap(List::stream)
                .filter(value -> !value.expr().isZero());
    }

    /** Whether it is only a given flux, as in lap(p) = div(F), which leaves the operator as it is. */
    public boolean isData() {
        return !hidden && values().noneMatch(Value::usesUnknowns);
    }

    public boolean isEmpty() {
        return !hidden && values().findAny().isEmpty();
    }
}
