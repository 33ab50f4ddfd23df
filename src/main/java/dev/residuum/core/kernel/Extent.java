package dev.residuum.core.kernel;

import java.util.Arrays;
import java.util.BitSet;

/** The least and the greatest of some values; both NaN if any value is. */
public record Extent(double min, double max) {
    public static final Extent EMPTY = new Extent(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

    /** Of n values from an index on, but for those whose distance from it is marked. */
    public static Extent of(double[] values, int start, int n, BitSet skipped) {
        int pieces = Parallel.pieces(n, 1);
        Extent[] parts = new Extent[pieces];
        Parallel.each(pieces, piece -> {
            double[] ends = {EMPTY.min, EMPTY.max};
            int end = Parallel.start(piece + 1, pieces, n);
            for (int from = skipped.nextClearBit(Parallel.start(piece, pieces, n)), to;
                    from < end;
                    from = skipped.nextClearBit(to)) {
                int next = skipped.nextSetBit(from);
                to = next < 0 ? end : Math.min(next, end);
                Kernels.BEST.extend(ends, values, start + from, start + to);
            }
            parts[piece] = new Extent(ends[0], ends[1]);
        });
        return Arrays.stream(parts).reduce(EMPTY, Extent::union);
    }

    public static Extent of(double[] values) {
        return of(values, 0, values.length, new BitSet());
    }

    public Extent union(Extent other) {
        return new Extent(Math.min(min, other.min), Math.max(max, other.max));
    }

    public double range() {
        return Math.max(0, max - min);
    }

    /** The greatest magnitude. */
    public double size() {
        return Math.max(0, Math.max(-min, max));
    }
}
