package dev.residuum.core.kernel;

/** The inner loops that the compiler does not vectorize by itself. Each has a scalar and a Vector API twin. */
public interface Kernels {
    /** The vector kernels if the JVM was started with {@code --add-modules jdk.incubator.vector}, else the scalar ones. */
    Kernels BEST = choose();

    /** The transforms that {@link #butterflies} does at once: a cache line's worth. */
    int BATCH = 8;

    private static Kernels choose() {
        boolean vectors = ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();
        return vectors ? VectorKernels.create() : new ScalarKernels();
    }

    String name();

    /** The doubles of a vector, or 0 for the scalar kernels. */
    default int lanes() {
        return 0;
    }

    /** Widens an interval, given as its two ends, to hold the values from {@code from} up to {@code to}. A NaN spreads to both. */
    default void extend(double[] interval, double[] a, int from, int to) {
        double low = interval[0];
        double high = interval[1];
        for (int i = from; i < to; i++) {
            // The test is seldom true, and so costs less than the minimum and maximum themselves.
            if (!(a[i] >= low && a[i] <= high)) {
                low = Math.min(low, a[i]);
                high = Math.max(high, a[i]);
            }
        }
        interval[0] = low;
        interval[1] = high;
    }

    /** The sum of a[i] b[i] from {@code from} up to {@code to}. */
    double dot(double[] a, double[] b, int from, int to);

    /** out += scale a, over n values. */
    void add(double[] out, int outAt, double scale, double[] a, int aAt, int n);

    /** out += scale a b, over n values. */
    void addProduct(double[] out, int outAt, double scale, double[] a, int aAt, double[] b, int bAt, int n);

    /** out += scale (west x[i − 1] + own x[i] + east x[i + 1]), from {@code from} up to {@code to} along rows that start at the given places. */
    void addThree(
            double[] out,
            int outAt,
            double scale,
            double[] west,
            double[] own,
            double[] east,
            double[] x,
            int xAt,
            int from,
            int to);

    /** out += scale weight (a[highAt + i] − a[lowAt + i]), over n values. */
    void addDifference(
            double[] out,
            int outAt,
            double scale,
            double[] weight,
            int weightAt,
            double[] a,
            int highAt,
            int lowAt,
            int n);

    /** out = a wherever a is greater, from {@code from} up to {@code to}. What does not change is not written back to memory. */
    void raise(double[] out, double[] a, int from, int to);

    /** out = a b, over n values. */
    void multiply(double[] out, int outAt, double[] a, int aAt, double[] b, int bAt, int n);

    /**
     * One radix-4 stage of {@link #BATCH} Fourier transforms at once, by decimation in frequency, on the elements from
     * {@code from} up to {@code to}, in blocks of four quarters. An element is a batch of real parts and then one of
     * imaginary parts.
     */
    void butterflies(double[] z, int from, int to, int quarter);

    /** Turns the elements of such a batch, from one on, each by the angle whose cosine and sine are given. */
    void rotate(double[] z, int from, double[] turns);

    /** coarse[c] = fine[c] + (fine[oddAt + c − 1] + fine[oddAt + c]) / 2, for c from {@code from} up to {@code to}. */
    void restrict(double[] fine, int oddAt, double[] coarse, int from, int to);

    /** Adds coarse[c] to fine[evenAt + c], and the mean of it and the next to fine[oddAt + c], over the same range. */
    void interpolate(double[] coarse, double[] fine, int evenAt, int oddAt, int from, int to);

    /** out = keep b + sign A u, on a run of the row that starts at the given places. */
    void combine(
            StarRun run, double[] u, int at, double sign, double keep, double[] b, int bAt, double[] out, int outAt);

    /** u += omega (b − A u) / diagonal, on a run of one colour whose western and eastern neighbours lie side by side in another. */
    void relax(StarRun run, double[] u, double[] b, int at, double omega);
}
