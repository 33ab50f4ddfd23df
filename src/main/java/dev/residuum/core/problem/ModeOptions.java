package dev.residuum.core.problem;

import org.jspecify.annotations.Nullable;

/**
 * The request for natural modes.
 *
 * @param near absent for the lowest
 * @param negated whether the user's lambda is minus the eigenvalue of the operator, as in lap(u) = lambda*u
 */
public record ModeOptions(int count, @Nullable Double near, Method method, boolean negated) {
    /** The eigensolvers. */
    public enum Method {
        AUTO,
        LOBPCG,
        SHIFT_INVERT
    }
}
