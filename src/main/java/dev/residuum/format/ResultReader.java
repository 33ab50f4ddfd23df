package dev.residuum.format;

import dev.residuum.core.formula.Names;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Reads JSON as data: a result, a record of gauges, or nested lists of numbers. */
final class ResultReader {
    private static final int DEEPEST = 8;

    private ResultReader() {}

    static Contents read(String text) {
        Json root = JsonDocument.parse(text, DEEPEST).root();
        if (root.list() != null) {
            return new Contents("json", List.of(Variable.bare("value", array(root))));
        }
        List<Variable> variables = new ArrayList<>();
        if (root.member("axes") instanceof Json.Members axes && root.member("fields") instanceof Json.Members fields) {
            List<Variable.Dimension> dimensions = new ArrayList<>();
            axes.members()
                    .forEach((name, places) -> dimensions.add(Variable.Dimension.of(
                            name, Coordinate.axisOf(name), array(places).values())));
            dimensions.sort(Comparator.comparingInt(dimension -> -dimension.axis()));
            fields.members().forEach((name, values) -> variables.add(variable(name, dimensions, values)));
        } else if (root.member("times") instanceof Json.Numbers times
                && root.member("gauges") instanceof Json.Members gauges) {
            List<Variable.Dimension> time = List.of(Variable.Dimension.of("time", Coordinate.TIME, times.values()));
            gauges.members().forEach((gauge, record) -> {
                Map<String, Json> fields = record instanceof Json.Members members ? members.members() : Map.of();
                fields.forEach((field, values) ->
                        variables.add(variable(fields.size() == 1 ? gauge : gauge + "." + field, time, values)));
            });
        }
        if (variables.isEmpty()) {
            throw new FormatException(
                    "This JSON is neither a result, a record of gauges, nor nested lists of numbers. A problem goes to /api/v1/jobs.");
        }
        return new Contents("json", variables);
    }

    private static NumberArray array(Json json) {
        NumberArray array = json.list() == null ? null : NumberArray.of(json);
        if (array == null || array.values().length == 0) {
            throw new FormatException(
                    "Expected a list of numbers, not " + (array == null ? json.describe() : "an empty one") + ".");
        }
        return array;
    }

    private static Variable variable(String name, List<Variable.Dimension> dimensions, Json values) {
        NumberArray array = array(values);
        int[] shape = dimensions.stream().mapToInt(Variable.Dimension::length).toArray();
        if (shape.length > 0 && !Arrays.equals(shape, array.shape())) {
            throw new FormatException(
                    "'" + Names.shorten(name) + "' has the shape " + NumberArray.describe(array.shape())
                            + ", but its axes give " + NumberArray.describe(shape) + ". Index it [z][y][x].");
        }
        return shape.length == 0 ? Variable.bare(name, array) : Variable.arranged(name, dimensions, array.values());
    }
}
