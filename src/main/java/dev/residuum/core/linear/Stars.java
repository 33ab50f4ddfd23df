package dev.residuum.core.linear;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.StarRun;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Cuts the grid rows of a star stencil into the runs that kernels take: the first point, the inner ones and the last. */
final class Stars {
    private final Shape shape;
    private final double[] zeros;
    private final List<Offset> ways = IntStream.range(-1, 6)
            .mapToObj(side -> side < 0 ? Offset.CENTRE : Offset.along(side / 2, 2 * (side % 2) - 1))
            .toList();
    private final int[] entries;
    /** By the missing or wrapped neighbours of a row: its three reaches, and the runs made for each set of coefficients. */
    private final int[][][] reaches = new int[16][][];

    private final Map<Integer, Map<double[][], StarRun[]>> made = new HashMap<>();

    Stars(Shape shape, List<Offset> offsets, double[] zeros) {
        this.shape = shape;
        this.zeros = zeros;
        entries = ways.stream().mapToInt(offsets::indexOf).toArray();
    }

    /** The runs of a grid row; equal rows get the same array. */
    StarRun[] of(int r, double[][] row) {
        int j = r % shape.ny();
        int k = r / shape.ny();
        int kind = (j == 0 ? 1 : 0) | (j == shape.ny() - 1 ? 2 : 0) | (k == 0 ? 4 : 0) | (k == shape.nz() - 1 ? 8 : 0);
        if (reaches[kind] == null) {
            reaches[kind] = IntStream.of(0, Math.min(1, shape.nx() - 1), shape.nx() - 1)
                    .mapToObj(i -> reach(r, i))
                    .toArray(int[][]::new);
        }
        return made.computeIfAbsent(kind, unseen -> new IdentityHashMap<>())
                .computeIfAbsent(row, unseen -> runs(r, row, reaches[kind]));
    }

    private int[] reach(int r, int i) {
        return ways.stream()
                .mapToInt(way -> {
                    int row = way.rowFrom(shape, r);
                    int column = shape.wrap(0, i + way.x());
                    return row < 0 || column < 0 ? 0 : (row - r) * shape.nx() + column - i;
                })
                .toArray();
    }

    private StarRun[] runs(int r, double[][] row, int[][] reach) {
        double[][] weights = new double[entries.length][];
        Arrays.setAll(
                weights, way -> entries[way] < 0 || ways.get(way).rowFrom(shape, r) < 0 ? zeros : row[entries[way]]);
        int last = shape.nx() - 1;
        boolean uniform = last > 1;
        for (int way = 0; uniform && way < weights.length; way++) {
            uniform = isLevel(weights[way], weights[way + way % 2][1]);
        }
        boolean solid = shape.nz() > 1;
        StarRun first = new StarRun(weights, reach[0], 0, 1, false, solid);
        return last == 0
                ? new StarRun[] {first}
                : new StarRun[] {
                    first,
                    new StarRun(weights, reach[1], 1, last, uniform, solid),
                    new StarRun(weights, reach[2], last, last + 1, false, solid)
                };
    }

    private static boolean isLevel(double[] row, double level) {
        for (int i = 1; i < row.length - 1; i++) {
            if (row[i] != level) {
                return false;
            }
        }
        return true;
    }
}
