package dev.residuum.format;

import dev.residuum.core.formula.Names;
import dev.residuum.core.grid.Axis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One array of a dataset, indexed [snapshot][z][y][x] with rising coordinates. A missing value is NaN.
 *
 * @param coordinates the fastest index first; none if the file does not say where the values lie
 * @param timed whether the slowest index counts snapshots
 */
record Variable(String name, NumberArray array, List<Coordinate> coordinates, boolean timed) {
    /** One index of an array as a file has it; its places may rise, fall, or be unknown. */
    record Dimension(String name, int axis, int length, double @Nullable [] places) {
        static Dimension of(String name, int axis, double[] places) {
            return new Dimension(name, axis, places.length, places);
        }
    }

    static Variable bare(String name, NumberArray array) {
        return new Variable(name, array, List.of(), false);
    }

    /** Brings a file's array into our order. Its dimensions are listed slowest first, and those of length 1 are dropped. */
    static Variable arranged(String name, List<Dimension> given, double[] values) {
        List<Dimension> dimensions =
                given.stream().filter(dimension -> dimension.length != 1).toList();
        int rank = dimensions.size();
        boolean named = dimensions.stream()
                        .mapToInt(Dimension::axis)
                        .filter(axis -> axis >= 0)
                        .distinct()
                        .count()
                == rank;
        boolean swapped = rank == 2
                && (dimensions.get(0).axis == 0 || dimensions.get(1).axis == 1)
                && dimensions.get(0).axis != Coordinate.TIME;
        List<Integer> order = IntStream.range(0, rank)
                .boxed()
                .sorted(Comparator.comparingInt(d -> named || dimensions.get(d).axis == Coordinate.TIME
                        ? -dimensions.get(d).axis
                        : swapped ? 1 - d : d))
                .toList();
        boolean timed = rank > 1 && dimensions.get(order.get(0)).axis == Coordinate.TIME;
        int[] shape = new int[rank];
        int[] strides = new int[rank];
        int start = 0;
        List<Coordinate> coordinates = new ArrayList<>();
        for (int k = rank - 1; k >= 0; k--) {
            Dimension dimension = dimensions.get(order.get(k));
            double[] places = dimension.places;
            shape[k] = dimension.length;
            strides[k] = dimensions.subList(order.get(k) + 1, rank).stream()
                    .mapToInt(Dimension::length)
                    .reduce(1, (a, b) -> a * b);
            if (places == null || (timed && k == 0)) {
                continue;
            }
            if (!Coordinate.isMonotone(places)) {
                throw new FormatException(
                        "The coordinate '" + Names.shorten(dimension.name)
                                + "' neither rises nor falls throughout. Sort the data along it; a longitude must not wrap around.");
            }
            if (places[1] < places[0]) {
                start += strides[k] * (shape[k] - 1);
                strides[k] = -strides[k];
            }
            coordinates.add(new Coordinate(
                    dimension.name,
                    dimension.axis,
                    Axis.through(Arrays.stream(places).sorted().toArray(), false)));
        }
        return new Variable(
                name,
                new NumberArray(shape, gathered(values, shape, strides, start)),
                coordinates.size() == rank - (timed ? 1 : 0) ? coordinates : List.of(),
                timed);
    }

    private static double[] gathered(double[] values, int[] shape, int[] strides, int start) {
        double[] out = new double[values.length];
        int[] index = new int[shape.length];
        for (int to = 0, from = start; to < out.length; to++) {
            out[to] = values[from];
            for (int k = shape.length - 1; k >= 0; k--) {
                from += strides[k];
                if (++index[k] < shape[k]) {
                    break;
                }
                index[k] = 0;
                from -= strides[k] * shape[k];
            }
        }
        return out;
    }

    Variable named(String other) {
        return new Variable(other, array, coordinates, timed);
    }

    /** One of its snapshots; a negative index counts from the end. */
    Variable snapshot(int index) {
        int count = timed ? array.shape()[0] : 1;
        if (index >= count || index < -count) {
            throw new FormatException(
                    "There is no snapshot " + index + ": the data have " + count + ", counted from 0.");
        }
        int length = array.values().length / count;
        int from = Math.floorMod(index, count) * length;
        return !timed
                ? this
                : new Variable(
                        name,
                        new NumberArray(
                                Arrays.copyOfRange(array.shape(), 1, array.shape().length),
                                Arrays.copyOfRange(array.values(), from, from + length)),
                        coordinates,
                        false);
    }
}
