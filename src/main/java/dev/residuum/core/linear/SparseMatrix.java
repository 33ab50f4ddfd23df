package dev.residuum.core.linear;

import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Parallel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Compressed rows: row i holds the entries from {@code start[i]} up to {@code start[i + 1]}, by increasing column. */
public record SparseMatrix(int columns, int[] start, int[] column, double[] value, BitSet fixed) implements Matrix {

    @Override
    public int size() {
        return start.length - 1;
    }

    public int entries() {
        return start[size()];
    }

    /** Row i of A x. */
    public double product(int i, double[] x) {
        double even = 0;
        double odd = 0;
        int e = start[i];
        // With a long index the compiler does not unroll the loop, which costs more than it saves on rows this short.
        for (long pairs = ((long) start[i + 1] - e) >> 1; pairs > 0; pairs--, e += 2) {
            even += value[e] * x[column[e]];
            odd += value[e + 1] * x[column[e + 1]];
        }
        return e < start[i + 1] ? even + odd + value[e] * x[column[e]] : even + odd;
    }

    @Override
    public void apply(double[] x, double[] y) {
        Parallel.range(size(), 4, (from, to) -> {
            for (int i = from; i < to; i++) {
                y[i] = product(i, x);
            }
        });
    }

    @Override
    public void residual(double[] b, double[] x, double[] residual) {
        Parallel.range(size(), 1 + entries() / Math.max(1, size()), (from, to) -> {
            for (int i = from; i < to; i++) {
                residual[i] = b[i] - product(i, x);
            }
        });
    }

    @Override
    public double residualNorm(double[] b, double[] x) {
        return norm(i -> b[i] - product(i, x));
    }

    @Override
    public double magnitude(double[] x) {
        return norm(i -> {
            double sum = 0;
            for (int e = start[i]; e < start[i + 1]; e++) {
                sum += Math.abs(value[e] * x[column[e]]);
            }
            return sum;
        });
    }

    private double norm(IntToDoubleFunction row) {
        return Math.sqrt(Parallel.sum(size(), 4, (from, to) -> {
            double squares = 0;
            for (int i = from; i < to; i++) {
                double term = row.applyAsDouble(i);
                squares += term * term;
            }
            return squares;
        }));
    }

    /** Where entry (i, j) is stored, or a negative number. */
    public int find(int i, int j) {
        return Arrays.binarySearch(column, start[i], start[i + 1], j);
    }

    public double get(int i, int j) {
        int e = find(i, j);
        return e < 0 ? 0 : value[e];
    }

    @Override
    public double[] diagonal() {
        double[] diagonal = new double[size()];
        Parallel.range(size(), 4, (from, to) -> {
            for (int i = from; i < to; i++) {
                diagonal[i] = get(i, i);
            }
        });
        return diagonal;
    }

    /** The sum of the magnitudes in each row. */
    public double[] rowMagnitudes() {
        double[] sums = new double[size()];
        forEach((i, j, a) -> sums[i] += Math.abs(a));
        return sums;
    }

    @Override
    public SparseMatrix plusDiagonal(double[] extra) {
        SparseBuilder sum = new SparseBuilder(size(), columns, entries());
        for (int i = 0; i < size(); i++) {
            sum.addRow(this, i, 1);
            sum.add(i, fixed.get(i) ? 0 : extra[i]);
            sum.endRow();
        }
        return sum.build(fixed);
    }

    @Override
    public SparseMatrix sparse() {
        return this;
    }

    /** Receives one entry of a matrix. */
    public interface Entries {
        void accept(int row, int column, double value);
    }

    public void forEach(Entries receiver) {
        for (int i = 0; i < size(); i++) {
            for (int e = start[i]; e < start[i + 1]; e++) {
                receiver.accept(i, column[e], value[e]);
            }
        }
    }

    /** The matrix of the entries that the source gives, the same each time it is asked. Repeated entries add up. */
    public static SparseMatrix of(int rows, int columns, Consumer<Entries> source) {
        int[] start = new int[rows + 1];
        source.accept((i, j, a) -> start[i + 1]++);
        Arrays.parallelPrefix(start, Integer::sum);
        int[] next = start.clone();
        SparseMatrix unsorted =
                new SparseMatrix(columns, start, new int[start[rows]], new double[start[rows]], new BitSet());
        source.accept((i, j, a) -> {
            unsorted.column[next[i]] = j;
            unsorted.value[next[i]++] = a;
        });
        SparseBuilder sorted = new SparseBuilder(rows, columns, start[rows]);
        for (int i = 0; i < rows; i++) {
            sorted.addRow(unsorted, i, 1);
            sorted.endRow();
        }
        return sorted.build(new BitSet());
    }

    public SparseMatrix transposed() {
        int[] starts = new int[columns + 1];
        for (int e = 0; e < entries(); e++) {
            starts[column[e] + 1]++;
        }
        for (int j = 0; j < columns; j++) {
            starts[j + 1] += starts[j];
        }
        int[] next = starts.clone();
        int[] rows = new int[entries()];
        double[] values = new double[entries()];
        Checkpoint.pass();
        for (int i = 0; i < size(); i++) {
            for (int e = start[i]; e < start[i + 1]; e++) {
                int at = next[column[e]]++;
                rows[at] = i;
                values[at] = value[e];
            }
        }
        return new SparseMatrix(size(), starts, rows, values, new BitSet());
    }

    SparseMatrix withFixed(BitSet nodes) {
        return new SparseMatrix(columns, start, column, value, nodes);
    }

    public SparseMatrix times(SparseMatrix right) {
        return SparseBuilder.inParallel(
                size(), right.columns, 3L * Math.max(entries(), right.entries()) / 2, () -> (i, row) -> {
                    for (int e = start[i]; e < start[i + 1]; e++) {
                        row.addRow(right, column[e], value[e]);
                    }
                });
    }

    /** This times two more matrices, without storing the product of the first two. */
    public SparseMatrix times(SparseMatrix middle, SparseMatrix right) {
        return SparseBuilder.inParallel(size(), right.columns, 3L * middle.entries() / 2, () -> {
            SparseBuilder partial = new SparseBuilder(1, middle.columns, 0);
            return (i, row) -> {
                for (int e = start[i]; e < start[i + 1]; e++) {
                    partial.addRow(middle, column[e], value[e]);
                }
                partial.moveTimes(right, row);
            };
        });
    }

    public boolean isSymmetric() {
        return 0
                == Parallel.max(size(), 16, (from, to) -> {
                    for (int i = from; i < to; i++) {
                        for (int e = start[i]; e < start[i + 1]; e++) {
                            if (!(Math.abs(value[e] - get(column[e], i)) <= 1e-13 * Math.abs(value[e]))) {
                                return 1;
                            }
                        }
                    }
                    return 0;
                });
    }

    /** Whether all entries lie on the three middle diagonals or in the two far corners. */
    public boolean isTridiagonal() {
        return IntStream.range(0, size())
                .allMatch(i -> IntStream.range(start[i], start[i + 1])
                        .allMatch(e -> Math.abs(column[e] - i) <= 1 || Math.abs(column[e] - i) == size() - 1));
    }
}
