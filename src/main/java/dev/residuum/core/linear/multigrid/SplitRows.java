package dev.residuum.core.linear.multigrid;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Scratch;
import dev.residuum.core.kernel.StarRun;
import dev.residuum.core.linear.Stencil;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;

/**
 * A star on a box, for vectors whose grid rows hold their even points first and their odd points after them. Each colour
 * of a red-black sweep and each half of a transfer is then in unit stride, with no vector lane wasted.
 */
final class SplitRows {
    private static final StarRun[][] FIXED_ROW = new StarRun[2][0];

    private final Shape shape;
    private final int nx;
    /** By grid row and parity, the runs of the points that are not fixed. */
    private final StarRun[][][] runs;

    @SuppressWarnings("ArrayAsKeyOfSetOrMap") // Equal rows are one array, so identity is what is wanted.
    SplitRows(Stencil matrix) {
        shape = matrix.shape();
        nx = shape.nx();
        runs = new StarRun[shape.rows()][][];
        Map<StarRun[], StarRun[][]> rows = new ConcurrentHashMap<>();
        Map<double[], double[]> weights = new ConcurrentHashMap<>();
        Parallel.range(runs.length, nx, (from, to) -> {
            for (int r = from; r < to; r++) {
                int at = r * nx;
                runs[r] = matrix.fixed().get(at + 1)
                        ? FIXED_ROW
                        : rows.computeIfAbsent(
                                matrix.star(r),
                                row -> halves(row, i -> matrix.fixed().get(at + i), weights));
            }
        });
    }

    /** Where point i of a row of so many is kept. */
    static int place(int i, int points) {
        return i / 2 + i % 2 * ((points + 1) / 2);
    }

    private StarRun[][] halves(StarRun[] row, IntPredicate fixed, Map<double[], double[]> known) {
        double[][] weights = new double[row[0].weights().length][];
        Arrays.setAll(
                weights,
                entry -> known.computeIfAbsent(row[0].weights()[entry], given -> {
                    double[] copy = new double[nx];
                    split(given, 0, copy);
                    return copy;
                }));
        StarRun[][] halves = new StarRun[2][];
        for (int parity = 0; parity < 2; parity++) {
            List<StarRun> half = new ArrayList<>();
            for (StarRun run : row) {
                int first = run.from() + (run.from() + parity) % 2;
                if (first < run.to() && !fixed.test(first)) {
                    int from = place(first, nx);
                    int[] reach = run.reach().clone();
                    reach[StarRun.WEST] = place(first + reach[StarRun.WEST], nx) - from;
                    reach[StarRun.EAST] = place(first + reach[StarRun.EAST], nx) - from;
                    half.add(new StarRun(
                            weights, reach, from, from + (run.to() - first + 1) / 2, run.uniform(), run.solid()));
                }
            }
            halves[parity] = half.toArray(StarRun[]::new);
        }
        return halves;
    }

    /** Copies a row that starts at an index, even points first. */
    static void split(double[] values, int at, double[] row) {
        int nx = row.length;
        int odd = (nx + 1) / 2;
        row[odd - 1] = values[at + nx - 1];
        for (int c = 0; c < nx / 2; c++) {
            row[c] = values[at + 2 * c];
            row[odd + c] = values[at + 2 * c + 1];
        }
    }

    private static void merge(double[] values, int at, double[] row) {
        int nx = row.length;
        int odd = (nx + 1) / 2;
        row[nx - 1] = values[at + odd - 1];
        for (int c = 0; c < nx / 2; c++) {
            row[2 * c] = values[at + c];
            row[2 * c + 1] = values[at + odd + c];
        }
    }

    /** Splits the rows of a vector in place, or merges them again. It cannot be interrupted, which would leave a mixture. */
    void reorder(double[] values, boolean split) {
        Checkpoint.unguarded(() -> Parallel.range(runs.length, nx, (from, to) -> {
            double[] row = Scratch.row(0, nx);
            for (int r = from; r < to; r++) {
                if (split) {
                    split(values, r * nx, row);
                } else {
                    merge(values, r * nx, row);
                }
                System.arraycopy(row, 0, values, r * nx, nx);
            }
        }));
    }

    boolean isFree(int r) {
        return runs[r] != FIXED_ROW;
    }

    /** Relaxes the points of a grid row whose indices add up to the colour, modulo 2. */
    void relax(int r, int colour, double[] b, double[] x, double omega) {
        int k = r / shape.ny();
        for (StarRun run : runs[r][(colour + k + r - k * shape.ny()) & 1]) {
            Kernels.BEST.relax(run, x, b, r * nx, omega);
        }
    }

    /** b − A x on a grid row that is not fixed, in this thread's first scratch row. */
    double[] residual(int r, double[] b, double[] x) {
        double[] out = Scratch.row(0, nx);
        out[0] = 0;
        out[place(nx - 1, nx)] = 0;
        for (StarRun[] half : runs[r]) {
            for (StarRun run : half) {
                Kernels.BEST.combine(run, x, r * nx, -1, 1, b, r * nx, out, 0);
            }
        }
        return out;
    }
}
