package dev.residuum.core.linear.sparse;

import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.linear.SparseMatrix;

/** Which entries of a matrix are strong: of the sign opposite to their row's diagonal, and over a quarter of the largest such. */
final class StrongCouplings {
    private static final double STRONG = 0.25;

    final SparseMatrix matrix;
    final double[] diagonal;
    /** By the place of an entry. */
    final boolean[] strong;
    /** The points that depend strongly on point j are those from {@code dependentsStart[j]} up to the next start. */
    final int[] dependentsStart;

    final int[] dependents;

    StrongCouplings(SparseMatrix matrix) {
        this.matrix = matrix;
        diagonal = matrix.diagonal();
        strong = new boolean[matrix.entries()];
        int n = matrix.size();
        int[] start = matrix.start();
        int[] column = matrix.column();
        Parallel.range(n, 8, (from, to) -> {
            for (int i = from; i < to; i++) {
                double strongest = 0;
                for (int e = start[i]; e < start[i + 1]; e++) {
                    strongest = pull(i, e) > strongest ? pull(i, e) : strongest;
                }
                for (int e = start[i]; e < start[i + 1]; e++) {
                    strong[e] = pull(i, e) > STRONG * strongest;
                }
            }
        });
        dependentsStart = new int[n + 1];
        for (int e = 0; e < strong.length; e++) {
            dependentsStart[column[e] + 1] += strong[e] ? 1 : 0;
        }
        for (int j = 0; j < n; j++) {
            dependentsStart[j + 1] += dependentsStart[j];
        }
        dependents = new int[dependentsStart[n]];
        int[] next = dependentsStart.clone();
        for (int i = 0; i < n; i++) {
            for (int e = start[i]; e < start[i + 1]; e++) {
                if (strong[e]) {
                    dependents[next[column[e]]++] = i;
                }
            }
        }
    }

    /** The size of an entry whose sign is opposite to its diagonal's; negative for the others. */
    double pull(int row, int entry) {
        return diagonal[row] > 0 ? -matrix.value()[entry] : matrix.value()[entry];
    }

    boolean dependsOnAny(int i) {
        for (int e = matrix.start()[i]; e < matrix.start()[i + 1]; e++) {
            if (strong[e]) {
                return true;
            }
        }
        return false;
    }
}
