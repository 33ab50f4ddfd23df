package dev.residuum.core.linear.sparse;

import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.linear.SparseBuilder;
import dev.residuum.core.linear.SparseMatrix;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Ruge and Stüben's classical coarsening: coarse points and interpolation from the strong entries of a matrix alone. */
public final class RugeStueben {
    private static final double STRONG = 0.25;
    private static final int UNDECIDED = -2;
    private static final int FINE = -1;

    private final SparseMatrix matrix;
    private final double[] diagonal;
    /** Row i holds the entries of the points on which i strongly depends. */
    private final SparseMatrix strong;
    /** A point's number on the coarse level, or a negative state. */
    private final int[] coarse;

    private int count;

    private RugeStueben(SparseMatrix matrix) {
        this.matrix = matrix;
        diagonal = matrix.diagonal();
        double[] strongest = new double[matrix.size()];
        matrix.forEach((i, j, a) -> strongest[i] = Math.max(strongest[i], pull(i, a)));
        strong = SparseMatrix.of(
                matrix.size(),
                matrix.size(),
                entries -> matrix.forEach((i, j, a) -> {
                    if (pull(i, a) > STRONG * strongest[i]) {
                        entries.accept(i, j, a);
                    }
                }));
        coarse = new int[matrix.size()];
        Arrays.setAll(coarse, i -> strongest[i] > 0 ? UNDECIDED : FINE);
    }

    /** The interpolation from the coarse points, of which there may be none. */
    public static SparseMatrix interpolation(SparseMatrix matrix) {
        RugeStueben coarsening = new RugeStueben(matrix);
        coarsening.chooseGreedily();
        coarsening.joinStrongPairs();
        return coarsening.weights();
    }

    /** The size of an entry whose sign is opposite to its diagonal's; negative for the others. */
    private double pull(int row, double entry) {
        return diagonal[row] > 0 ? -entry : entry;
    }

    /** Always takes the point that most others depend on, counting those already fine twice. */
    private void chooseGreedily() {
        SparseMatrix dependents = strong.transposed();
        int[] measure = new int[coarse.length];
        List<Deque<Integer>> buckets = new ArrayList<>();
        int[] top = {0};
        IntConsumer file = i -> {
            while (buckets.size() <= measure[i]) {
                buckets.add(new ArrayDeque<>());
            }
            buckets.get(measure[i]).addLast(i);
            top[0] = Math.max(top[0], measure[i]);
        };
        Arrays.setAll(measure, i -> dependents.start()[i + 1] - dependents.start()[i]);
        IntStream.range(0, coarse.length).forEach(file);
        while (top[0] >= 0) {
            Integer i = buckets.get(top[0]).pollFirst();
            if (i == null) {
                top[0]--;
            } else if (coarse[i] == UNDECIDED && measure[i] == top[0]) {
                Checkpoint.pass();
                coarse[i] = count++;
                columns(dependents, i).filter(j -> coarse[j] == UNDECIDED).forEach(j -> {
                    coarse[j] = FINE;
                    columns(strong, j).filter(k -> coarse[k] == UNDECIDED).forEach(k -> {
                        measure[k]++;
                        file.accept(k);
                    });
                });
            }
        }
    }

    /** Two strongly coupled fine points must share a coarse one; if they do not, the second becomes coarse. */
    private void joinStrongPairs() {
        for (int point = 0; point < coarse.length; point++) {
            int i = point;
            if (coarse[i] == FINE) {
                columns(strong, i).forEach(j -> {
                    if (coarse[j] == FINE
                            && strong.start()[j + 1] > strong.start()[j]
                            && columns(strong, j).noneMatch(k -> interpolates(i, k))) {
                        coarse[j] = count++;
                    }
                });
            }
        }
        count = 0;
        Arrays.setAll(coarse, i -> coarse[i] >= 0 ? count++ : FINE);
    }

    private boolean interpolates(int i, int k) {
        return coarse[k] >= 0 && strong.find(i, k) >= 0;
    }

    private static IntStream columns(SparseMatrix rows, int i) {
        return Arrays.stream(rows.column(), rows.start()[i], rows.start()[i + 1]);
    }

    private SparseMatrix weights() {
        SparseBuilder result = new SparseBuilder(coarse.length, count, 3 * coarse.length);
        double[] divisors = new double[coarse.length];
        for (int i = 0; i < coarse.length; i++) {
            if (coarse[i] >= 0) {
                result.add(coarse[i], 1);
                divisors[i] = 1;
            }
            for (int e = matrix.start()[i]; coarse[i] < 0 && e < matrix.start()[i + 1]; e++) {
                int j = matrix.column()[e];
                if (interpolates(i, j)) {
                    result.add(coarse[j], -matrix.value()[e]);
                } else if (strong.find(i, j) < 0 || !passOn(i, j, matrix.value()[e], result)) {
                    divisors[i] += matrix.value()[e];
                }
            }
            result.endRow();
        }
        SparseMatrix weights = result.build(new BitSet());
        for (int i = 0; i < coarse.length; i++) {
            double divisor = coarse[i] >= 0 || divisors[i] / diagonal[i] > 1e-3 ? divisors[i] : diagonal[i];
            for (int e = weights.start()[i]; e < weights.start()[i + 1]; e++) {
                weights.value()[e] /= divisor;
            }
        }
        return weights;
    }

    /** Spreads i's entry for a fine neighbour j over their common coarse points; false if they have none. */
    private boolean passOn(int i, int j, double entry, SparseBuilder row) {
        double total = 0;
        for (int pass = 0; pass < 2; pass++) {
            for (int e = matrix.start()[j]; e < matrix.start()[j + 1]; e++) {
                double a = matrix.value()[e];
                if (pull(j, a) > 0 && interpolates(i, matrix.column()[e])) {
                    if (pass == 0) {
                        total += a;
                    } else {
                        row.add(coarse[matrix.column()[e]], -entry * a / total);
                    }
                }
            }
        }
        return total != 0;
    }
}
