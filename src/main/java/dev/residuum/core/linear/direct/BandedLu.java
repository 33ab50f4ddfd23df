package dev.residuum.core.linear.direct;

import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.SparseMatrix;
import java.util.Arrays;

/**
 * Gaussian elimination with row exchanges within a band, after reordering if that narrows it. With the band as wide as
 * the matrix, this is dense LU.
 */
public final class BandedLu implements Preconditioner {
    private final int n;
    private final int[] order;
    private final int width;
    private final Equilibration scales;
    /** Row i holds the columns from {@link #first}(i) on: the multipliers, then the row of U. */
    private final double[][] rows;

    private final int[] exchanged;
    private final int[] reach;
    private final double[] work;

    public BandedLu(SparseMatrix matrix) {
        n = matrix.size();
        order = Orderings.narrowest(matrix);
        int[] place = Orderings.inverse(order);
        width = Orderings.bandwidth(matrix, place);
        scales = Equilibration.of(matrix);
        rows = new double[n][];
        Arrays.setAll(rows, i -> new double[Math.min(n, i + 2 * width + 1) - first(i)]);
        reach = new int[n];
        matrix.forEach((i, j, a) -> {
            rows[place[i]][place[j] - first(place[i])] = a * scales.rows()[i] * scales.columns()[j];
            reach[place[i]] = Math.max(reach[place[i]], place[j] + 1);
        });
        exchanged = new int[n];
        work = new double[n];
        int end = 0;
        for (int k = 0; k < n; k++) {
            Checkpoint.pass();
            end = eliminate(k, end);
        }
    }

    private int first(int row) {
        return Math.max(0, row - width);
    }

    /** Clears column k, given the column at which the earlier pivot rows end; returns where they end now. */
    private int eliminate(int k, int filledTo) {
        int last = Math.min(n - 1, k + width);
        int best = k;
        for (int i = k + 1; i <= last; i++) {
            best = Math.abs(rows[i][k - first(i)]) > Math.abs(rows[best][k - first(best)]) ? i : best;
        }
        if (!(Math.abs(rows[best][k - first(best)]) > Equilibration.ZERO_PIVOT)) {
            throw Equilibration.dependentColumn(order[k]);
        }
        exchanged[k] = best;
        int end = Math.max(filledTo, Math.max(reach[k], reach[best]));
        reach[k] = end;
        for (int j = k; best != k && j < end; j++) {
            double kept = rows[k][j - first(k)];
            rows[k][j - first(k)] = rows[best][j - first(best)];
            rows[best][j - first(best)] = kept;
        }
        Parallel.range(last - k, (end - k) / 4, (from, to) -> {
            for (int i = k + 1 + from; i <= k + to; i++) {
                double multiplier = rows[i][k - first(i)] / rows[k][k - first(k)];
                rows[i][k - first(i)] = multiplier;
                if (multiplier != 0) {
                    Kernels.BEST.add(rows[i], k + 1 - first(i), -multiplier, rows[k], k + 1 - first(k), end - k - 1);
                }
            }
        });
        return end;
    }

    @Override
    public void apply(double[] r, double[] z) {
        Arrays.setAll(work, i -> r[order[i]] * scales.rows()[order[i]]);
        for (int k = 0; k < n; k++) {
            double pivotRow = work[exchanged[k]];
            work[exchanged[k]] = work[k];
            work[k] = pivotRow;
            for (int i = k + 1; i <= Math.min(n - 1, k + width); i++) {
                work[i] -= rows[i][k - first(i)] * pivotRow;
            }
        }
        for (int k = n - 1; k >= 0; k--) {
            double rest = work[k];
            for (int j = k + 1; j < reach[k]; j++) {
                rest -= rows[k][j - first(k)] * work[j];
            }
            work[k] = rest / rows[k][k - first(k)];
            z[order[k]] = work[k] * scales.columns()[order[k]];
        }
    }
}
