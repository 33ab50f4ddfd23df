package dev.residuum.core.linear.multigrid;

import dev.residuum.core.kernel.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/**
 * Linear or cubic interpolation along one axis, and its transpose. Only unknowns take part, so a cubic extrapolates
 * next to a Dirichlet end, where the vectors hold zero and not the boundary value.
 */
final class AxisTransfer {
    private static final double[] LINEAR = {0.5, 0.5};
    private static final double[] CUBIC = {-0.0625, 0.5625, 0.5625, -0.0625};

    /** The fine index of each coarse node. */
    final int[] kept;
    /** For each fine node, the first coarse node that it reads, and the weights from there on. */
    final int[] first;

    final double[][] weights;
    private final boolean cubic;
    /** The coarse nodes from here up to {@link #regularEnd} lie on even fine nodes, and the next fine node has the usual weights. */
    private final int regularFrom;

    private final int regularEnd;
    /** The weights that the kernels leave out, each way. */
    private final Link[] interpolated;

    private final Link[] restricted;

    /** A weight between a place in a split row and a coarse node. */
    private record Link(int place, int coarse, double weight) {}

    /** The nodes are at the given places, in any unit. */
    AxisTransfer(double[] places, int[] kept, boolean fixedLow, boolean fixedHigh, boolean cubic) {
        this.kept = kept;
        this.cubic = cubic;
        int n = places.length;
        first = new int[n];
        weights = new double[n][0];
        int low = fixedLow ? 1 : 0;
        int high = kept.length - (fixedHigh ? 1 : 0);
        for (int i = low, left = 0; i < n - (fixedHigh ? 1 : 0); i++) {
            while (left + 1 < kept.length && kept[left + 1] <= i) {
                left++;
            }
            int width = kept[left] == i ? 1 : cubic ? Math.min(4, high - low) : 2;
            int from = kept[left] != i && cubic ? Math.max(low, Math.min(left - 1, high - width)) : left;

            first[i] = Math.max(from, low);
            weights[i] = new double[Math.max(0, Math.min(from + width, high) - first[i])];
            for (int m = 0, c = first[i]; m < weights[i].length; m++, c++) {
                double lagrange = 1;
                for (int other = from; other < from + width; other++) {
                    lagrange *= other == c
                            ? 1
                            : (places[i] - places[kept[other]]) / (places[kept[c]] - places[kept[other]]);
                }
                weights[i][m] = lagrange;
            }
        }
        regularFrom = cubic ? 2 : 1;
        int end = regularFrom;
        while (isRegular(end)) {
            end++;
        }
        regularEnd = end;
        interpolated = links((i, c) -> i / 2 < regularFrom || i / 2 >= regularEnd);
        restricted = links((i, c) -> c <= regularFrom || c >= regularEnd);
    }

    private boolean isRegular(int c) {
        double[] usual = cubic ? CUBIC : LINEAR;
        int odd = 2 * c + 1;
        if (odd >= first.length
                || kept[c] != 2 * c
                || first[odd] != c + 1 - usual.length / 2
                || weights[odd].length != usual.length) {
            return false;
        }
        for (int m = 0; m < usual.length; m++) {
            if (Math.abs(weights[odd][m] - usual[m]) > 1e-14) {
                return false;
            }
        }
        return true;
    }

    private Link[] links(BiPredicate<Integer, Integer> wanted) {
        List<Link> links = new ArrayList<>();
        for (int i = 0; i < first.length; i++) {
            for (int m = 0; m < weights[i].length; m++) {
                if (wanted.test(i, first[i] + m)) {
                    links.add(new Link(SplitRows.place(i, first.length), first[i] + m, weights[i][m]));
                }
            }
        }
        return links.toArray(Link[]::new);
    }

    /** The even nodes and the last, avoiding a last interval that is less than half of the others. */
    static int[] everyOther(double[] places) {
        int last = places.length - 1;
        boolean merge = last % 2 == 1 && places[last] - places[last - 1] < places[1] - places[0];
        return IntStream.rangeClosed(0, last)
                .filter(i -> i == last || (i % 2 == 0 && !(merge && i == last - 1)))
                .toArray();
    }

    /** x += P coarse, along a row that starts at an index and is split as in {@link SplitRows}. */
    void interpolate(double[] coarse, double[] x, int at) {
        int oddAt = at + SplitRows.place(1, first.length);
        if (cubic) {
            int n = regularEnd - regularFrom;
            Kernels.BEST.add(x, at + regularFrom, 1, coarse, regularFrom, n);
            for (int m = 0; m < CUBIC.length; m++) {
                Kernels.BEST.add(x, oddAt + regularFrom, CUBIC[m], coarse, regularFrom + m - 1, n);
            }
        } else {
            Kernels.BEST.interpolate(coarse, x, at, oddAt, regularFrom, regularEnd);
        }
        for (Link link : interpolated) {
            x[at + link.place] += link.weight * coarse[link.coarse];
        }
    }

    /** coarse = Pᵀ fine, for linear weights and a split row. */
    void restrict(double[] fine, double[] coarse) {
        Arrays.fill(coarse, 0, regularFrom + 1, 0);
        Arrays.fill(coarse, regularEnd, coarse.length, 0);
        Kernels.BEST.restrict(fine, SplitRows.place(1, first.length), coarse, regularFrom + 1, regularEnd);
        for (Link link : restricted) {
            coarse[link.coarse] += link.weight * fine[link.place];
        }
    }
}
