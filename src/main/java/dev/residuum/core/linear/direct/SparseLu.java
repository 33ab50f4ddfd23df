package dev.residuum.core.linear.direct;

import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.linear.SparseMatrix;
import java.util.Arrays;

/**
 * Gilbert and Peierls' left-looking LU with threshold pivoting, in nested dissection order. It is written here, and not
 * taken from a library, because a job must be able to stop it at any column and to bound its memory.
 */
public final class SparseLu implements Preconditioner {
    /** The diagonal stays the pivot, which keeps the order's low fill, while it is this share of the largest candidate. */
    private static final double THRESHOLD = 0.01;

    private final int n;
    private final int[] order;
    private final Equilibration scales;
    private final int[] pivotRow;
    /** The step at which each row was the pivot row, or −1. */
    private final int[] stepOf;

    private final double[] pivots;
    private final int[][] lowerRows;
    private final double[][] lowerValues;
    private final int[][] upperRows;
    private final double[][] upperValues;
    /** How many leading rows of each column of L a search must visit (Eisenstat and Liu's pruning), or −1 for all. */
    private final int[] searched;

    private final double[] work;

    /**
     * Dense elimination for a matrix that is mostly filled; else {@link Multifrontal} factors, or these if rows must be exchanged. The
     * factors may take so many bytes.
     */
    public static Preconditioner of(SparseMatrix matrix, long bytes) {
        if (matrix.entries() > 0.2 * matrix.size() * matrix.size()) {
            return new BandedLu(matrix);
        }
        Preconditioner factors = Multifrontal.ifStable(matrix, bytes);
        return factors != null ? factors : new SparseLu(matrix, bytes);
    }

    static Halt outgrew(long bytes) {
        return new Halt(
                Reason.BREAKDOWN,
                "The LU factors outgrew " + bytes / 1_000_000
                        + " MB. Use an iterative method, such as 'gmres' with 'ilu'.");
    }

    private SparseLu(SparseMatrix matrix, long bytes) {
        n = matrix.size();
        scales = Equilibration.of(matrix);
        order = new NestedDissection(Orderings.graph(matrix)).order;
        pivotRow = new int[n];
        stepOf = new int[n];
        searched = new int[n];
        Arrays.fill(stepOf, -1);
        Arrays.fill(searched, -1);
        pivots = new double[n];
        lowerRows = new int[n][];
        lowerValues = new double[n][];
        upperRows = new int[n][];
        upperValues = new double[n][];
        work = new double[n];
        SparseMatrix columns = matrix.transposed();
        Search search = new Search();
        long left = bytes;
        for (int k = 0; k < n; k++) {
            Checkpoint.pass();
            int j = order[k];
            search.size = 0;
            for (int e = columns.start()[j]; e < columns.start()[j + 1]; e++) {
                int i = columns.column()[e];
                work[i] = columns.value()[e] * scales.rows()[i] * scales.columns()[j];
                search.from(i, k + 1);
            }
            for (int m = search.size - 1; m >= 0; m--) {
                int step = stepOf[search.found[m]];
                if (step >= 0) {
                    subtract(lowerRows[step], lowerValues[step], work[search.found[m]]);
                }
            }
            store(k, search.found, search.size);
            left -= 12L * search.size;
            if (left < 0) {
                throw outgrew(bytes);
            }
        }
    }

    private void subtract(int[] rows, double[] values, double multiple) {
        for (int e = 0; multiple != 0 && e < rows.length; e++) {
            work[rows[e]] -= values[e] * multiple;
        }
    }

    /** Chooses the pivot of step k, and moves the column from the work vector into the factors. */
    private void store(int k, int[] pattern, int size) {
        int best = -1;
        for (int m = 0; m < size; m++) {
            int i = pattern[m];
            best = stepOf[i] < 0 && (best < 0 || Math.abs(work[i]) > Math.abs(work[best])) ? i : best;
        }
        if (best < 0 || !(Math.abs(work[best]) > Equilibration.ZERO_PIVOT)) {
            throw Equilibration.dependentColumn(order[k]);
        }
        int chosen =
                stepOf[order[k]] < 0 && Math.abs(work[order[k]]) >= THRESHOLD * Math.abs(work[best]) ? order[k] : best;
        pivots[k] = work[chosen];
        pivotRow[k] = chosen;
        upperRows[k] =
                Arrays.stream(pattern, 0, size).filter(i -> stepOf[i] >= 0).toArray();
        upperValues[k] = Arrays.stream(upperRows[k]).mapToDouble(i -> work[i]).toArray();
        stepOf[chosen] = k;
        lowerRows[k] =
                Arrays.stream(pattern, 0, size).filter(i -> stepOf[i] < 0).toArray();
        lowerValues[k] = Arrays.stream(lowerRows[k])
                .mapToDouble(i -> work[i] / pivots[k])
                .toArray();
        for (int m = 0; m < size; m++) {
            work[pattern[m]] = 0;
        }
        for (int row : upperRows[k]) {
            prune(stepOf[row], chosen);
        }
    }

    /** If an earlier column holds the new pivot row, the new column leads to all its rows that are not yet pivots. */
    private void prune(int step, int newPivot) {
        int[] rows = lowerRows[step];
        if (searched[step] >= 0 || Arrays.stream(rows).noneMatch(i -> i == newPivot)) {
            return;
        }
        double[] values = lowerValues[step];
        int kept = 0;
        for (int e = 0; e < rows.length; e++) {
            if (stepOf[rows[e]] >= 0) {
                int row = rows[e];
                double value = values[e];
                rows[e] = rows[kept];
                values[e] = values[kept];
                rows[kept] = row;
                values[kept++] = value;
            }
        }
        searched[step] = kept;
    }

    @Override
    public void apply(double[] r, double[] z) {
        Vectors.multiply(work, r, scales.rows());
        for (int k = 0; k < n; k++) {
            subtract(lowerRows[k], lowerValues[k], work[pivotRow[k]]);
        }
        for (int k = n - 1; k >= 0; k--) {
            double value = work[pivotRow[k]] / pivots[k];
            subtract(upperRows[k], upperValues[k], value);
            z[order[k]] = value * scales.columns()[order[k]];
        }
    }

    /** A depth-first search through L for the rows that a column fills, each found after those that it updates. */
    private final class Search {
        final int[] found = new int[n];
        final int[] visited = new int[n];
        final int[] path = new int[n];
        final int[] resume = new int[n];
        int size;

        void from(int root, int stamp) {
            int depth = visited[root] == stamp ? -1 : 0;
            path[0] = root;
            resume[0] = 0;
            visited[root] = stamp;
            while (depth >= 0) {
                int step = stepOf[path[depth]];
                int children = step < 0 ? 0 : searched[step] >= 0 ? searched[step] : lowerRows[step].length;
                if (resume[depth] == children) {
                    found[size++] = path[depth--];
                    continue;
                }
                int child = lowerRows[step][resume[depth]++];
                if (visited[child] != stamp) {
                    visited[child] = stamp;
                    path[++depth] = child;
                    resume[depth] = 0;
                }
            }
        }
    }
}
