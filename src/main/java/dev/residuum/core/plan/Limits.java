package dev.residuum.core.plan;

/** The most that a problem may ask for: heap bytes, unknowns, time steps and wall time. */
public record Limits(long memory, long unknowns, long steps, double seconds) {
    public Limits(long memory, long unknowns, long steps) {
        this(memory, unknowns, steps, Double.POSITIVE_INFINITY);
    }

    /** What the heap and the indexing of arrays allow. */
    public static Limits ofThisMachine() {
        return new Limits((long) (0.8 * Runtime.getRuntime().maxMemory()), 1_000_000_000, 100_000_000);
    }
}
