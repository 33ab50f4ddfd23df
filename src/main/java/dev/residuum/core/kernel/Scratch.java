package dev.residuum.core.kernel;

import java.util.HashMap;
import java.util.Map;

/** Rows of working space that each thread keeps, so that a sweep allocates nothing. */
public final class Scratch {
    /** A longer row is not worth keeping for the life of a thread. */
    private static final int LONGEST = 1 << 16;

    private static final int LENGTHS_KEPT = 64;
    private static final ThreadLocal<Map<Integer, double[]>> ROWS = ThreadLocal.withInitial(HashMap::new);

    private Scratch() {}

    /** This thread's row of that number (0 to 3) and length, with whatever was left in it. */
    public static double[] row(int number, int length) {
        if (length > LONGEST) {
            return new double[length];
        }
        Map<Integer, double[]> rows = ROWS.get();
        if (rows.size() > LENGTHS_KEPT) {
            rows.clear();
        }
        return rows.computeIfAbsent(4 * length + number, key -> new double[key / 4]);
    }
}
