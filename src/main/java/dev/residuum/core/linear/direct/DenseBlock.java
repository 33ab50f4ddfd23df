package dev.residuum.core.linear.direct;

import static dev.residuum.core.kernel.TileProduct.COLUMNS;
import static dev.residuum.core.kernel.TileProduct.ROWS;

import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.TileProduct;
import java.util.Arrays;
import java.util.function.IntConsumer;

/** A part of a dense matrix that is stored by columns: entry (i, j) is at {@code at + i + stride j}. */
record DenseBlock(double[] values, int at, int stride) {
    /** So many columns of a strip stay in the first-level cache. */
    private static final int DEPTH = 128;

    /** So many packed rows stay in the second-level cache. */
    private static final int PACKED_ROWS = 256;

    private static final ThreadLocal<double[][]> PACKED = ThreadLocal.withInitial(() ->
            new double[][] {new double[PACKED_ROWS * DEPTH], new double[COLUMNS * DEPTH], new double[ROWS * COLUMNS]});

    DenseBlock from(int row, int column) {
        return new DenseBlock(values, at + row + stride * column, stride);
    }

    /** Subtracts left · diag(pivots) · rightᵀ on and below the diagonal. Entries just above it are spoilt. */
    void subtract(
            int rows, int columns, int depth, DenseBlock left, double[] pivots, int firstPivot, DenseBlock right) {
        int bands = (rows + PACKED_ROWS - 1) / PACKED_ROWS;
        IntConsumer band = turn -> {
            // Long and short bands alternate, so that each thread's share is about even.
            int first = PACKED_ROWS * (turn % 2 == 0 ? bands - 1 - turn / 2 : turn / 2);
            int height = Math.min(PACKED_ROWS, rows - first);
            for (int k = 0; k < depth; k += DEPTH) {
                from(first, 0)
                        .subtractBand(
                                first,
                                height,
                                Math.min(columns, first + height),
                                Math.min(DEPTH, depth - k),
                                left.from(first, k),
                                pivots,
                                firstPivot + k,
                                right.from(0, k));
                Checkpoint.pass();
            }
        };
        if (bands > 1 && (long) columns * depth >= 1024) {
            Parallel.each(bands, band);
        } else {
            for (int turn = 0; turn < bands; turn++) {
                band.accept(turn);
            }
        }
    }

    private void subtractBand(
            int firstRow,
            int height,
            int columns,
            int depth,
            DenseBlock left,
            double[] pivots,
            int firstPivot,
            DenseBlock right) {
        double[][] packed = PACKED.get();
        double[] tile = packed[2];
        left.packRows(height, depth, packed[0]);
        for (int j = 0; j < columns; j += COLUMNS) {
            int width = Math.min(COLUMNS, columns - j);
            for (int k = 0; k < depth; k++) {
                for (int c = 0; c < COLUMNS; c++) {
                    packed[1][COLUMNS * k + c] =
                            c < width ? pivots[firstPivot + k] * right.values[right.at + j + c + right.stride * k] : 0;
                }
            }
            for (int i = Math.max(0, j - firstRow) / ROWS * ROWS; i < height; i += ROWS) {
                TileProduct.multiply(packed[0], i * depth, packed[1], depth, tile);
                for (int c = 0; c < width; c++) {
                    Kernels.BEST.add(values, at + i + stride * (j + c), -1, tile, ROWS * c, Math.min(ROWS, height - i));
                }
            }
        }
    }

    /** Copies strips of a tile's height, each column after column. */
    private void packRows(int height, int depth, double[] packed) {
        int whole = height / ROWS * ROWS;
        Arrays.fill(packed, whole * depth, (height + ROWS - 1) / ROWS * ROWS * depth, 0);
        for (int k = 0; k < depth; k++) {
            for (int i = 0; i < height; i += ROWS) {
                System.arraycopy(values, at + i + stride * k, packed, i * depth + ROWS * k, Math.min(ROWS, height - i));
            }
        }
    }
}
