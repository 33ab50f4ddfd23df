package dev.residuum.core.plan;

/** The most that a problem may ask for: heap bytes, unknowns and time steps. */
public record Limits(long memory, long unknowns, long steps) {
    /** What the heap and the indexing of arrays allow. */
    public static Limits ofThisMachine() {
        return new Limits((long) (0.8 * Runtime.getRuntime().maxMemory()), 1_000_000_000, 100_000_000);
    }
}
