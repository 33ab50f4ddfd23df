package dev.residuum.core.kernel;

/** Rows of working space that each thread keeps, so that a sweep allocates nothing. */
public final class Scratch {
    /** A longer row is not worth keeping for the life of a thread. */
    private static final int LONGEST = 1 << 16;
    /** By number, and by the bit length of the size, so that the levels of a hierarchy do not displace each other. */
    private static final ThreadLocal<double[][][]> ROWS = ThreadLocal.withInitial(() -> new double[4][33][0]);

    private Scratch() {}

    /** This thread's row of that number (0 to 3) and length, with whatever was left in it. */
    public static double[] row(int number, int length) {
        if (length > LONGEST) {
            return new double[length];
        }
        double[][] rows = ROWS.get()[number];
        int size = Integer.numberOfLeadingZeros(length - 1);
        if (rows[size].length != length) {
            rows[size] = new double[length];
        }
        return rows[size];
    }
}
