package dev.residuum.format;

import dev.residuum.core.grid.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A dataset's first variable in the form of a result: its last snapshot, its middle plane, and few of its points. Without coordinates, places are indices. */
public record DatasetPreview(Map<String, double[]> axes, Map<String, List<List<@Nullable Double>>> fields) {
    private static final int MOST_POINTS = 128;

    public static DatasetPreview of(Dataset dataset) {
        if (dataset.isMatrixMarket()) {
            throw new FormatException("A sparse matrix has no preview.");
        }
        Variable variable = dataset.contents().all().get(0).snapshot(-1);
        int[] shape = variable.array().shape();
        double[] values = variable.array().values();
        Map<String, double[]> axes = new LinkedHashMap<>();
        int[][] indices = {{0}, {0}};
        for (int axis = 0; axis < Math.min(2, shape.length); axis++) {
            int size = shape[shape.length - 1 - axis];
            int count = Math.min(size, MOST_POINTS);
            IntToDoubleFunction place = axis < variable.coordinates().size()
                    ? variable.coordinates().get(axis).places()::node
                    : index -> index;
            indices[axis] = IntStream.range(0, count)
                    .map(k -> (int) Math.round((double) k * (size - 1) / Math.max(1, count - 1)))
                    .toArray();
            axes.put(
                    Grid.AXIS_NAMES.get(axis),
                    Arrays.stream(indices[axis]).mapToDouble(place).toArray());
        }
        int nx = shape.length == 0 ? 1 : shape[shape.length - 1];
        int plane = nx * (shape.length < 2 ? 1 : shape[shape.length - 2]);
        int start = values.length / plane / 2 * plane;
        List<List<@Nullable Double>> rows = new ArrayList<>();
        for (int j : indices[1]) {
            List<@Nullable Double> row = new ArrayList<>();
            for (int i : indices[0]) {
                row.add(Double.isFinite(values[start + j * nx + i]) ? values[start + j * nx + i] : null);
            }
            rows.add(row);
        }
        return new DatasetPreview(axes, Map.of(variable.name(), rows));
    }
}
