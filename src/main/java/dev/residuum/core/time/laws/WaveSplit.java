package dev.residuum.core.time.laws;

import dev.residuum.core.kernel.Vectors;
import java.util.Arrays;

/**
 * Splits a jump of the flux into waves that leave to the left in one material and to the right in another (Bale, LeVeque,
 * Mitran and Rossmanith, 2002). With S the sign of each side's Jacobian, the part W that goes left solves
 * (2 + Sₗ − Sᵣ) W = (1 − Sᵣ) jump. For linear waves this is the exact reflection. For one thread.
 */
final class WaveSplit {
    /** Each round takes a small eigenvalue half as far again from zero, so waves of 1% of the greatest speed get their sign. */
    private static final int MOST_ROUNDS = 14;

    /** The Jacobians of the two sides by rows, over their greatest speeds, to be filled. */
    final double[][] sides;

    private final int n;
    private final double[] square;
    private final double[] matrix;

    WaveSplit(int n) {
        this.n = n;
        sides = new double[2][n * n];
        square = new double[n * n];
        matrix = new double[n * n];
    }

    /** False if a family of waves leaves both ways. That is a sonic expansion, which no split describes. */
    boolean leftward(double[] jump, double[] part) {
        if (!(toSign(sides[1]) - toSign(sides[0]) < 1)) {
            return false;
        }
        for (int i = 0; i < n; i++) {
            part[i] = jump[i];
            for (int j = 0; j < n; j++) {
                part[i] -= sides[1][i * n + j] * jump[j];
                matrix[i * n + j] = (i == j ? 2 : 0) + sides[0][i * n + j] - sides[1][i * n + j];
            }
        }
        solve(part);
        return Vectors.isFinite(part);
    }

    /** By the iteration S ← S (3 − S²) / 2 of Newton and Schulz. Gives the trace. */
    private double toSign(double[] a) {
        for (int round = 0; round < MOST_ROUNDS; round++) {
            multiply(a, a, square);
            if (trace(square) - traceOfSquare(square) < 1e-9) {
                break;
            }
            multiply(a, square, matrix);
            for (int at = 0; at < a.length; at++) {
                a[at] = 1.5 * a[at] - 0.5 * matrix[at];
            }
        }
        return trace(a);
    }

    private double trace(double[] a) {
        double sum = 0;
        for (int i = 0; i < n; i++) {
            sum += a[i * n + i];
        }
        return sum;
    }

    private double traceOfSquare(double[] a) {
        double sum = 0;
        for (int i = 0; i < n; i++) {
            for (int j = 0; j < n; j++) {
                sum += a[i * n + j] * a[j * n + i];
            }
        }
        return sum;
    }

    private void multiply(double[] a, double[] b, double[] product) {
        Arrays.fill(product, 0);
        for (int i = 0; i < n; i++) {
            for (int k = 0; k < n; k++) {
                double factor = a[i * n + k];
                for (int j = 0; j < n && factor != 0; j++) {
                    product[i * n + j] += factor * b[k * n + j];
                }
            }
        }
    }

    /** The diagonal is near 2, so no rows are exchanged, which also keeps the fields' units out of it. */
    private void solve(double[] x) {
        for (int k = 0; k < n; k++) {
            for (int i = 0; i < n; i++) {
                double factor = i == k ? 0 : matrix[i * n + k] / matrix[k * n + k];
                for (int j = k; j < n; j++) {
                    matrix[i * n + j] -= factor * matrix[k * n + j];
                }
                x[i] -= factor * x[k];
            }
        }
        for (int i = 0; i < n; i++) {
            x[i] /= matrix[i * n + i];
        }
    }
}
