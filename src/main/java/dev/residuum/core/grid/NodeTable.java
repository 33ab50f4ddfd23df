package dev.residuum.core.grid;

import dev.residuum.core.formula.Table;
import dev.residuum.core.kernel.Parallel;

/** Values that a user gave at the nodes of a grid, interpolated between them. */
public record NodeTable(Grid grid, double[] values, boolean inverted) implements Table {
    @Override
    public double at(double x, double y, double z) {
        int node = 0;
        int across = 0;
        double share = 0;
        // Nearly every point that is asked for is a node, or lies between two.
        for (int d = grid.dimensions() - 1; d >= 0 && node >= 0; d--) {
            Axis axis = grid.axis(d);
            double index = axis.isUniform()
                    ? ((d == 0 ? x : d == 1 ? y : z) - axis.from()) / (axis.to() - axis.from()) * axis.intervals()
                    : -1;
            int before = (int) (index + 1e-9);
            boolean between = index - before > 1e-9;
            if (!(index > -1e-9) || before + (between ? 1 : 0) >= axis.size() || (between && across > 0)) {
                node = -1;
            } else {
                node = node * axis.size() + before;
                across = between ? 1 : across * axis.size();
                share = between ? index - before : share;
            }
        }
        if (node >= 0) {
            double low = inverted ? resistance(node) : values[node];
            double high = inverted ? resistance(node + across) : values[node + across];
            return Double.isNaN(low)
                    ? high
                    : Double.isNaN(high) || low == high ? low : (1 - share) * low + share * high;
        }
        return inverted
                ? grid.interpolate(this::resistance, x, y, z)
                : grid.interpolate(corner -> values[corner], x, y, z);
    }

    /** A negative value must not hide in a harmonic mean: as minus infinity it makes the mean's sign negative. */
    private double resistance(int node) {
        return values[node] < 0 ? -1e300 : 1 / values[node];
    }

    /** The slope of the parabola through each node and the two nearest that have values. */
    @Override
    public Table slope(int axis) {
        double[] slopes = new double[values.length];
        Shape shape = grid.shape();
        Parallel.range(slopes.length, 20, (from, to) -> {
            for (int node = from; node < to; node++) {
                int before = next(shape, node, axis, -1);
                int after = next(shape, node, axis, 1);
                int low = before < 0
                        ? node
                        : after < 0 && next(shape, before, axis, -1) >= 0 ? next(shape, before, axis, -1) : before;
                int middle = next(shape, low, axis, 1);
                int high = next(shape, middle, axis, 1);
                if (middle < 0) {
                    slopes[node] = 0 * values[node];
                    continue;
                }
                double first = spacing(shape, low, axis);
                double second = high < 0 ? 0 : spacing(shape, middle, axis);
                double chord = (values[middle] - values[low]) / first;
                double bend = high < 0 ? 0 : ((values[high] - values[middle]) / second - chord) / (first + second);
                slopes[node] = chord
                        + bend * (node == low ? -first : node == middle ? first : first + 2 * second)
                        + 0 * values[node];
            }
        });
        return new NodeTable(grid, slopes, false);
    }

    private int next(Shape shape, int node, int axis, int way) {
        int other = node < 0 ? -1 : shape.neighbour(node, axis, way);
        return other < 0 || Double.isNaN(values[other]) ? -1 : other;
    }

    private double spacing(Shape shape, int node, int axis) {
        return grid.axis(axis).spacing(node / shape.stride(axis) % shape.size(axis));
    }

    @Override
    public Table reciprocal() {
        return new NodeTable(grid, values, !inverted);
    }
}
