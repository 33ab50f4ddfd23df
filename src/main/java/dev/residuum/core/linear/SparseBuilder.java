package dev.residuum.core.linear;

import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Parallel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/** Collects a sparse matrix a row at a time, adding up repeated entries and dropping zeros. */
public final class SparseBuilder {
    private static final int SHORT_ROW = 64;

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
        int[] columns = source.column();
        double[] values = source.value();
        for (int e = source.start()[row], end = source.start()[row + 1]; e < end; e++) {
            add(columns[e], scale * values[e]);
        }
    }

    /** Adds the present row, times a matrix, to another builder's, and starts it afresh. */
    void moveTimes(SparseMatrix right, SparseBuilder target) {
        for (int e = start[rows]; e < count; e++) {
            int j = column[e];
            target.addRow(right, j, sums[j]);
            sums[j] = 0;
            present[j] = false;
        }
        count = start[rows];
    }

    /** Most rows are short, and nearly in order. */
    private void sortRow(int from) {
        if (count - from > SHORT_ROW) {
            Arrays.sort(column, from, count);
            return;
        }
        int[] columns = column;
        for (int e = from + 1; e < count; e++) {
            int j = columns[e];
            int at = e;
            for (; at > from && columns[at - 1] > j; at--) {
                columns[at] = columns[at - 1];
            }
            columns[at] = j;
        }
    }

    public void endRow() {
        int kept = start[rows];
        sortRow(kept);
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

    /** Adds the entries of one row. */
    public interface Rows {
        void fill(int i, SparseBuilder row);
    }

    /** A matrix whose rows are made on all cores; each thread gets a source of its own. */
    public static SparseMatrix inParallel(int rows, int columns, long expectedEntries, Supplier<Rows> sources) {
        int pieces = Math.min(Parallel.THREADS, Parallel.pieces(rows, 1 + expectedEntries / Math.max(1, rows)));
        SparseBuilder[] parts = new SparseBuilder[pieces];
        AtomicBoolean stopped = new AtomicBoolean();
        Parallel.each(pieces, piece -> {
            int from = Parallel.start(piece, pieces, rows);
            int to = Parallel.start(piece + 1, pieces, rows);
            SparseBuilder part = new SparseBuilder(to - from, columns, Math.toIntExact(expectedEntries / pieces));
            Rows source = sources.get();
            try {
                for (int i = from; i < to && !stopped.get(); i++) {
                    source.fill(i, part);
                    part.endRow();
                }
            } catch (RuntimeException | Error fault) {
                stopped.set(true);
                throw fault;
            }
            parts[piece] = part;
        });
        return joined(parts, rows, columns);
    }

    private static SparseMatrix joined(SparseBuilder[] parts, int rows, int columns) {
        int[] before = new int[parts.length + 1];
        for (int p = 0; p < parts.length; p++) {
            before[p + 1] = Math.addExact(before[p], parts[p].count);
        }
        int entries = before[parts.length];
        SparseMatrix whole =
                new SparseMatrix(columns, new int[rows + 1], new int[entries], new double[entries], new BitSet());
        Parallel.each(parts.length, p -> {
            System.arraycopy(parts[p].column, 0, whole.column(), before[p], parts[p].count);
            System.arraycopy(parts[p].value, 0, whole.value(), before[p], parts[p].count);
            for (int i = 1, first = Parallel.start(p, parts.length, rows); i <= parts[p].rows; i++) {
                whole.start()[first + i] = before[p] + parts[p].start[i];
            }
        });
        return whole;
    }

    public SparseMatrix build(BitSet fixed) {
        return new SparseMatrix(sums.length, start, column, value, fixed);
    }
}
