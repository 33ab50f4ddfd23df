package dev.residuum.core.linear.multigrid;

import dev.residuum.core.kernel.Kernels;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Linear or cubic interpolation along one axis, and its transpose. Only unknowns take part, so a cubic extrapolates
 * next to a Dirichlet end, where the vectors hold zero and not the boundary value.
 */
final class AxisTransfer {
    /** The fine index of each coarse node. */
    final int[] kept;
    /** For each fine node, the first coarse node that it reads, and the weights from there on. */
    final int[] first;

    final double[][] weights;
    private final boolean cubic;
    /** Coarse nodes from 3 up to this one lie on the even fine nodes, with the usual weights around them. */
    private final int regularEnd;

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
            double place = places[i];
            first[i] = Math.max(from, low);
            weights[i] = IntStream.range(first[i], Math.min(from + width, high))
                    .mapToDouble(c -> IntStream.range(from, from + width)
                            .filter(other -> other != c)
                            .mapToDouble(
                                    other -> (place - places[kept[other]]) / (places[kept[c]] - places[kept[other]]))
                            .reduce(1, (a, b) -> a * b))
                    .toArray();
        }
        regularEnd = kept.length < n ? Math.max(3, kept.length - 4) : 3;
    }

    /** The even nodes and the last, avoiding a last interval that is less than half of the others. */
    static int[] everyOther(double[] places) {
        int last = places.length - 1;
        boolean merge = last % 2 == 1 && places[last] - places[last - 1] < places[1] - places[0];
        return IntStream.rangeClosed(0, last)
                .filter(i -> i == last || (i % 2 == 0 && !(merge && i == last - 1)))
                .toArray();
    }

    /** x += P coarse, along a row that starts at an index. */
    void interpolate(double[] coarse, double[] x, int at) {
        if (cubic) {
            for (int c = 3; c < regularEnd; c++) {
                x[at + 2 * c] += coarse[c];
                x[at + 2 * c + 1] += 0.5625 * (coarse[c] + coarse[c + 1]) - 0.0625 * (coarse[c - 1] + coarse[c + 2]);
            }
        } else {
            Kernels.BEST.interpolate(coarse, x, at, 3, regularEnd);
        }
        for (int i = 0; i < first.length; i = i == 5 ? 2 * regularEnd : i + 1) {
            for (int m = 0; m < weights[i].length; m++) {
                x[at + i] += weights[i][m] * coarse[first[i] + m];
            }
        }
    }

    /** coarse = Pᵀ fine, for linear weights. */
    void restrict(double[] fine, double[] coarse) {
        Arrays.fill(coarse, 0, Math.min(4, coarse.length), 0);
        Arrays.fill(coarse, Math.min(regularEnd, coarse.length), coarse.length, 0);
        if (regularEnd > 3) {
            Kernels.BEST.restrict(fine, coarse, 4, regularEnd);
            coarse[3] = fine[6] + 0.5 * fine[7];
            coarse[regularEnd] = 0.5 * fine[2 * regularEnd - 1];
        }
        for (int i = 0; i < first.length; i = i == 5 ? 2 * regularEnd : i + 1) {
            for (int m = 0; m < weights[i].length; m++) {
                coarse[first[i] + m] += weights[i][m] * fine[i];
            }
        }
    }
}
