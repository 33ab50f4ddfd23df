package dev.residuum.core.plan.accuracy;

import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Parallel;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Takes a field to the nodes of a coarser grid, by polynomials whose error is far below that of any scheme. */
final class Restriction {
    private static final int POINTS = 6;

    private Restriction() {}

    /** A node that does not lie between two with values has none. */
    static double[] of(double[] values, Grid from, Grid to) {
        Shape shape = from.shape();
        for (int axis = from.dimensions() - 1; axis >= 0; axis--) {
            values = along(values, shape, axis, from.axis(axis), to.axis(axis));
            shape = shape.resized(axis, to.axis(axis).size());
        }
        return values;
    }

    private static double[] along(double[] values, Shape shape, int axis, Axis fine, Axis coarse) {
        int stride = shape.stride(axis);
        int lines = shape.nodes() / fine.size() / stride;
        int[] before = new int[coarse.size()];
        double[][] weights = new double[coarse.size()][];
        for (int j = 0; j < before.length; j++) {
            double place = coarse.node(j);
            int i = fine.interval(place);
            double part = (place - fine.node(i)) / fine.spacing(i);
            before[j] = part > 1 - 1e-7 ? (i + 1) % fine.size() : i;
            weights[j] =
                    part < 1e-7 || part > 1 - 1e-7 ? new double[0] : lagrange(fine, i - POINTS / 2 + 1, POINTS, place);
        }
        double[] out = new double[lines * coarse.size() * stride];
        int span = fine.size() * stride;
        Parallel.range(lines * before.length, stride, (from, to) -> {
            int j = from % before.length;
            int line = from / before.length * span;
            for (int at = from; at < to; at++, j++) {
                if (j == before.length) {
                    j = 0;
                    line += span;
                }
                if (weights[j].length == 0 && stride == 1) {
                    out[at] = values[line + before[j]];
                    continue;
                }
                if (weights[j].length == 0) {
                    System.arraycopy(values, line + before[j] * stride, out, at * stride, stride);
                    continue;
                }
                for (int k = 0; k < POINTS; k++) {
                    int i = shape.wrap(axis, before[j] - POINTS / 2 + 1 + k);
                    for (int s = 0; s < stride; s++) {
                        out[at * stride + s] += i < 0 ? Double.NaN : weights[j][k] * values[line + i * stride + s];
                    }
                }
                for (int s = 0; s < stride; s++) {
                    int start = line + s;
                    if (Double.isNaN(out[at * stride + s])) {
                        out[at * stride + s] = oneSided(
                                i -> shape.wrap(axis, i) < 0
                                        ? Double.NaN
                                        : values[start + shape.wrap(axis, i) * stride],
                                fine,
                                before[j],
                                coarse.node(j));
                    }
                }
            }
        });
        return out;
    }

    /** Near a side or an edge, from the nearest nodes that have values. */
    private static double oneSided(IntToDoubleFunction value, Axis axis, int before, double place) {
        int low = before;
        int high = before + 1;
        if (Double.isNaN(value.applyAsDouble(low) + value.applyAsDouble(high))) {
            return Double.NaN;
        }
        for (int round = 0; round < POINTS && high - low < POINTS - 2; round++) {
            low -= Double.isNaN(value.applyAsDouble(low - 1)) ? 0 : 1;
            high += Double.isNaN(value.applyAsDouble(high + 1)) ? 0 : 1;
        }
        double[] weights = lagrange(axis, low, high - low + 1, place);
        int first = low;
        return high - low < 2
                ? Double.NaN
                : IntStream.range(0, weights.length)
                        .mapToDouble(k -> weights[k] * value.applyAsDouble(first + k))
                        .sum();
    }

    private static double[] lagrange(Axis axis, int first, int count, double place) {
        double[] nodes = IntStream.range(first, first + count)
                .mapToDouble(i -> axis.node(Math.floorMod(i, axis.size()))
                        + Math.floorDiv(i, axis.size()) * (axis.to() - axis.from()))
                .toArray();
        return IntStream.range(0, count)
                .mapToDouble(k -> IntStream.range(0, count)
                        .filter(m -> m != k)
                        .mapToDouble(m -> (place - nodes[m]) / (nodes[k] - nodes[m]))
                        .reduce(1, (a, b) -> a * b))
                .toArray();
    }
}
