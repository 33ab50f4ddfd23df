package dev.residuum.core.equation;

import java.util.Arrays;
import java.util.stream.IntStream;

/** What the powers of a small matrix A tell of its eigenvalues, with B = A − μ for their mean μ. None of it depends on the fields' units. */
public final class Spectrum {
    private static final double ROUNDING = 1e-10;

    private final int size;
    private final double[][] centred;
    /** The magnitudes that the rounding of B's entries is relative to. */
    private final double[][] bound;

    public Spectrum(double[][] matrix) {
        this(
                matrix,
                IntStream.range(0, matrix.length)
                        .mapToDouble(i -> matrix[i][i])
                        .average()
                        .orElse(0));
    }

    Spectrum(double[][] matrix, double mean) {
        size = matrix.length;
        centred = new double[size][size];
        bound = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                centred[i][j] = matrix[i][j] - (i == j ? mean : 0);
                bound[i][j] = Math.abs(matrix[i][j]) + (i == j ? Math.abs(mean) : 0);
            }
        }
    }

    /** Whether B³ = c² B, so that the eigenvalues are μ and μ ± c. */
    boolean hasThreeSpeeds(double squared) {
        double[][] cube = power(centred, 3);
        double[][] scale = power(bound, 3);
        return IntStream.range(0, size * size)
                .allMatch(at -> Math.abs(cube[at / size][at % size] - squared * centred[at / size][at % size])
                        <= ROUNDING * (scale[at / size][at % size] + Math.abs(squared) * bound[at / size][at % size]));
    }

    /** Whether the eigenvalues lie in pairs about their mean, so that all odd moments vanish. */
    boolean isSymmetric() {
        return IntStream.iterate(3, k -> k <= size, k -> k + 2)
                .allMatch(k -> Math.abs(trace(power(centred, k))) <= ROUNDING * trace(power(bound, k)));
    }

    /** Hermite's test: all eigenvalues are real if and only if the Hankel matrix of their power sums has no negative pivot. */
    public boolean hasComplexPair() {
        int order = Math.min(size, 5);
        double[] sums = IntStream.range(0, 2 * order - 1)
                .mapToDouble(k -> trace(power(centred, k)))
                .toArray();
        double[][] hankel = IntStream.range(0, order)
                .mapToObj(i -> Arrays.copyOfRange(sums, i, i + order))
                .toArray(double[][]::new);
        for (int k = 0; k < order; k++) {
            if (hankel[k][k] <= 1e-7 * Math.abs(sums[2 * k]) + ROUNDING * trace(power(bound, 2 * k))) {
                return hankel[k][k] < -1e-5 * Math.abs(sums[2 * k]) - 100 * ROUNDING * trace(power(bound, 2 * k));
            }
            for (int i = k + 1; i < order; i++) {
                for (int j = k + 1; j < order; j++) {
                    hankel[i][j] -= hankel[i][k] * hankel[k][j] / hankel[k][k];
                }
            }
        }
        return false;
    }

    private double[][] power(double[][] matrix, int exponent) {
        double[][] product = new double[size][size];
        double[][] lower = exponent == 0 ? product : power(matrix, exponent - 1);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                for (int k = 0; exponent > 0 && k < size; k++) {
                    product[i][j] += lower[i][k] * matrix[k][j];
                }
            }
            product[i][i] = exponent == 0 ? 1 : product[i][i];
        }
        return product;
    }

    private double trace(double[][] matrix) {
        return IntStream.range(0, size).mapToDouble(i -> matrix[i][i]).sum();
    }
}
