package dev.residuum.core.linear.relaxation;

import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.linear.SparseMatrix;
import dev.residuum.core.linear.Sweep;

/**
 * Gauss–Seidel on all cores. The rows are cut into stretches that are longer than the bandwidth; the even stretches are swept at
 * once and then the odd ones, so it is the plain method in another order, whatever the number of threads.
 */
public final class StripedGaussSeidel implements Sweep {
    private static final int MOST_PAIRS = 8;

    private final SparseMatrix matrix;
    private final double[] weights;
    /** Of an even and an odd stretch. */
    private final int pairs;

    public StripedGaussSeidel(SparseMatrix matrix) {
        this.matrix = matrix;
        weights = Jacobi.inverses(matrix.diagonal(), 1);
        int bandwidth = 1;
        for (int i = 0; i < matrix.size(); i++) {
            bandwidth = Math.max(
                    bandwidth,
                    Math.max(i - matrix.column()[matrix.start()[i]], matrix.column()[matrix.start()[i + 1] - 1] - i));
        }
        pairs = Integer.highestOneBit(Math.max(
                1,
                Math.min(MOST_PAIRS, Math.min(matrix.size() / bandwidth, Parallel.pieces(matrix.entries(), 1)) / 2)));
    }

    @Override
    public void forward(double[] b, double[] x) {
        for (int parity = 0; parity < 2; parity++) {
            stretches(parity, (from, to) -> {
                for (int i = from; i < to; i++) {
                    x[i] += weights[i] * (b[i] - matrix.product(i, x));
                }
            });
        }
    }

    @Override
    public void backward(double[] b, double[] x) {
        for (int parity = 1; parity >= 0; parity--) {
            stretches(parity, (from, to) -> {
                for (int i = to - 1; i >= from; i--) {
                    x[i] += weights[i] * (b[i] - matrix.product(i, x));
                }
            });
        }
    }

    private void stretches(int parity, Parallel.Range sweep) {
        Parallel.each(
                pairs,
                pair -> sweep.run(
                        Parallel.start(2 * pair + parity, 2 * pairs, matrix.size()),
                        Parallel.start(2 * pair + parity + 1, 2 * pairs, matrix.size())));
    }

    /** A sweep in each direction. */
    public Sweep symmetric() {
        return (b, x) -> {
            forward(b, x);
            backward(b, x);
        };
    }
}
