package dev.residuum.core.linear;

/** Why a computation stopped. */
public enum Reason {
    CONVERGED,
    ROUND_OFF,
    END_TIME,
    MAX_ITERATIONS,
    DIVERGED,
    STAGNATED,
    BREAKDOWN,
    SINGULAR,
    INCOMPATIBLE,
    NON_FINITE,
    TIME_LIMIT,
    INTERNAL,
    CANCELLED,
    /** The problem proved to be wrong only once it ran. */
    INVALID,
    /** The tolerance of {@code accuracy} could not be met within the limits. */
    INACCURATE;

    public boolean succeeded() {
        return this == CONVERGED || this == ROUND_OFF || this == END_TIME;
    }
}
