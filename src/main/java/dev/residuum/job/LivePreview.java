package dev.residuum.job;

import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.problem.Observer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** A small picture of a run in time, as JSON in the form of a result. It is made only while somebody asks for it. */
final class LivePreview {
    private static final int MOST_FIELDS = 8;
    /** The points along a line, and along each axis of a plane. */
    private static final int[] MOST_POINTS = {1000, 128};

    private static final long INTERVAL_NANOS = 150_000_000;
    private static final long INTEREST_NANOS = 3_000_000_000L;
    /** A picture is followed by at least so many times as long a stretch of work. */
    private static final int WORK_PER_PICTURE = 20;

    private volatile long wantedUntil = System.nanoTime();
    private volatile @Nullable String picture;
    private long dueAt = System.nanoTime();

    /** The last picture, if there is one. More are made for a while. */
    @Nullable
    String watch() {
        wantedUntil = System.nanoTime() + INTEREST_NANOS;
        return picture;
    }

    /** Of three axes it shows the middle plane across z. */
    void offer(double time, Grid grid, List<String> names, Observer.Fields fields) {
        long now = System.nanoTime();
        if (now - wantedUntil > 0 || now - dueAt < 0) {
            return;
        }
        Shape shape = grid.shape();
        int shown = Math.min(2, grid.dimensions());
        int[][] indices = IntStream.range(0, 2)
                .mapToObj(axis -> {
                    int count = Math.min(shape.size(axis), MOST_POINTS[shown - 1]);
                    return IntStream.range(0, count)
                            .map(k -> (int) Math.round((double) k * (shape.size(axis) - 1) / Math.max(1, count - 1)))
                            .toArray();
                })
                .toArray(int[][]::new);
        ObjectNode json = JsonMapper.shared().createObjectNode().put("time", time);
        ObjectNode axes = json.putObject("axes");
        for (int axis = 0; axis < shown; axis++) {
            ArrayNode places = axes.putArray(Grid.AXIS_NAMES.get(axis));
            Arrays.stream(indices[axis]).mapToDouble(grid.axis(axis)::node).forEach(places::add);
        }
        if (grid.dimensions() == 3) {
            json.putObject("slice").put("z", grid.axis(2).node(shape.nz() / 2));
        }
        json.putArray("times");
        ObjectNode all = json.putObject("fields");
        for (int field = 0; field < Math.min(MOST_FIELDS, names.size()); field++) {
            ArrayNode rows = all.putArray(names.get(field));
            for (int j : indices[1]) {
                ArrayNode row = shown == 1 ? rows : rows.addArray();
                for (int i : indices[0]) {
                    float value = (float) fields.at(field, i + shape.nx() * shape.row(j, shape.nz() / 2));
                    row.add(Float.isFinite(value) ? Float.valueOf(value) : null);
                }
            }
        }
        picture = json.toString();
        dueAt = System.nanoTime() + Math.max(INTERVAL_NANOS, WORK_PER_PICTURE * (System.nanoTime() - now));
    }
}
