package dev.residuum.core.grid;

import dev.residuum.core.kernel.Parallel;
import java.util.stream.IntStream;

/** Cuts a grid into runs of consecutive nodes that fit a core's cache: several short rows, or a part of a long one. */
final class Tiles {
    private static final int NODES = 768;

    final Shape shape;
    final int count;
    final int longest;
    private final int parts;
    private final int rows;

    Tiles(Shape shape) {
        this.shape = shape;
        parts = Math.max(1, shape.nx() / NODES);
        rows = Math.min(shape.rows(), Math.max(1, NODES / shape.nx()));
        count = parts * ((shape.rows() + rows - 1) / rows);
        longest = rows * ((shape.nx() + parts - 1) / parts);
    }

    int firstRow(int tile) {
        return tile / parts * rows;
    }

    int endRow(int tile) {
        return Math.min(shape.rows(), firstRow(tile) + rows);
    }

    /** The index along x at which a tile starts. */
    int from(int tile) {
        return parts == 1 ? 0 : Parallel.start(tile % parts, parts, shape.nx());
    }

    int width(int tile) {
        return parts == 1 ? shape.nx() : Parallel.start(tile % parts + 1, parts, shape.nx()) - from(tile);
    }

    int firstNode(int tile) {
        return firstRow(tile) * shape.nx() + from(tile);
    }

    int length(int tile) {
        return (endRow(tile) - firstRow(tile)) * width(tile);
    }

    /** The tile of a row's node. */
    int containing(int row, int column) {
        return row / rows * parts + (int) (((column + 1L) * parts - 1) / shape.nx());
    }

    /** The row at an offset from another. */
    int shiftedRow(int row, int dy, int dz) {
        return shape.nearest(1, row % shape.ny() + dy) + shape.ny() * shape.nearest(2, row / shape.ny() + dz);
    }

    /** The nodes at an offset from those of each tile. Past the end of an axis that is not periodic, the last node stands in. */
    final class Shifted {
        private final int dx;
        private final int[] sourceRow;

        /** For each tile: whether its source rows follow each other. */
        private final boolean[] consecutive = new boolean[count];

        /** For each tile: the first of its source nodes if they all follow each other, else −1. */
        final int[] direct = new int[count];

        Shifted(int dx, int dy, int dz) {
            this.dx = dx;
            sourceRow = IntStream.range(0, shape.rows())
                    .map(row -> shiftedRow(row, dy, dz))
                    .toArray();
            for (int tile = 0; tile < count; tile++) {
                consecutive[tile] = true;
                for (int r = firstRow(tile) + 1; r < endRow(tile); r++) {
                    consecutive[tile] &= sourceRow[r] == sourceRow[r - 1] + 1;
                }
                boolean within = from(tile) + dx >= 0 && from(tile) + width(tile) + dx <= shape.nx();
                direct[tile] =
                        consecutive[tile] && within ? sourceRow[firstRow(tile)] * shape.nx() + from(tile) + dx : -1;
            }
        }

        /** Copies a tile's source nodes, from a field that starts at an index. */
        void gather(int tile, double[] values, int start, double[] out) {
            int nx = shape.nx();
            int from = from(tile);
            int width = width(tile);
            int low = Math.min(width, Math.max(0, -dx - from));
            int high = Math.max(low, Math.min(width, nx - dx - from));
            int first = firstRow(tile);
            int end = endRow(tile);
            for (int r = first; r < (consecutive[tile] ? first + 1 : end) && high > low; r++) {
                int length = high - low + (consecutive[tile] ? (end - first - 1) * nx : 0);
                System.arraycopy(
                        values, start + sourceRow[r] * nx + from + dx + low, out, (r - first) * width + low, length);
            }
            for (int i = low > 0 ? 0 : high; i < width; i = i + 1 == low ? high : i + 1) {
                int source = start + shape.nearest(0, from + i + dx);
                for (int r = first; r < end; r++) {
                    out[(r - first) * width + i] = values[source + sourceRow[r] * nx];
                }
            }
        }
    }
}
