package dev.residuum.core.linear.eigen;

import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import java.util.Arrays;
import java.util.List;

/** Products of lists of long vectors with each other and with small matrices, a stretch that fits the cache at a time. */
final class Blocks {
    private static final int STRETCH = 256;

    private Blocks() {}

    /** leftᵀ diag(weights) right, with unit weights if there are none. Of a symmetric product only half is computed. */
    static double[][] gram(List<double[]> left, double[] weights, List<double[]> right, boolean symmetric) {
        int length = left.get(0).length;
        int stretches = (length + STRETCH - 1) / STRETCH;
        int pieces = Parallel.pieces(stretches, (long) STRETCH * left.size());
        double[][][] parts = new double[pieces][left.size()][right.size()];
        Parallel.each(pieces, piece -> {
            double[][] packed = new double[right.size()][STRETCH];
            double[] row = new double[STRETCH];
            for (int s = Parallel.start(piece, pieces, stretches);
                    s < Parallel.start(piece + 1, pieces, stretches);
                    s++) {
                int n = Math.min(STRETCH, length - s * STRETCH);
                for (int j = 0; j < packed.length; j++) {
                    System.arraycopy(right.get(j), s * STRETCH, packed[j], 0, n);
                }
                for (int i = 0; i < left.size(); i++) {
                    if (weights.length == 0) {
                        System.arraycopy(left.get(i), s * STRETCH, row, 0, n);
                    } else {
                        Kernels.BEST.multiply(row, 0, weights, s * STRETCH, left.get(i), s * STRETCH, n);
                    }
                    for (int j = symmetric ? i : 0; j < packed.length; j++) {
                        parts[piece][i][j] += Kernels.BEST.dot(row, packed[j], 0, n);
                    }
                }
            }
        });
        double[][] sum = new double[left.size()][right.size()];
        for (double[][] part : parts) {
            for (int i = 0; i < sum.length; i++) {
                for (int j = 0; j < sum[i].length; j++) {
                    sum[i][j] += symmetric && j < i ? part[j][i] : part[i][j];
                }
            }
        }
        return sum;
    }

    /**
     * The step of a block, in place: each direction becomes its combination of the basis past the iterates, and each
     * iterate its combination of all.
     *
     * @param basis the iterates, and then any other vectors, which may be the directions
     * @param directions one for each iterate; an empty one is not wanted
     */
    static void advance(List<double[]> basis, double[][] combinations, List<double[]> directions) {
        int width = directions.size();
        int length = basis.get(0).length;
        Parallel.range((length + STRETCH - 1) / STRETCH, (long) STRETCH * basis.size(), (from, to) -> {
            double[][] packed = new double[basis.size()][STRETCH];
            double[] sum = new double[STRETCH];
            for (int at = from * STRETCH; at < Math.min(length, to * STRETCH); at += STRETCH) {
                int n = Math.min(STRETCH, length - at);
                for (int k = 0; k < packed.length; k++) {
                    System.arraycopy(basis.get(k), at, packed[k], 0, n);
                }
                for (int j = 0; j < width; j++) {
                    Arrays.fill(sum, 0);
                    for (int k = width; k < packed.length; k++) {
                        Kernels.BEST.add(sum, 0, combinations[j][k], packed[k], 0, n);
                    }
                    if (directions.get(j).length > 0) {
                        System.arraycopy(sum, 0, directions.get(j), at, n);
                    }
                    for (int k = 0; k < width; k++) {
                        Kernels.BEST.add(sum, 0, combinations[j][k], packed[k], 0, n);
                    }
                    System.arraycopy(sum, 0, basis.get(j), at, n);
                }
            }
        });
    }
}
