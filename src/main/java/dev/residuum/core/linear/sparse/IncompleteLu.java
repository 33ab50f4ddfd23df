package dev.residuum.core.linear.sparse;

import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.linear.SparseMatrix;
import java.util.stream.IntStream;

/**
 * LU without fill. A fraction omega of each dropped entry goes to the diagonal: none is ILU, all is MILU, which keeps the
 * row sums, and anything between is RILU.
 */
public final class IncompleteLu implements Preconditioner {
    private final int[] start;
    private final int[] column;
    private final double[] value;
    private final int[] diagonal;

    public IncompleteLu(SparseMatrix matrix, double omega) {
        start = matrix.start();
        column = matrix.column();
        value = matrix.value().clone();
        diagonal = IntStream.range(0, matrix.size()).map(i -> matrix.find(i, i)).toArray();
        for (int i = 0; i < diagonal.length; i++) {
            if (diagonal[i] < 0) {
                throw new Halt(
                        Reason.BREAKDOWN,
                        "Row " + (i + 1)
                                + " has a zero on the diagonal, so there is no incomplete LU. Use 'lu' or 'auto'.");
            }
            double original = value[diagonal[i]];
            for (int e = start[i]; e < diagonal[i]; e++) {
                int k = column[e];
                value[e] *= value[diagonal[k]];
                for (int f = diagonal[k] + 1; f < start[k + 1]; f++) {
                    int place = matrix.find(i, column[f]);
                    value[place >= 0 ? place : diagonal[i]] -= (place >= 0 ? 1 : omega) * value[e] * value[f];
                }
            }
            // Rows that sum to zero drive MILU's pivots to nothing; such a row keeps its own diagonal.
            value[diagonal[i]] =
                    1 / (Math.abs(value[diagonal[i]]) > 1e-8 * Math.abs(original) ? value[diagonal[i]] : original);
            if (i % 1024 == 0) {
                Checkpoint.pass();
            }
        }
    }

    @Override
    public void apply(double[] r, double[] z) {
        for (int i = 0; i < z.length; i++) {
            double rest = r[i];
            for (int e = start[i]; e < diagonal[i]; e++) {
                rest -= value[e] * z[column[e]];
            }
            z[i] = rest;
        }
        for (int i = z.length - 1; i >= 0; i--) {
            double rest = z[i];
            for (int e = start[i + 1] - 1; e > diagonal[i]; e--) {
                rest -= value[e] * z[column[e]];
            }
            z[i] = rest * value[diagonal[i]];
        }
    }
}
