package dev.residuum.core.linear.krylov;

import java.util.Arrays;

/** The extreme eigenvalues of the Lanczos tridiagonal matrix that CG's step lengths define. */
final class RitzValues {
    private static final int MOST = 5000;

    private final double[] diagonal = new double[MOST];
    private final double[] offSquared = new double[MOST];
    private int size;
    private double lastAlpha = 1;

    void clear() {
        size = 0;
    }

    /** Adds a step of length alpha, along a direction that took beta times the last. */
    void add(double alpha, double beta) {
        if (size < MOST) {
            diagonal[size] = 1 / alpha + beta / lastAlpha;
            offSquared[size++] = beta / (lastAlpha * lastAlpha);
            lastAlpha = alpha;
        }
    }

    double least() {
        return eigenvalue(0);
    }

    double greatest() {
        return eigenvalue(size - 1);
    }

    /** Bisects on the Sturm count; the eigenvalues are positive, so the trace bounds them. */
    private double eigenvalue(int index) {
        double high = 2 * Arrays.stream(diagonal, 0, size).sum();
        double low = 1e-22 * high;
        while (high > low * (1 + 1e-9) && low > 0) {
            double middle = Math.sqrt(low) * Math.sqrt(high);
            int below = 0;
            double pivot = 1;
            for (int i = 0; i < size; i++) {
                pivot = diagonal[i] - middle - offSquared[i] / pivot;
                below += pivot < 0 ? 1 : 0;
            }
            if (below > index) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }
}
