package dev.residuum.core.linear;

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
        double sum = 0;
        for (int e = start[i]; e < start[i + 1]; e++) {
            sum += value[e] * x[column[e]];
        }
        return sum;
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
        return IntStream.range(0, size()).mapToDouble(i -> get(i, i)).toArray();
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
        return of(columns, size(), entries -> forEach((i, j, a) -> entries.accept(j, i, a)));
    }

    public SparseMatrix times(SparseMatrix right) {
        SparseBuilder product = new SparseBuilder(size(), right.columns, Math.max(entries(), right.entries()));
        for (int i = 0; i < size(); i++) {
            for (int e = start[i]; e < start[i + 1]; e++) {
                product.addRow(right, column[e], value[e]);
            }
            product.endRow();
        }
        return product.build(new BitSet());
    }

    public boolean isSymmetric() {
        return IntStream.range(0, size())
                .allMatch(i -> IntStream.range(start[i], start[i + 1])
                        .allMatch(e -> Math.abs(value[e] - get(column[e], i)) <= 1e-13 * Math.abs(value[e])));
    }

    /** Whether all entries lie on the three middle diagonals or in the two far corners. */
    public boolean isTridiagonal() {
        return IntStream.range(0, size())
                .allMatch(i -> IntStream.range(start[i], start[i + 1])
                        .allMatch(e -> Math.abs(column[e] - i) <= 1 || Math.abs(column[e] - i) == size() - 1));
    }
}
