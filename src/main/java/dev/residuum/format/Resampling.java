package dev.residuum.format;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.PointProgram;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.kernel.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Interpolates data with coordinates linearly to the nodes of a grid. */
final class Resampling {
    /** What becomes of a node that has a missing sample among those around it. */
    enum Gaps {
        /** It is missing if they hold half of its weight, which puts a coast midway between two samples. */
        NEAREST,
        /** It is missing, unless those samples lie outside the domain. */
        SPREAD,
        /** It takes its value from the others. */
        FILLED
    }

    /** For each node of a grid axis: the sample before it, the one after, and the weight of that. */
    private record Weights(int[] before, int[] after, double[] share, double[] places, int stride) {}

    private static final double ON_A_SAMPLE = 1e-9;

    private Resampling() {}

    static double[] onto(Grid grid, Variable data, Gaps gaps) {
        List<Coordinate> coordinates = data.coordinates();
        int[] axes = IntStream.range(0, coordinates.size())
                .map(c -> coordinates.size() == grid.dimensions()
                        ? c
                        : coordinates.get(c).axis())
                .toArray();
        if (Arrays.stream(axes).anyMatch(axis -> axis < 0 || axis >= grid.dimensions())
                || Arrays.stream(axes).distinct().count() < axes.length) {
            throw new FormatException("The data run along "
                    + Names.shorten(coordinates.stream().map(Coordinate::name).collect(Collectors.joining(", ")))
                    + ", and the grid along " + String.join(", ", Grid.AXIS_NAMES.subList(0, grid.dimensions()))
                    + (axes.length == 1
                            ? ". Make the profile a parameter, {\"table\": {\"dataset\": ID}}, and call it as k(x) or k(t)."
                            : ". Cut out a slice that matches the grid."));
        }
        if (axes.length == 1
                && coordinates.get(0).axis() == Coordinate.TIME
                && coordinates.get(0).name().toLowerCase(Locale.ROOT).startsWith("t")) {
            throw new FormatException(
                    "The data run along '" + Names.shorten(coordinates.get(0).name())
                            + "', which is no place. Make them a parameter, {\"table\": {\"dataset\": ID}}, and call it as power(t) or k(u).");
        }
        if (grid.nodeCount() > Allowance.MOST_VALUES) {
            throw new FormatException("The grid has " + Names.number(grid.nodeCount(), 4)
                    + " nodes, and this service's heap allows data on " + Allowance.MOST_VALUES
                    + ". Use fewer points.");
        }
        Weights[] weights = new Weights[3];
        Arrays.setAll(
                weights,
                d -> new Weights(
                        new int[grid.axis(d).size()],
                        new int[grid.axis(d).size()],
                        new double[grid.axis(d).size()],
                        new double[0],
                        0));
        for (int c = 0, stride = 1;
                c < axes.length;
                stride *= coordinates.get(c++).places().size()) {
            Axis samples = wrapped(coordinates.get(c).places(), grid.axis(axes[c]));
            if (!covers(samples, grid.axis(axes[c]))) {
                throw beyond(grid, coordinates, axes);
            }
            weights[axes[c]] = weights(samples, grid.axis(axes[c]), stride);
        }
        double[] values = new double[(int) grid.nodeCount()];
        Parallel.range(values.length, 20, (from, to) -> {
            PointProgram inside = new PointProgram(List.of(Objects.requireNonNullElse(grid.inside(), Expr.ONE)));
            int[] index = new int[3];
            for (int node = from; node < to; node++) {
                index[0] = node % grid.axis(0).size();
                index[1] = node / grid.axis(0).size() % grid.axis(1).size();
                index[2] = node / grid.axis(0).size() / grid.axis(1).size();
                values[node] = at(grid, index, weights, data.array().values(), gaps, inside);
            }
        });
        return values;
    }

    private static double at(
            Grid grid, int[] index, Weights[] weights, double[] samples, Gaps gaps, PointProgram inside) {
        double first = Double.NaN;
        double sum = 0;
        double present = 0;
        for (int corner = 0; corner < 1 << grid.dimensions(); corner++) {
            double weight = 1;
            int sample = 0;
            for (int d = 0; d < grid.dimensions(); d++) {
                double share = weights[d].share[index[d]];
                weight *= (corner >> d & 1) == 0 ? 1 - share : share;
                sample += weights[d].stride * sample(weights[d], index[d], corner >> d);
            }
            if (weight > 0 && !Double.isNaN(samples[sample])) {
                // Differences from the first keep a constant exactly constant.
                first = present == 0 ? samples[sample] : first;
                sum += weight * (samples[sample] - first);
                present += weight;
            } else if (weight > 0 && gaps == Gaps.SPREAD) {
                double[] place = new double[3];
                for (int d = 0; d < 3; d++) {
                    place[d] = weights[d].stride == 0
                            ? grid.axis(d).node(index[d])
                            : weights[d].places[sample(weights[d], index[d], corner >> d)];
                }
                inside.run(place[0], place[1], place[2]);
                if (inside.output(0) != 0 && !Double.isNaN(inside.output(0))) {
                    return Double.NaN;
                }
            }
        }
        return gaps == Gaps.NEAREST && present < 0.5 - ON_A_SAMPLE ? Double.NaN : first + sum / present;
    }

    private static int sample(Weights weights, int node, int side) {
        return (side & 1) == 0 ? weights.before[node] : weights.after[node];
    }

    /** On a periodic axis, samples that stop one spacing short of the period go on with their first. */
    private static Axis wrapped(Axis samples, Axis nodes) {
        double gap = samples.from() + (nodes.to() - nodes.from()) - samples.to();
        double spacing = samples.spacing(samples.intervals() - 1);
        return samples.periodic() || !nodes.periodic() || gap < 0.5 * spacing || gap > 1.5 * spacing
                ? samples
                : Axis.through(
                        DoubleStream.concat(Arrays.stream(samples.nodes()), DoubleStream.of(samples.to() + gap))
                                .toArray(),
                        true);
    }

    /** Coordinates are often stored as floats, or printed with few digits. */
    private static boolean covers(Axis samples, Axis nodes) {
        double spacing = samples.smallestSpacing();
        double slack = Math.max(
                1e-3 * spacing,
                Math.min(0.1 * spacing, 2e-7 * Math.max(Math.abs(samples.from()), Math.abs(samples.to()))));
        return (samples.periodic()
                        && nodes.periodic()
                        && Math.abs(samples.to() - samples.from() - nodes.to() + nodes.from()) <= slack)
                || (nodes.from() >= samples.from() - slack && nodes.node(nodes.size() - 1) <= samples.to() + slack);
    }

    private static FormatException beyond(Grid grid, List<Coordinate> coordinates, int[] axes) {
        BiFunction<Integer, Axis, String> span = (c, axis) -> Grid.AXIS_NAMES.get(axes[c]) + " from "
                + Names.number(axis.from(), 9) + " to " + Names.number(axis.to(), 9);
        return new FormatException(
                "The grid reaches beyond the data. It has "
                        + IntStream.range(0, axes.length)
                                .mapToObj(c -> span.apply(c, grid.axis(axes[c])))
                                .collect(Collectors.joining(" and "))
                        + ", and the data have "
                        + IntStream.range(0, axes.length)
                                .mapToObj(c -> span.apply(c, coordinates.get(c).places()))
                                .collect(Collectors.joining(" and "))
                        + ". Shrink the grid or, if the data are in other units, say where they lie with \"x\": {\"from\": …, \"to\": …}.");
    }

    private static Weights weights(Axis samples, Axis nodes, int stride) {
        Weights weights = new Weights(
                new int[nodes.size()], new int[nodes.size()], new double[nodes.size()], samples.nodes(), stride);
        for (int i = 0; i < nodes.size(); i++) {
            double place = samples.confine(nodes.node(i));
            int before = samples.interval(place);
            double share = (place - samples.node(before)) / samples.spacing(before);
            weights.before[i] = before;
            weights.after[i] = (before + 1) % samples.size();
            weights.share[i] = share < ON_A_SAMPLE ? 0 : share > 1 - ON_A_SAMPLE ? 1 : share;
        }
        return weights;
    }
}
