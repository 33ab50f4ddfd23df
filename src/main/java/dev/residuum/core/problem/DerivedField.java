package dev.residuum.core.problem;

import java.util.List;

/**
 * One of {@code outputs}.
 *
 * @param formula of place, time and the derivatives, the k-th of which it reads as the value of field k
 */
public record DerivedField(String name, Value formula, List<Partial> derivatives) {
    /** A field, differentiated so often along each axis. */
    public record Partial(int field, List<Integer> orders) {}
}
