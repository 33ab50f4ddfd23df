package dev.residuum.core.linear;

/** When an iteration has done enough, and when it has had enough chances. */
public record StoppingRule(Criterion criterion, double tolerance, int maxIterations) {
    /** The quantity that is held against the tolerance. */
    public enum Criterion {
        /** ‖b − A u‖₂ / ‖b‖₂. */
        RESIDUAL,
        /** max |Δu| / max |u| over one iteration. */
        CHANGE,
        /** The root mean square of one iteration's Δu / omega. */
        RMS_CORRECTION
    }

    public static StoppingRule residual(double tolerance, int maxIterations) {
        return new StoppingRule(Criterion.RESIDUAL, tolerance, maxIterations);
    }

    public StoppingRule atMost(int iterations) {
        return new StoppingRule(criterion, tolerance, Math.min(iterations, maxIterations));
    }
}
