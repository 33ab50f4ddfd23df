package dev.residuum.core.kernel;

import java.util.Arrays;
import java.util.BitSet;

/** Whole-vector operations, on all cores. */
public final class Vectors {
    private static final int STRETCH = 2048;
    private static final double[] ZEROS = new double[1024];

    private Vectors() {}

    /** New vectors; zeroing a large one takes long enough to be worth a core each. */
    public static double[][] allocate(int count, int length) {
        double[][] vectors = new double[count][];
        Parallel.range(count, length, (from, to) -> {
            for (int v = from; v < to; v++) {
                vectors[v] = new double[length];
            }
        });
        return vectors;
    }

    public static double dot(double[] a, double[] b) {
        if (a.length == 3) {
            return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
        }
        return Parallel.sum(a.length, 1, (from, to) -> Kernels.BEST.dot(a, b, from, to));
    }

    /** The Euclidean norm, also where the squares would overflow or underflow. */
    public static double norm(double[] a) {
        return norm(a, dot(a, a));
    }

    /** The same, where the plain sum of squares is known. */
    public static double norm(double[] a, double squares) {
        if (squares > 1e-280 && squares < 1e280) {
            return Math.sqrt(squares);
        }
        double largest = maxAbs(a);
        if (largest == 0 || !Double.isFinite(largest)) {
            return largest;
        }
        double scaled = 0;
        for (double value : a) {
            scaled += (value / largest) * (value / largest);
        }
        return largest * Math.sqrt(scaled);
    }

    /** The largest magnitude, or NaN if any value is NaN. */
    public static double maxAbs(double[] a) {
        return maxAbs(a, a.length);
    }

    /** The same of the first so many values. */
    public static double maxAbs(double[] a, int length) {
        // Without their sign, doubles order as their bits do, with NaN on top; integer maxima are much cheaper.
        return Parallel.max(length, 1, (from, to) -> {
            long largest = 0;
            for (int i = from; i < to; i++) {
                largest = Math.max(largest, Double.doubleToRawLongBits(a[i]) & Long.MAX_VALUE);
            }
            return Double.longBitsToDouble(largest);
        });
    }

    /** Whether every bit is zero. Comparing with zeros is an intrinsic, and ends at the first difference. */
    public static boolean isZero(double[] a) {
        return 0
                == Parallel.max(a.length, 1, (from, to) -> {
                    for (int i = from; i < to; i += ZEROS.length) {
                        int n = Math.min(ZEROS.length, to - i);
                        if (!Arrays.equals(a, i, i + n, ZEROS, 0, n)) {
                            return 1;
                        }
                    }
                    return 0;
                });
    }

    public static boolean isFinite(double[] a) {
        return Double.isFinite(dot(a, a)) || Double.isFinite(maxAbs(a));
    }

    /** y += scale x. */
    public static void add(double[] y, double scale, double[] x) {
        Parallel.range(y.length, 1, (from, to) -> Kernels.BEST.add(y, from, scale, x, from, to - from));
    }

    /** y += scale x, and then the product of y with z, while each stretch of y is still in cache. */
    public static double addAndDot(double[] y, double scale, double[] x, double[] z) {
        return Parallel.sum(y.length, 1, (from, to) -> {
            double sum = 0;
            for (int i = from; i < to; i += STRETCH) {
                int n = Math.min(STRETCH, to - i);
                Kernels.BEST.add(y, i, scale, x, i, n);
                sum += Kernels.BEST.dot(y, z, i, i + n);
            }
            return sum;
        });
    }

    /** out = a x + b y; out may be x or y. */
    public static void combine(double[] out, double a, double[] x, double b, double[] y) {
        Parallel.range(out.length, 1, (from, to) -> {
            for (int i = from; i < to; i++) {
                out[i] = a * x[i] + b * y[i];
            }
        });
    }

    /** out = base + a x + b y; out may be any of them. */
    public static void combine(double[] out, double[] base, double a, double[] x, double b, double[] y) {
        Parallel.range(out.length, 1, (from, to) -> {
            for (int i = from; i < to; i++) {
                out[i] = base[i] + (a * x[i] + b * y[i]);
            }
        });
    }

    /** out = scale x; out may be x. */
    public static void scale(double[] out, double scale, double[] x) {
        Parallel.range(out.length, 1, (from, to) -> {
            for (int i = from; i < to; i++) {
                out[i] = scale * x[i];
            }
        });
    }

    /** out = a b, value by value; out may be a or b. */
    public static void multiply(double[] out, double[] a, double[] b) {
        Parallel.range(out.length, 1, (from, to) -> {
            for (int i = from; i < to; i++) {
                out[i] = a[i] * b[i];
            }
        });
    }

    /** Replaces each value by its reciprocal. */
    public static void invert(double[] x) {
        Parallel.range(x.length, 1, (from, to) -> {
            for (int i = from; i < to; i++) {
                x[i] = 1 / x[i];
            }
        });
    }

    public static void copy(double[] out, double[] x) {
        Parallel.range(out.length, 1, (from, to) -> System.arraycopy(x, from, out, from, to - from));
    }

    public static void clear(double[] out) {
        Parallel.range(out.length, 1, (from, to) -> Arrays.fill(out, from, to, 0));
    }

    /** Zeroes the marked places. */
    public static void clear(double[] out, BitSet places) {
        for (int from = places.nextSetBit(0), to; from >= 0; from = places.nextSetBit(to)) {
            to = places.nextClearBit(from);
            Arrays.fill(out, from, to, 0);
        }
    }
}
