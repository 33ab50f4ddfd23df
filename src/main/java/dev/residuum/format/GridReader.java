package dev.residuum.format;

import dev.residuum.core.formula.Names;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Coordinates;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Side;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads {@code grid}. */
final class GridReader {
    private static final int MOST_POINTS = 1_000_000_000;

    private static final int MOST_OUTLINES = 100;
    private static final Pattern NAME = Pattern.compile("\\p{L}[\\p{L}\\p{N}_ -]{0,39}");

    private GridReader() {}

    /** Whether a hole may be added under a name to so many outlines; if not, its place is told why. */
    static boolean mayNameHole(Place hole, String name, int outlines) {
        String fault = !NAME.matcher(name).matches()
                ? "A hole's name starts with a letter, and has up to 40 letters, digits, spaces, '_' and '-'."
                : name.equals("default")
                                || Arrays.stream(Side.values()).map(Names::of).anyMatch(name::equals)
                        ? "'" + name + "' has a meaning of its own in 'boundary'. Give the hole another name."
                        : outlines >= MOST_OUTLINES
                                ? "There may be " + MOST_OUTLINES
                                        + " outlines. Join holes that share a condition with ||."
                                : "";
        if (!fault.isEmpty()) {
            hole.fault(fault);
        }
        return fault.isEmpty();
    }

    /** How many axes the grid names, which formulas need to know before it can be read. */
    static int dimensions(Place grid) {
        return grid.get("z").isPresent() ? 3 : grid.get("y").isPresent() ? 2 : 1;
    }

    /** The grid without {@code inside}, or null if an axis is wrong. One that is to be refined need not give its points. */
    static @Nullable Grid read(Place grid, Coordinates coordinates, Formulas formulas, boolean refined) {
        int dimensions = dimensions(grid);
        List<Axis> axes = new ArrayList<>();
        for (String name : Grid.AXIS_NAMES.subList(0, dimensions)) {
            Place place = grid.get(name)
                    .required("the axes in the order x, y, z, each like {\"from\": 0, \"to\": 1, \"points\": 65}");
            Axis axis = place.isObject() ? axis(place, formulas, refined ? 128 >> dimensions : 0) : null;
            if (axis != null) {
                axes.add(axis);
            }
        }
        int most = coordinates == Coordinates.SPHERICAL ? 1 : coordinates == Coordinates.CYLINDRICAL ? 2 : 3;
        if (dimensions > most) {
            grid.get("coordinates")
                    .fault("A " + Names.of(coordinates) + " grid has "
                            + (most == 1 ? "only x, the radius." : "x, the radius, and at most y, along the axis."));
        }
        if (axes.size() < dimensions) {
            return null;
        }
        if (coordinates != Coordinates.CARTESIAN
                && (axes.get(0).from() < 0 || axes.get(0).periodic())) {
            grid.get("x").fault("x is a radius here, so it starts at 0 or more and is not periodic.");
        }
        return new Grid(axes, coordinates, null);
    }

    private static @Nullable Axis axis(Place axis, Formulas formulas, int usualIntervals) {
        boolean periodic = axis.get("periodic").flag();
        Axis result = axis.get("nodes").isPresent()
                ? throughNodes(axis, periodic, formulas)
                : even(axis, periodic, formulas, usualIntervals);
        axis.close();
        return result;
    }

    private static @Nullable Axis even(Place axis, boolean periodic, Formulas formulas, int usualIntervals) {
        Double from = formulas.number(axis.get("from").required("where the axis starts"));
        Double to = formulas.number(
                axis.get("to").required("where the axis ends"),
                value -> from == null || value > from,
                "greater than 'from'");
        Integer points = usualIntervals > 0 && !axis.get("points").isPresent()
                ? Integer.valueOf(usualIntervals + (periodic ? 0 : 1))
                : formulas.count(
                        axis.get("points").required("the number of nodes, both ends included"), 3, MOST_POINTS);
        if (from == null || to == null || points == null) {
            return null;
        }
        if (!((to - from) / points > 8 * Math.ulp(Math.max(Math.abs(from), Math.abs(to))))
                || !Double.isFinite((to - from) * points)) {
            axis.fault(
                    "Double precision cannot tell these nodes apart. Shift or rescale the axis, or use fewer points.");
            return null;
        }
        return Axis.uniform(from, to, points, periodic);
    }

    private static @Nullable Axis throughNodes(Place axis, boolean periodic, Formulas formulas) {
        Place place = axis.get("nodes");
        double[] given = place.json() instanceof Json.Numbers numbers
                ? numbers.values()
                : place.items(MOST_POINTS).stream()
                        .mapToDouble(node -> Objects.requireNonNullElse(formulas.number(node), Double.NaN))
                        .toArray();
        Double end = periodic
                ? formulas.number(axis.get("to").required("the place after the last node that is the first again"))
                : null;
        double[] nodes = end == null
                ? given
                : DoubleStream.concat(Arrays.stream(given), DoubleStream.of(end))
                        .toArray();
        int wrong = IntStream.range(0, nodes.length)
                .filter(i -> !Double.isFinite(nodes[i]) || (i > 0 && nodes[i] <= nodes[i - 1]))
                .findFirst()
                .orElse(-1);
        if (given.length < 3 || wrong >= 0 || (periodic && end == null)) {
            if (given.length < 3 || wrong >= 0) {
                place.fault(
                        wrong < 0
                                ? "An axis needs at least 3 nodes."
                                : "The nodes must be numbers that increase, but number " + (wrong + 1) + " is "
                                        + Names.number(nodes[wrong], 12) + ".");
            }
            return null;
        }
        Axis even = Axis.uniform(nodes[0], nodes[nodes.length - 1], given.length, periodic);
        return IntStream.range(0, nodes.length)
                        .allMatch(i -> Math.abs(nodes[i] - even.node(i)) <= 2 * Math.ulp(nodes[i]))
                ? even
                : Axis.through(nodes, periodic);
    }
}
