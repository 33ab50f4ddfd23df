package dev.residuum.core.linear.sparse;

import dev.residuum.core.linear.SparseBuilder;
import dev.residuum.core.linear.SparseMatrix;
import java.util.Arrays;

/**
 * The "extended+i" interpolation of De Sterck, Falgout, Nolting and Yang (2008): a fine point takes its value from the coarse points
 * that it or its strong fine neighbours depend on. The largest weights are kept, scaled to the same sum. For one thread.
 */
final class ExtendedInterpolation implements SparseBuilder.Rows {
    private static final int MOST_WEIGHTS = 4;

    private final StrongCouplings couplings;
    private final int[] start;
    private final int[] column;
    private final double[] value;
    private final int[] coarse;
    /** The strong entries of fine points for coarse ones. */
    private final SparseMatrix toCoarse;

    /** For each point, 1 more than its place among the present row's sources; 0 for all others. */
    private final int[] slot;

    private int[] sources = new int[16];
    private double[] weights = new double[16];
    private int count;

    /** The numbers are those of the points on the coarse level, and negative for fine points. */
    static SparseMatrix of(StrongCouplings couplings, int[] numbers, int count) {
        SparseMatrix matrix = couplings.matrix;
        SparseMatrix toCoarse =
                SparseBuilder.inParallel(numbers.length, numbers.length, matrix.entries() / 2, () -> (i, row) -> {
                    for (int e = matrix.start()[i]; numbers[i] < 0 && e < matrix.start()[i + 1]; e++) {
                        if (numbers[matrix.column()[e]] >= 0 && couplings.strong[e]) {
                            row.add(matrix.column()[e], matrix.value()[e]);
                        }
                    }
                });
        return SparseBuilder.inParallel(
                numbers.length,
                count,
                3L * numbers.length,
                () -> new ExtendedInterpolation(couplings, numbers, toCoarse));
    }

    private ExtendedInterpolation(StrongCouplings couplings, int[] coarse, SparseMatrix toCoarse) {
        this.toCoarse = toCoarse;
        this.couplings = couplings;
        this.coarse = coarse;
        start = couplings.matrix.start();
        column = couplings.matrix.column();
        value = couplings.matrix.value();
        slot = new int[coarse.length];
    }

    @Override
    public void fill(int i, SparseBuilder row) {
        if (coarse[i] >= 0) {
            row.add(coarse[i], 1);
            return;
        }
        count = 0;
        addSources(i);
        for (int e = start[i]; e < start[i + 1]; e++) {
            if (isStrongAndFine(e)) {
                addSources(column[e]);
            }
        }
        double divisor = 0;
        for (int e = start[i]; e < start[i + 1]; e++) {
            if (slot[column[e]] > 0) {
                weights[slot[column[e]] - 1] -= value[e];
            } else {
                divisor += isStrongAndFine(e) ? passOn(i, column[e], value[e]) : value[e];
            }
        }
        for (int s = 0; s < count; s++) {
            slot[sources[s]] = 0;
        }
        truncate(divisor / couplings.diagonal[i] > 1e-3 ? divisor : couplings.diagonal[i], row);
    }

    private boolean isStrongAndFine(int entry) {
        return couplings.strong[entry] && coarse[column[entry]] < 0;
    }

    private void addSources(int point) {
        for (int e = toCoarse.start()[point]; e < toCoarse.start()[point + 1]; e++) {
            int k = toCoarse.column()[e];
            if (slot[k] == 0) {
                if (count == sources.length) {
                    sources = Arrays.copyOf(sources, 2 * count);
                    weights = Arrays.copyOf(weights, 2 * count);
                }
                sources[count] = k;
                weights[count] = 0;
                slot[k] = ++count;
            }
        }
    }

    /** Spreads i's entry for a fine neighbour j over j's strong coarse points and i itself, as j is coupled to them; returns i's share. */
    private double passOn(int i, int j, double entry) {
        int back = couplings.matrix.find(j, i);
        double own = back >= 0 && couplings.pull(j, back) > 0 ? value[back] : 0;
        double total = own;
        for (int e = toCoarse.start()[j]; e < toCoarse.start()[j + 1]; e++) {
            total += toCoarse.value()[e];
        }
        if (total == 0) {
            return entry;
        }
        double share = entry / total;
        for (int e = toCoarse.start()[j]; e < toCoarse.start()[j + 1]; e++) {
            weights[slot[toCoarse.column()[e]] - 1] -= share * toCoarse.value()[e];
        }
        return share * own;
    }

    private void truncate(double divisor, SparseBuilder row) {
        double all = 0;
        for (int s = 0; s < count; s++) {
            all += weights[s];
        }
        int kept = Math.min(count, MOST_WEIGHTS);
        double left = 0;
        for (int s = 0; s < kept; s++) {
            int best = s;
            for (int other = s + 1; count > kept && other < count; other++) {
                best = Math.abs(weights[other]) > Math.abs(weights[best]) ? other : best;
            }
            int source = sources[best];
            double weight = weights[best];
            sources[best] = sources[s];
            weights[best] = weights[s];
            sources[s] = source;
            weights[s] = weight;
            left += weight;
        }
        double scale = (left == 0 ? 1 : all / left) / divisor;
        for (int s = 0; s < kept; s++) {
            row.add(coarse[sources[s]], scale * weights[s]);
        }
    }
}
