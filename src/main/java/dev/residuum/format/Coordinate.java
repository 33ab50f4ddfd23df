package dev.residuum.format;

import dev.residuum.core.grid.Axis;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * The places of a file's samples along one direction.
 *
 * @param axis 0, 1 or 2 for x, y or z; else {@link #TIME} or {@link #UNNAMED}
 */
record Coordinate(String name, int axis, Axis places) {
    static final int TIME = 3;
    static final int UNNAMED = -1;
    private static final List<List<String>> NAMES = List.of(
            List.of("x", "r", "radius", "lon", "long", "longitude", "easting", "east", "xc"),
            List.of("y", "lat", "latitude", "northing", "north", "yc"),
            List.of("z", "depth", "height", "altitude", "level", "lev", "zc"),
            List.of("t", "time", "times"));

    /** The direction that a name stands for; a unit may follow it, as in "x (m)" or "time_s". */
    static int axisOf(String name) {
        String word = name.strip()
                .toLowerCase(Locale.ROOT)
                .replaceFirst("(?s)(\\s*+[(\\[/].*|[ _](in )?([kcmuµn]?m|m?s|h|deg|degrees|coord\\w*))$", "");
        return IntStream.range(0, NAMES.size())
                .filter(axis -> NAMES.get(axis).contains(word))
                .findFirst()
                .orElse(UNNAMED);
    }

    /** Whether there are two or more places, which rise or fall throughout. */
    static boolean isMonotone(double[] places) {
        return places.length > 1
                && Arrays.stream(places).allMatch(Double::isFinite)
                && IntStream.range(1, places.length)
                        .allMatch(i -> (places[i] - places[i - 1]) * Math.signum(places[1] - places[0]) > 0);
    }

    static double[] evenly(double first, double step, int count) {
        return IntStream.range(0, count).mapToDouble(i -> first + i * step).toArray();
    }

    double first() {
        return places.node(0);
    }

    double last() {
        return places.node(places.intervals());
    }
}
