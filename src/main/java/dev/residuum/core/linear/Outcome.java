package dev.residuum.core.linear;

import org.jspecify.annotations.Nullable;

/**
 * How an iteration ended.
 *
 * @param residual relative, and recomputed from the last iterate
 * @param factor the observed reduction of the residual in one iteration, over the later half of them
 * @param condition CG's estimate of the condition number of the preconditioned matrix
 */
public record Outcome(
        Reason reason,
        String message,
        long iterations,
        double residual,
        @Nullable Double factor,
        @Nullable Double omega,
        @Nullable Double condition) {

    public static Outcome of(Reason reason, String message, long iterations, double residual) {
        return new Outcome(reason, message, iterations, residual, null, null, null);
    }

    public boolean succeeded() {
        return reason.succeeded();
    }
}
