package dev.residuum.core.grid;

import java.util.ArrayList;
import java.util.Collection;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** The nodes at an offset from those of each tile, as runs within tiles. Past the end of an axis that is not periodic, the last node stands in. */
final class TileShift {

    /** Consecutive nodes of a tile, from an index within it. */
    record Run(int tile, int from, int length) {}

    private final Tiles tiles;
    private final List<List<Run>> byTile;

    /** The offset in tiles. */
    private final int distance;

    TileShift(Tiles tiles, int dx, int dy, int dz) {
        this.tiles = tiles;
        Shape shape = tiles.shape;
        long nodes = dx + (long) shape.nx() * (dy + (long) shape.ny() * dz);
        distance = Long.signum(nodes) * (int) Math.ceil((double) Math.abs(nodes) * tiles.count / shape.nodes());
        byTile = IntStream.range(0, tiles.count)
                .mapToObj(tile -> find(tile, dx, dy, dz))
                .toList();
    }

    /** About how many tiles lie between the farthest of some offsets. */
    static int span(Collection<TileShift> shifts) {
        IntSummaryStatistics distances =
                shifts.stream().mapToInt(shift -> shift.distance).summaryStatistics();
        return distances.getMax() - distances.getMin();
    }

    List<Run> runs(int tile) {
        return byTile.get(tile);
    }

    private List<Run> find(int tile, int dx, int dy, int dz) {
        Shape shape = tiles.shape;
        List<Run> runs = new ArrayList<>();
        int end = tiles.from(tile) + tiles.width(tile) + dx;
        for (int row = tiles.firstRow(tile); row < tiles.endRow(tile); row++) {
            int sourceRow = tiles.shiftedRow(row, dy, dz);
            int i = tiles.from(tile) + dx;
            while (i < end) {
                int column = shape.nearest(0, i);
                int source = tiles.containing(sourceRow, column);
                int length = i != column ? 1 : Math.min(end, tiles.from(source) + tiles.width(source)) - i;
                append(runs, new Run(source, sourceRow * shape.nx() + column - tiles.firstNode(source), length));
                i += length;
            }
        }
        return List.copyOf(runs);
    }

    private static void append(List<Run> runs, Run run) {
        Run last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
        if (last != null && last.tile == run.tile && last.from + last.length == run.from) {
            runs.set(runs.size() - 1, new Run(run.tile, last.from, last.length + run.length));
        } else {
            runs.add(run);
        }
    }
}
