package dev.residuum.format;

import dev.residuum.core.grid.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds coordinates in a table: in its margins, or in some of its columns with a line for each point. */
final class SheetLayouts {
    /** A lattice of which fewer points than this part are given is taken for scattered points. */
    private static final double LEAST_FILLED = 0.05;

    private static final String VALUE = "value";

    private final Sheet sheet;
    private final Sheet.Reading filled;
    private final List<String> labels;
    private final List<String> warnings = new ArrayList<>();
    private final Allowance allowance = new Allowance(Long.MAX_VALUE);

    private SheetLayouts(Sheet sheet, List<String> labels) {
        this.sheet = sheet;
        this.labels = new ArrayList<>(labels);
        filled = sheet.filled();
    }

    /** @param corner the first cell, if it is text or empty while numbers follow it */
    static Contents of(Sheet sheet, @Nullable String corner, List<String> labels) {
        return new SheetLayouts(sheet, labels).contents(corner);
    }

    private Contents contents(@Nullable String corner) {
        if (corner != null && !sheet.settled()) {
            Variable margins = margins(corner);
            if (margins != null) {
                labels.add("The first row and the first column were taken as coordinates"
                        + (corner.isEmpty() ? ", unless the table fits the grid with them." : "."));
                return contents(List.of(margins), corner.isEmpty());
            }
        }
        List<Variable> declared = byHeader();
        if (!declared.isEmpty()) {
            return contents(declared, false);
        }
        List<Variable> guessed = sheet.settled() || !warnings.isEmpty() ? List.of() : byNumbers();
        if (!guessed.isEmpty()) {
            labels.add("The first " + guessed.get(0).coordinates().size()
                    + " column(s) were taken as coordinates, unless the table fits the grid with them.");
            return contents(guessed, true);
        }
        if (!sheet.withoutCounting(filled).isEmpty()) {
            labels.add(
                    "The first row or column counts, and is taken as a label if the table fits the grid only without it.");
        }
        return contents(List.of(), true);
    }

    private Contents contents(List<Variable> variables, boolean guessed) {
        return new Contents("csv", variables, sheet, guessed, labels, warnings);
    }

    /** x runs along the first row, unless the corner says otherwise, as "x\y" does. */
    private @Nullable Variable margins(String corner) {
        double[] across = Arrays.stream(sheet.row(filled, 0)).skip(1).toArray();
        double[] down = Arrays.stream(sheet.column(filled, 0)).skip(1).toArray();
        if (!Coordinate.isMonotone(across) || !Coordinate.isMonotone(down)) {
            return null;
        }
        int rowsAxis = axisOfCorner(corner) == 0 && (corner.contains("\\") || !corner.contains("/")) ? 0 : 1;
        NumberArray inner = sheet.array(new Sheet.Reading(
                Arrays.copyOfRange(filled.rows(), 1, down.length + 1),
                Arrays.copyOfRange(filled.columns(), 1, across.length + 1)));
        if (rowsAxis == 0 || axisOfCorner(corner) == 0) {
            labels.add("By its corner, the table has " + (rowsAxis == 0 ? "x" : "y")
                    + " down its first column. A corner of y\\x or x\\y names the rows first.");
        }
        return Variable.arranged(
                VALUE,
                List.of(
                        Variable.Dimension.of(Grid.AXIS_NAMES.get(rowsAxis), rowsAxis, down),
                        Variable.Dimension.of(Grid.AXIS_NAMES.get(1 - rowsAxis), 1 - rowsAxis, across)),
                inner.values());
    }

    static int axisOfCorner(String corner) {
        return Coordinate.axisOf(corner.replaceFirst("(?s)[\\\\/].*", ""));
    }

    private String name(int column) {
        int own = filled.columns()[column];
        return own < sheet.header().size() && !sheet.header().get(own).isEmpty()
                ? sheet.header().get(own)
                : column == filled.columns().length - 1 ? VALUE : "column " + (column + 1);
    }

    /** The columns that are named for axes are coordinates, as far as one is left for values. */
    private List<Variable> byHeader() {
        Set<Integer> seen = new HashSet<>(Set.of(Coordinate.UNNAMED));
        List<Integer> named = IntStream.range(0, filled.columns().length)
                .filter(column -> seen.add(Coordinate.axisOf(name(column))))
                .boxed()
                .collect(Collectors.toCollection(ArrayList::new));
        boolean mapped = seen.containsAll(List.of(0, 1)) && filled.columns().length > 2;
        // A column called T or depth is more likely a value than a coordinate, so it is taken only if the points repeat
        // without it.
        named.sort(Comparator.comparing(column ->
                mapped ? Coordinate.axisOf(name(column)) > 1 : column > 0 && Coordinate.axisOf(name(column)) > 0));
        for (int count = mapped ? 2 : 1; count <= Math.min(named.size(), filled.columns().length - 1); count++) {
            // Our own slices keep the coordinate that does not vary.
            boolean sliced = count < Math.min(named.size(), filled.columns().length - 1)
                    && name(named.get(count)).equals("z")
                    && Arrays.stream(sheet.column(filled, named.get(count)))
                                    .distinct()
                                    .limit(2)
                                    .count()
                            == 1;
            boolean doubtful =
                    count == 1 && named.get(0) > 0 && name(named.get(0)).matches("(?i)(t|z|depth|height|level)\\b.*");
            List<Variable> variables = sliced || doubtful
                    ? List.of()
                    : lattice(
                            named.stream()
                                    .limit(count)
                                    .mapToInt(column -> column)
                                    .sorted()
                                    .toArray(),
                            LEAST_FILLED);
            if (!variables.isEmpty()) {
                return variables;
            }
        }
        if (mapped) {
            warnings.add(
                    "The points do not lie on a lattice, or some are repeated, so the table has no coordinates. Grid scattered points first, as scipy.interpolate.griddata does.");
        }
        return List.of();
    }

    private List<Variable> byNumbers() {
        int columns = filled.columns().length;
        if (columns == 2
                && (Sheet.counts(sheet.column(filled, 0), 0) || !Coordinate.isMonotone(sheet.column(filled, 0)))) {
            return List.of();
        }
        List<Variable> variables = columns < 2 || columns > 4
                ? List.of()
                : lattice(IntStream.range(0, columns - 1).toArray(), 0.9);
        return variables.isEmpty() || variables.get(0).coordinates().size() < columns - 1 ? List.of() : variables;
    }

    /** The other columns over the lattice that some columns span; none if its points repeat, or too few of them are given. */
    private List<Variable> lattice(int[] columns, double leastFilled) {
        int rows = filled.rows().length;
        List<Variable.Dimension> dimensions = new ArrayList<>();
        int[] nodes = new int[rows];
        double size = 1;
        for (int column : columns) {
            double[] given = Arrays.stream(sheet.column(filled, column))
                    .map(place -> place + 0.0)
                    .toArray();
            double[] places = distinct(given, columns.length > 1);
            if (size * places.length * leastFilled > rows || !Double.isFinite(places[places.length - 1])) {
                return List.of();
            }
            for (int row = 0; row < rows; row++) {
                int found = Arrays.binarySearch(places, given[row]);
                nodes[row] += (int) size * (found >= 0 ? found : -found - 2);
            }
            size *= places.length;
            dimensions.add(0, Variable.Dimension.of(name(column), Coordinate.axisOf(name(column)), places));
        }
        BitSet taken = new BitSet();
        Arrays.stream(nodes).forEach(taken::set);
        boolean scattered =
                dimensions.stream().filter(dimension -> dimension.length() > 1).count() > 1
                        && dimensions.stream().anyMatch(dimension -> dimension.length() > 0.75 * rows);
        if (taken.cardinality() < rows || rows < 2 || scattered) {
            return List.of();
        }
        List<Variable> variables = new ArrayList<>();
        for (int column = 0; column < filled.columns().length; column++) {
            if (Arrays.binarySearch(columns, column) < 0) {
                double[] values = new double[allowance.take(size, 0)];
                Arrays.fill(values, Double.NaN);
                for (int row = 0; row < rows; row++) {
                    values[nodes[row]] = sheet.at(filled.rows()[row], filled.columns()[column]);
                }
                variables.add(Variable.arranged(name(column), dimensions, values));
            }
        }
        return variables;
    }

    /** In rising order. On a lattice, places that differ by rounding alone are one. */
    private static double[] distinct(double[] given, boolean rounded) {
        double[] sorted = Arrays.stream(given).sorted().toArray();
        double near = rounded ? 1e-11 * (sorted[sorted.length - 1] - sorted[0]) : 0;
        return IntStream.range(0, sorted.length)
                .filter(i -> i == 0 || !(sorted[i] - sorted[i - 1] <= near))
                .mapToDouble(i -> sorted[i])
                .toArray();
    }
}
