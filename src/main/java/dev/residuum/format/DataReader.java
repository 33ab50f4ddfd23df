package dev.residuum.format;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.formula.Curve;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.PointProgram;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.linear.SparseMatrix;
import dev.residuum.core.problem.Fault;
import dev.residuum.core.problem.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Reads a reference to a dataset or to a job's result, as node values, as a list or as a table. */
final class DataReader {
    private final Formulas formulas;
    private final Dataset.Source source;
    private final Map<String, Contents> opened = new HashMap<>();
    /** The nodes at which some value is missing. */
    final BitSet missing = new BitSet();

    private double held;

    DataReader(Formulas formulas, Dataset.Source source) {
        this.formulas = formulas;
        this.source = source;
    }

    Dataset dataset(Place place) {
        String id = place.get("dataset").text();
        if (id == null) {
            throw new FormatException(
                    place.keys().contains("table")
                            ? "A table is a function. Give it a name in 'parameters', and call it here, as in \"k(u)\" or \"tide(t)\"."
                            : "Expected {\"dataset\": ID} with the id of an uploaded file, or {\"job\": ID}.");
        }
        return source.find(id)
                .orElseThrow(() -> new FormatException("There is no dataset '" + Names.shorten(id)
                        + "'. It may have expired; upload the file to /api/v1/datasets."));
    }

    private Contents contents(Place place) {
        String job = place.get("job").text();
        if (job == null) {
            return opened.computeIfAbsent(String.valueOf(place.get("dataset").text()), id -> {
                Contents contents = dataset(place).contents();
                contents.variables().forEach(variable -> hold(variable.array().values().length));
                return contents;
            });
        }
        Dataset.Result result = source.result(job, place.get("field").text(), snapshot(place))
                .orElseThrow(() -> new FormatException(
                        "There is no job '" + Names.shorten(job) + "'. It may have been deleted, or have expired."));
        List<Axis> axes = result.axes();
        int[] shape = axes.isEmpty() ? new int[] {result.values().length} : shape(axes);
        return new Contents(
                "",
                List.of(new Variable(
                        "",
                        new NumberArray(shape, result.values()),
                        IntStream.range(0, axes.size())
                                .mapToObj(d -> new Coordinate(Grid.AXIS_NAMES.get(d), d, axes.get(d)))
                                .toList(),
                        false)));
    }

    private void hold(double values) {
        held += values;
        if (held > 3 * Allowance.MOST_VALUES) {
            throw new FormatException(
                    "The problem's data come to more than " + 3 * Allowance.MOST_VALUES
                            + " values, which is too many for this service's heap. Use fewer points, or name data that recur once, as a parameter.");
        }
    }

    private int snapshot(Place place) {
        return Objects.requireNonNullElse(formulas.count(place.get("snapshot"), -1_000_000, 1_000_000), -1);
    }

    private static int[] shape(List<Axis> axes) {
        return IntStream.rangeClosed(1, axes.size())
                .map(d -> axes.get(axes.size() - d).size())
                .toArray();
    }

    private Variable variable(Place place, Contents contents) {
        return place.keys().contains("job")
                ? contents.variable(null)
                : contents.variable(place.get("variable").text()).snapshot(snapshot(place));
    }

    /** The values at the nodes of a grid, from nested lists or a reference. */
    double[] nodeValues(Place place, Grid grid, Resampling.Gaps gaps) {
        double[] values = place.isList()
                ? fitted(NumberArray.of(requireNonNull(place.json())), shape(grid.axes()))
                : referred(place, grid, gaps);
        hold(values.length);
        IntStream.range(0, values.length)
                .filter(node -> Double.isNaN(values[node]))
                .forEach(missing::set);
        return values;
    }

    private double[] referred(Place place, Grid grid, Resampling.Gaps gaps) {
        Contents contents = contents(place);
        int[] wanted = shape(grid.axes());
        List<Place> extents = Grid.AXIS_NAMES.subList(0, grid.dimensions()).stream()
                .map(place::get)
                .toList();
        boolean placed = extents.stream().anyMatch(Place::isPresent);
        Variable variable = variable(place, contents);
        place.close();
        Sheet sheet = contents.sheet();
        NumberArray fitting =
                sheet != null && contents.guessed() ? sheet.fitting(wanted).orElse(null) : null;
        if (fitting != null) {
            variable = Variable.bare("", new NumberArray(wanted, fitting.values()));
        } else if (sheet != null
                && contents.guessed()
                && placed
                && (!contents.variables().isEmpty()
                        || !sheet.withoutCounting(sheet.filled()).isEmpty())) {
            throw new FormatException(
                    "The table's first row or column may be a label or data, and the grid's shape does not decide. Upload it with ?labels=none, row, column or both.");
        }
        if (placed) {
            return Resampling.onto(grid, placed(variable, extents, grid), gaps);
        }
        return variable.coordinates().isEmpty()
                ? fitted(variable.array(), wanted)
                : Resampling.onto(grid, variable, gaps);
    }

    /** The data with their first and last samples where the problem says. Along another axis they keep their own coordinates, or the grid's. */
    private Variable placed(Variable data, List<Place> extents, Grid grid) {
        int[] lengths =
                Arrays.stream(data.array().shape()).filter(length -> length > 1).toArray();
        int[] axes = IntStream.range(0, extents.size())
                .filter(d -> lengths.length == extents.size() || extents.get(d).isPresent())
                .toArray();
        if (axes.length != lengths.length) {
            throw new FormatException("The data have the shape "
                    + NumberArray.describe(data.array().shape()) + ", but their place is given along " + axes.length
                    + " axes. Give one for each index.");
        }
        List<Variable.Dimension> dimensions = new ArrayList<>();
        for (int c = 0; c < axes.length; c++) {
            Place extent = extents.get(axes[c]);
            String name = Grid.AXIS_NAMES.get(axes[c]);
            int length = lengths[lengths.length - 1 - c];
            Axis own = !data.coordinates().isEmpty()
                    ? data.coordinates().get(c).places()
                    : extent.isPresent() ? Axis.uniform(0, 1, length, false) : grid.axis(axes[c]);
            Double from = extent.isPresent() ? formulas.number(extent.get("from")) : Double.valueOf(own.from());
            Double to =
                    extent.isPresent() ? formulas.number(extent.get("to")) : Double.valueOf(own.node(own.size() - 1));
            extent.close();
            if (from == null || to == null || own.size() != length || from.doubleValue() == to.doubleValue()) {
                throw new FormatException("Say where the first and the last of the " + length + " samples along " + name
                        + " lie, as \"" + name + "\": {\"from\": 0, \"to\": 1}.");
            }
            double scale = (to - from) / (own.node(length - 1) - own.from());
            dimensions.add(
                    0,
                    Variable.Dimension.of(
                            name,
                            axes[c],
                            Arrays.stream(own.nodes())
                                    .map(node -> from + (node - own.from()) * scale)
                                    .toArray()));
        }
        return Variable.arranged(data.name(), dimensions, data.array().values());
    }

    /** A list of so many numbers. */
    double[] list(Place place, int length) {
        int[] wanted = {length};
        if (place.isList()) {
            return fitted(NumberArray.of(requireNonNull(place.json())), wanted);
        }
        Contents contents = contents(place);
        Sheet sheet = contents.sheet();
        NumberArray chosen = variable(place, contents).array();
        place.close();
        return fitted(sheet == null ? chosen : sheet.fitting(wanted).orElse(chosen), wanted);
    }

    SparseMatrix matrix(Place place) {
        Dataset dataset = dataset(place);
        String name = place.get("variable").text();
        place.close();
        if (dataset.isMatrixMarket()) {
            return dataset.matrix();
        }
        Contents contents = dataset.contents();
        Sheet sheet = contents.sheet();
        if (sheet == null) {
            return Dataset.sparse(contents.variable(name).array());
        }
        int side = Math.min(sheet.filled().rows().length, sheet.filled().columns().length);
        return Dataset.sparse(sheet.fitting(new int[] {side, side}).orElseGet(() -> sheet.array(sheet.usual())));
    }

    private static double[] fitted(NumberArray array, int[] wanted) {
        if (array.fits(wanted)) {
            return array.values();
        }
        int[] shape = array.shape();
        int[] reversed = IntStream.rangeClosed(1, wanted.length)
                .map(d -> wanted[wanted.length - d])
                .toArray();
        boolean glued = shape.length == 2 && shape[0] == 1 && wanted.length > 1;
        throw new FormatException(
                "The values have the shape " + NumberArray.describe(shape) + " (" + array.values().length
                        + " values), but " + NumberArray.describe(wanted) + " is needed"
                        + (wanted.length > 1
                                ? ", indexed " + "[z][y][x]".substring(9 - 3 * wanted.length)
                                        + " with the boundary nodes. "
                                : ". ")
                        + (array.fits(reversed)
                                ? "The array looks transposed; send its transpose, as array.T."
                                : glued
                                        ? "They are all in one row, as curl's -d makes of any file; send it with --data-binary @file."
                                        : shape.length == 2 && shape[1] == 2 && wanted.length == 1
                                                ? "If the first column is the coordinate, give the file a header such as x,k. If each line is one number with a decimal comma, give it a header of one name and upload it with ?decimal=comma."
                                                : "To have a dataset interpolated, say where it lies, with \"x\": {\"from\": …, \"to\": …} for each axis."));
    }

    /** The pairs of a table: a list of them, or two columns of a dataset. */
    Curve curve(String name, Place table) {
        NumberArray pairs = table.isList() ? NumberArray.of(requireNonNull(table.json())) : pairs(table);
        if (pairs.shape().length != 2 || pairs.shape()[1] != 2 || pairs.shape()[0] < 2) {
            throw new FormatException(
                    "A table is two or more pairs, such as [[0, 1], [100, 1.5]], and this has the shape "
                            + NumberArray.describe(pairs.shape())
                            + (pairs.shape().length == 2 && pairs.shape()[0] == 2 ? ", which looks transposed." : "."));
        }
        double[] all = pairs.values();
        int count = all.length / 2;
        boolean falling = all[0] > all[all.length - 2];
        for (int i = 0; i < count; i++) {
            if (!Double.isFinite(all[2 * i]) || !Double.isFinite(all[2 * i + 1])) {
                throw new FormatException("Row " + (i + 1) + " of the table"
                        + (Double.isFinite(all[2 * i]) ? ", at " + Names.number(all[2 * i], 9) + "," : "")
                        + " has a missing value. Fill it in, or remove the row.");
            }
            if (i > 0 && (falling ? all[2 * i] > all[2 * i - 2] : all[2 * i] < all[2 * i - 2])) {
                throw new FormatException("Row " + (i + 1) + " of the table has " + Names.number(all[2 * i], 9)
                        + " after " + Names.number(all[2 * i - 2], 9) + ". Sort the rows by their first column.");
            }
        }
        IntFunction<double[]> column = c -> IntStream.range(0, count)
                .mapToDouble(i -> all[2 * (falling ? count - 1 - i : i) + c])
                .toArray();
        return new Curve(name, column.apply(0), column.apply(1));
    }

    private NumberArray pairs(Place table) {
        Contents contents = contents(table);
        Sheet sheet = contents.sheet();
        double[][] columns;
        // A column called time is the argument wherever it stands.
        boolean timed = !contents.guessed()
                && sheet != null
                && !sheet.header().isEmpty()
                && contents.variables().get(0).coordinates().stream()
                        .allMatch(each -> each.axis() == Coordinate.TIME
                                && !each.name().equals(sheet.header().get(0)));
        if (sheet != null && !timed) {
            Sheet.Reading filled = sheet.filled();
            List<String> names = Arrays.stream(filled.columns())
                    .skip(1)
                    .mapToObj(c -> c < sheet.header().size() ? sheet.header().get(c) : "column " + (c + 1))
                    .toList();
            String name = table.get("variable").text();
            if (names.isEmpty() || (names.size() > 1 && name == null)) {
                throw new FormatException("A table takes the first column and one more, and the dataset has "
                        + (names.size() + 1)
                        + (names.isEmpty()
                                ? "."
                                : ". Choose one with \"variable\": " + Names.shorten(String.join(", ", names)) + "."));
            }
            // pandas writes the header 0,1 above columns that have no names.
            int top = sheet.header().isEmpty()
                            && !sheet.settled()
                            && Arrays.equals(sheet.row(filled, 0), new double[] {0, 1})
                            && filled.rows().length > 2
                            && sheet.column(filled, 0)[1] <= 0
                    ? 1
                    : 0;
            columns = IntStream.of(0, name == null ? 1 : 1 + Contents.indexOf(name, names))
                    .mapToObj(c ->
                            Arrays.stream(sheet.column(filled, c)).skip(top).toArray())
                    .toArray(double[][]::new);
        } else {
            Variable variable = variable(table, contents);
            if (variable.coordinates().size() != 1) {
                table.close();
                return variable.array();
            }
            columns = new double[][] {
                variable.coordinates().get(0).places().nodes(), variable.array().values()
            };
        }
        table.close();
        return new NumberArray(
                new int[] {columns[0].length, 2},
                IntStream.range(0, 2 * columns[0].length)
                        .mapToDouble(i -> columns[i % 2][i / 2])
                        .toArray());
    }

    /** A coefficient between two nodes would otherwise take its value from the one that has it. */
    void refuseMissing(Grid grid, Value value, List<Fault> faults) {
        if (missing.isEmpty() || !value.expr().hasTable()) {
            return;
        }
        PointProgram program = new PointProgram(List.of(
                Objects.requireNonNullElse(grid.inside(), Expr.ONE),
                value.expr().substitute(slot -> slot < 3 ? Expr.variable(slot) : Expr.constant(0.618))));
        missing.stream()
                .mapToObj(grid::point)
                .filter(point -> {
                    program.run(point[0], point[1], point[2]);
                    return program.output(0) != 0
                            && !Double.isNaN(program.output(0))
                            && Double.isNaN(program.output(1));
                })
                .findFirst()
                .ifPresent(point -> faults.add(new Fault(
                        value.pointer(),
                        "The data have a missing value at " + grid.describe(point)
                                + ". Fill it in, or cut the place out with grid.inside.")));
    }
}
