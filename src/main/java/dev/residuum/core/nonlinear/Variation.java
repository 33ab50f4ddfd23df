package dev.residuum.core.nonlinear;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Judge;
import java.util.BitSet;

/** The fields of a state without their levels, which no residual should be measured against. */
final class Variation {
    /** The least and the greatest of some values. */
    record Extent(double least, double greatest) {
        double range() {
            return greatest - least;
        }

        double size() {
            return Math.max(-least, greatest);
        }
    }

    private Variation() {}

    /** The extent of so many values from an index on, but for the skipped ones; zero if there are none. */
    static Extent extent(double[] values, int from, int count, BitSet skipped) {
        double least = Double.POSITIVE_INFINITY;
        double greatest = Double.NEGATIVE_INFINITY;
        for (int start = from, end; start < from + count; start = end + 1) {
            end = skipped.nextSetBit(start);
            end = end < 0 ? from + count : Math.min(end, from + count);
            for (int i = start; i < end; i++) {
                least = values[i] < least ? values[i] : least;
                greatest = values[i] > greatest ? values[i] : greatest;
            }
        }
        return least <= greatest ? new Extent(least, greatest) : new Extent(0, 0);
    }

    /** The unknowns of each field less its value nearest to zero, if they lie further from zero than from each other. */
    static double[] of(double[] u, Judge judge) {
        BitSet fixed = judge.matrix().fixed();
        int nodes = u.length / judge.fields();
        double[] variation = u.clone();
        for (int from = 0; from < u.length; from += nodes) {
            Extent values = extent(u, from, nodes, fixed);
            double level = values.least > values.range()
                    ? values.least
                    : -values.greatest > values.range() ? values.greatest : 0;
            for (int i = from; level != 0 && i < from + nodes; i++) {
                variation[i] -= level;
            }
        }
        Vectors.clear(variation, fixed);
        return variation;
    }
}
