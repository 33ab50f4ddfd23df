package dev.residuum.core.kernel;

/** The inner loops that the compiler does not vectorize by itself. Each has a scalar and a Vector API twin. */
public interface Kernels {
    /** The vector kernels if the JVM was started with {@code --add-modules jdk.incubator.vector}, else the scalar ones. */
    Kernels BEST = choose();

    private static Kernels choose() {
        boolean vectors = ModuleLayer.boot().findModule("jdk.incubator.vector").isPresent();
        return vectors ? VectorKernels.create() : new ScalarKernels();
    }

    String name();

    /** The sum of a[i] b[i] from {@code from} up to {@code to}. */
    double dot(double[] a, double[] b, int from, int to);

    /** out += scale a, over n values. */
    void add(double[] out, int outAt, double scale, double[] a, int aAt, int n);

    /** out += scale a b, over n values. */
    void addProduct(double[] out, int outAt, double scale, double[] a, int aAt, double[] b, int bAt, int n);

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

    /** out = a b, over n values. */
    void multiply(double[] out, int outAt, double[] a, int aAt, double[] b, int bAt, int n);

    /** coarse[c] = fine[2c] + (fine[2c − 1] + fine[2c + 1]) / 2, for c from {@code from} up to {@code to}. */
    void restrict(double[] fine, double[] coarse, int from, int to);

    /** Adds coarse[c] to fine[at + 2c], and the mean of it and the next to fine[at + 2c + 1], over the same range. */
    void interpolate(double[] coarse, double[] fine, int at, int from, int to);

    /** out = keep b + sign A u, on one row. */
    void combine(StarRow row, double[] u, double sign, double keep, double[] b, int bAt, double[] out, int outAt);

    /** u += omega (b − A u) / diagonal, at every other point of one row, starting at {@code first} (0 or 1). */
    void relax(StarRow row, double[] u, double[] b, int first, double omega);
}
