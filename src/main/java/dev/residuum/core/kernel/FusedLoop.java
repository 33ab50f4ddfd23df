package dev.residuum.core.kernel;

/** Several operations on rows of numbers in one pass, with the values between them in registers. */
public interface FusedLoop {
    /**
     * Runs over the points from {@code from} up to {@code to}, which are a whole number of vectors. The loop's row k is
     * {@code rows[places[k]]}, from {@code starts[places[k]]} on; a scalar is the first value of its row.
     */
    void run(double[][] rows, int[] starts, int[] places, int from, int to);
}
