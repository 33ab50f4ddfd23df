package dev.residuum.core.linear;

import dev.residuum.core.kernel.Checkpoint;
import java.util.Arrays;
import java.util.BitSet;

/** Collects a sparse matrix a row at a time, adding up repeated entries and dropping zeros. */
public final class SparseBuilder {
    private final int[] start;
    private final double[] sums;
    private final boolean[] present;
    private int[] column;
    private double[] value;
    private int rows;
    private int count;

    public SparseBuilder(int rows, int columns, int expectedEntries) {
        start = new int[rows + 1];
        sums = new double[columns];
        present = new boolean[columns];
        column = new int[expectedEntries + 16];
        value = new double[expectedEntries + 16];
    }

    public void add(int j, double amount) {
        if (!present[j]) {
            if (count == column.length) {
                column = Arrays.copyOf(column, Math.addExact(count, count / 2));
                value = Arrays.copyOf(value, column.length);
            }
            present[j] = true;
            column[count++] = j;
        }
        sums[j] += amount;
    }

    /** Adds a multiple of another matrix's row. */
    public void addRow(SparseMatrix source, int row, double scale) {
        for (int e = source.start()[row]; e < source.start()[row + 1]; e++) {
            add(source.column()[e], scale * source.value()[e]);
        }
    }

    public void endRow() {
        int kept = start[rows];
        Arrays.sort(column, kept, count);
        for (int e = kept; e < count; e++) {
            int j = column[e];
            if (sums[j] != 0) {
                column[kept] = j;
                value[kept++] = sums[j];
            }
            sums[j] = 0;
            present[j] = false;
        }
        count = kept;
        start[++rows] = count;
        if (rows % 1024 == 0) {
            Checkpoint.pass();
        }
    }

    public SparseMatrix build(BitSet fixed) {
        return new SparseMatrix(sums.length, start, column, value, fixed);
    }
}
