package dev.residuum.core.linear.relaxation;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.SparseMatrix;
import dev.residuum.core.linear.Stencil;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Stone's strongly implicit procedure: L U with the sparsity of the star, where each entry that the product adds is
 * offset, to the fraction alpha, by extrapolating its node from the three others of its cell.
 */
public final class Sip implements Preconditioner {
    private final int[] strides;
    private final double[][] lower;
    private final double[][] upper;
    private final double[] pivots;

    public Sip(Stencil matrix, double alpha) {
        Shape shape = matrix.shape();
        int axes = shape.dimensions();
        strides = IntStream.range(0, axes).map(shape::stride).toArray();
        lower = new double[axes][matrix.size()];
        upper = new double[axes][matrix.size()];
        pivots = new double[matrix.size()];
        SparseMatrix entries = matrix.sparse();
        double[] fill = new double[axes];
        for (int p = 0; p < pivots.length; p++) {
            double pivot = entries.get(p, p);
            Arrays.fill(fill, 0);
            for (int d = 0; d < axes; d++) {
                if (shape.index(p, d) == 0) {
                    continue;
                }
                int q = p - strides[d];
                double across = 0;
                for (int e = 0; e < axes; e++) {
                    across += e == d ? 0 : upper[e][q];
                }
                lower[d][p] = entries.get(p, q) / (1 + alpha * across);
                pivot += lower[d][p] * (alpha * across - upper[d][q]);
                for (int e = 0; e < axes; e++) {
                    fill[e] += e == d ? 0 : alpha * lower[d][p] * upper[e][q];
                }
            }
            pivots[p] = pivot;
            for (int d = 0; d < axes; d++) {
                upper[d][p] =
                        shape.index(p, d) == shape.size(d) - 1 ? 0 : (entries.get(p, p + strides[d]) - fill[d]) / pivot;
            }
            if (p % shape.nx() == 0) {
                Checkpoint.pass();
            }
        }
        Jacobi.inverses(pivots, 1);
    }

    @Override
    public void apply(double[] r, double[] z) {
        for (int p = 0; p < z.length; p++) {
            double rest = r[p];
            for (int d = 0; d < strides.length && p >= strides[d]; d++) {
                rest -= lower[d][p] * z[p - strides[d]];
            }
            z[p] = rest * pivots[p];
        }
        for (int p = z.length - 1; p >= 0; p--) {
            for (int d = 0; d < strides.length && p + strides[d] < z.length; d++) {
                z[p] -= upper[d][p] * z[p + strides[d]];
            }
        }
    }
}
