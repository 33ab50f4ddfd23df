package dev.residuum.core.linear.multigrid;

import static dev.residuum.core.kernel.LinkSweep.LINE;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.grid.Wavefront;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.LinkSweep;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Preconditioner;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One level of a symmetric V cycle on a {@link Network}: red-black sweeps, with the residual of each block summed and its correction
 * added as a constant. Each way is one pass through memory. A black sweep ends the way down and starts the way up, so that only the
 * red nodes have a residual, and only they need the correction.
 */
final class AggregationLevel {
    /** Sweeps that share a pass are cheap: four each way take less time in all than two or three. */
    private static final int HALF_SWEEPS = 8;

    /** Keeps values that die away from becoming subnormal, which some processors are slow at. */
    private static final float FLOOR = 1e-24f;

    private final Shape shape;
    private final int half;
    private final int[] first;
    private final int[] end;
    /** For each grid row: where it starts, the parity of its red nodes, and where its blocks start in a coarse vector. */
    private final int[] start;

    private final int[] red;
    private final int[] blocks;

    private final LinkSweep star;
    private final Preconditioner coarser;
    private final double[] coarseB;
    private final double[] coarseX;
    private final ThreadLocal<float[]> relaxed;

    AggregationLevel(Network network, Shape coarse, Preconditioner coarser) {
        this.coarser = coarser;
        shape = network.shape;
        half = network.half;
        first = network.first;
        end = network.end;
        start = IntStream.range(0, shape.rows()).map(r -> network.at(r, 0)).toArray();
        red = IntStream.range(0, shape.rows())
                .map(r -> (r % shape.ny() + r / shape.ny()) & 1)
                .toArray();
        blocks = IntStream.range(0, shape.rows())
                .map(r -> network.parent(r) * coarse.nx())
                .toArray();
        float[][] vectors = network.allocate(2);
        star = new LinkSweep(
                network.links, inverted(network), vectors[0], vectors[1], network.stride(1), network.stride(2));
        coarseB = new double[coarse.nodes()];
        coarseX = new double[coarse.nodes()];
        int length = half;
        relaxed = ThreadLocal.withInitial(() -> new float[length]);
    }

    /** Turns the anchors, which are needed no longer, into the inverse of the diagonal. */
    private static float[] inverted(Network network) {
        float[] values = network.anchors;
        Parallel.range(network.shape.rows(), network.shape.nx(), (from, to) -> {
            float[] sums = new float[network.half];
            for (int r = from; r < to; r++) {
                for (int parity = 0; parity < 2; parity++) {
                    int low = network.first[r] / 2;
                    int high = (network.end[r] + 1) / 2;
                    network.sumLinks(r, parity, low, high, sums);
                    for (int c = low, at = network.at(r, parity); c < high; c++) {
                        float diagonal = sums[c] + values[at + c];
                        values[at + c] = diagonal > FLOOR ? 1 / diagonal : 0;
                    }
                }
            }
        });
        return values;
    }

    /** z = gain · cycle(scale · r); returns r · z. */
    double apply(double[] r, double scale, double[] z, double gain) {
        Vectors.clear(coarseB);
        Wavefront.run(shape, HALF_SWEEPS + 1, (stage, row) -> {
            if (first[row] == end[row]) {
                return 0;
            }
            if (stage == 0) {
                load(row, r, scale);
            } else if (stage < HALF_SWEEPS) {
                relax(row, red[row] ^ (stage & 1), star.x(), 0);
            } else {
                restrict(row);
            }
            return 0;
        });
        coarser.apply(coarseB, coarseX);
        return Wavefront.run(shape, HALF_SWEEPS + 1, (stage, row) -> {
            if (stage == 0) {
                correct(row);
            } else if (first[row] < end[row]) {
                relax(row, red[row] ^ (stage & 1), star.x(), 0);
            }
            if (stage < HALF_SWEEPS) {
                return 0;
            }
            store(row, z, gain);
            return Kernels.BEST.dot(r, z, row * shape.nx() + first[row], row * shape.nx() + end[row]);
        });
    }

    /** Also does the first red sweep, from zero. */
    private void load(int row, double[] r, double scale) {
        float[] b = star.b();
        float[] x = star.x();
        float[] inverse = star.inverse();
        int even = start[row];
        int odd = even + half;
        int at = row * shape.nx();
        int low = first[row] / 2;
        int pairs = end[row] / 2;
        for (int c = low; c < pairs; c++) {
            b[even + c] = (float) (scale * r[at + 2 * c]) + FLOOR;
            b[odd + c] = (float) (scale * r[at + 2 * c + 1]) + FLOOR;
        }
        if (end[row] % 2 == 1) {
            b[even + pairs] = (float) (scale * r[at + 2 * pairs]);
        }
        for (int i = even + red[row] * half + low, last = i - low + (end[row] + 1) / 2; i < last; i++) {
            x[i] = b[i] * inverse[i];
        }
    }

    private void relax(int row, int parity, float[] out, int shift) {
        int from = first[row] / 2 / LINE * LINE;
        int to = ((end[row] + 1 - parity) / 2 + LINE - 1) / LINE * LINE;
        int at = start[row] + parity * half;
        star.relax(at + from, at + to, parity == 0 ? half : 1 - half, out, shift);
    }

    /** A node's residual is its diagonal times the change that one more sweep would make. */
    private void restrict(int row) {
        float[] next = relaxed.get();
        float[] x = star.x();
        float[] inverse = star.inverse();
        int at = start[row] + red[row] * half;
        relax(row, red[row], next, -at);
        for (int c = first[row] / 2, to = (end[row] + 1 - red[row]) / 2, block = blocks[row]; c < to; c++) {
            if (inverse[at + c] > 0) {
                coarseB[block + c] += (next[c] - x[at + c]) / inverse[at + c];
            }
        }
    }

    private void correct(int row) {
        float[] x = star.x();
        int at = start[row] + red[row] * half;
        for (int c = first[row] / 2, to = (end[row] + 1 - red[row]) / 2, block = blocks[row]; c < to; c++) {
            x[at + c] += (float) coarseX[block + c];
        }
    }

    private void store(int row, double[] z, double gain) {
        float[] x = star.x();
        int even = start[row];
        int odd = even + half;
        int at = row * shape.nx();
        int pairs = end[row] / 2;
        for (int c = first[row] / 2; c < pairs; c++) {
            z[at + 2 * c] = gain * x[even + c];
            z[at + 2 * c + 1] = gain * x[odd + c];
        }
        if (end[row] % 2 == 1) {
            z[at + 2 * pairs] = gain * x[even + pairs];
        }
        Arrays.fill(z, at, at + first[row], 0);
        Arrays.fill(z, at + end[row], at + shape.nx(), 0);
    }
}
