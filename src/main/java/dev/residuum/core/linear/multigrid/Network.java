package dev.residuum.core.linear.multigrid;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.LinkSweep;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Scratch;
import dev.residuum.core.kernel.StarRun;
import dev.residuum.core.linear.Offset;
import dev.residuum.core.linear.SparseBuilder;
import dev.residuum.core.linear.SparseMatrix;
import dev.residuum.core.linear.Stencil;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A symmetric star seen as a network of conductances in single precision: links between neighbours, and an anchor from each node to
 * zero. Grid rows hold their even points first and their odd points after them, and a layer of zeros surrounds the whole.
 */
final class Network {
    final Shape shape;
    final int axes;
    /** The places for each half of a row, of which the last is always empty. */
    final int half;
    /** For each axis, the conductance from each node to the next. */
    final float[][] links;

    final float[] anchors;
    /** For each grid row, the first node that is an unknown, and the one after the last. */
    final int[] first;

    final int[] end;

    private final int margin;

    private Network(Shape shape) {
        this.shape = shape;
        axes = shape.dimensions();
        half = ((shape.nx() + 1) / 2 / LinkSweep.LINE + 1) * LinkSweep.LINE;
        margin = stride(axes - 1) + LinkSweep.FIRST_LINE;
        float[][] arrays = allocate(axes + 1);
        links = Arrays.copyOf(arrays, axes);
        anchors = arrays[axes];
        first = new int[shape.rows()];
        end = new int[shape.rows()];
    }

    /** Arrays with a place for every node. */
    float[][] allocate(int count) {
        float[][] arrays = new float[count][];
        int length = Math.toIntExact(2L * margin + 2L * half * shape.rows());
        Parallel.range(count, length, (from, to) -> {
            for (int a = from; a < to; a++) {
                arrays[a] = new float[length];
            }
        });
        return arrays;
    }

    /** How far the next row is, for axis 1, or the next plane. */
    int stride(int axis) {
        return 2 * half * (axis == 2 ? shape.ny() : 1);
    }

    /** The place of node i of a grid row. */
    int at(int r, int i) {
        return margin + 2 * half * r + (i >> 1) + (i & 1) * half;
    }

    /** The link from node i of a grid row to the node before it. */
    float before(int axis, int r, int i) {
        return links[axis][axis == 0 ? at(r, i - 1) : at(r, i) - stride(axis)];
    }

    /** A matrix times a scale, or null if it has a positive entry off its diagonal or a negative row sum. */
    static @Nullable Network of(Stencil matrix, double scale) {
        Network network = new Network(matrix.shape());
        boolean monotone = 0
                == Parallel.max(matrix.shape().rows(), 2L * matrix.shape().nx(), (from, to) -> {
                    for (int r = from; r < to; r++) {
                        if (!network.read(matrix, r, scale)) {
                            return 1;
                        }
                    }
                    return 0;
                });
        return monotone ? network : null;
    }

    private boolean read(Stencil matrix, int r, double scale) {
        int nx = shape.nx();
        BitSet fixed = matrix.fixed().get(r * nx, (r + 1) * nx);
        first[r] = Math.min(nx, fixed.nextClearBit(0));
        end[r] = Math.max(first[r], fixed.previousClearBit(nx - 1) + 1);
        if (first[r] == end[r]) {
            return true;
        }
        double[][] weights = matrix.star(r)[0].weights();
        double[] excess = Scratch.row(0, nx);
        double[] link = Scratch.row(1, nx);
        System.arraycopy(weights[StarRun.CENTRE], 0, excess, 0, nx);
        boolean monotone = true;
        for (int way = 0; way < 2 * axes; way++) {
            Offset offset = Offset.along(way / 2, 2 * (way % 2) - 1);
            int other = offset.rowFrom(shape, r);
            if (other < 0) {
                continue;
            }
            System.arraycopy(weights[StarRun.WEST + way], 0, link, 0, nx);
            BitSet held = other == r ? fixed : matrix.fixed().get(other * nx, (other + 1) * nx);
            for (int from = held.nextSetBit(0), to; from >= 0; from = held.nextSetBit(to)) {
                to = held.nextClearBit(from);
                Arrays.fill(link, Math.max(0, from - offset.x()), Math.min(nx, to - offset.x()), 0);
            }
            Kernels.BEST.add(excess, first[r], 1, link, first[r], end[r] - first[r]);
            if (way % 2 == 1) {
                monotone &= store(link, -scale, r, links[way / 2]);
            }
        }
        double[] centre = weights[StarRun.CENTRE];
        for (int i = first[r]; i < end[r]; i++) {
            excess[i] = Math.abs(excess[i]) < 1e-14 * centre[i] ? 0 : excess[i];
        }
        for (int i = fixed.nextSetBit(first[r]); i >= 0 && i < end[r]; i = fixed.nextSetBit(i + 1)) {
            excess[i] = 0;
        }
        return store(excess, scale, r, anchors) && monotone;
    }

    /** Returns whether all that was stored is finite, and none of it negative. */
    private boolean store(double[] row, double scale, int r, float[] target) {
        boolean sound = true;
        for (int i = first[r], start = at(r, 0); i < end[r]; i++) {
            float value = (float) (scale * row[i]);
            target[start + (i >> 1) + (i & 1) * half] = value;
            if (!(value >= 0 && value < 1e30f)) {
                sound = false;
            }
        }
        return sound;
    }

    /** The sum of the links of each node in one half of a grid row, from one index of that half up to another. */
    void sumLinks(int r, int parity, int from, int to, float[] sums) {
        int start = at(r, parity);
        int west = at(r, parity - 1);
        float[] alongX = links[0];
        for (int c = from; c < to; c++) {
            sums[c] = alongX[start + c] + alongX[west + c];
        }
        for (int axis = 1; axis < axes; axis++) {
            float[] across = links[axis];
            for (int c = from, before = start - stride(axis); c < to; c++) {
                sums[c] += across[start + c] + across[before + c];
            }
        }
    }

    /** The row of the coarser network that a grid row belongs to. */
    int parent(int r) {
        return r % shape.ny() / 2 + (shape.ny() + 1) / 2 * (r / shape.ny() / 2);
    }

    /**
     * The network of blocks of two nodes along each axis. The links across a face add up, and are halved since the way is twice as long
     * (Braess, 1995). So is a strong anchor, which stands for a short way to a held edge; a weak one, such as a reaction, is kept whole.
     */
    Network coarser() {
        Network coarse = new Network(
                new Shape((shape.nx() + 1) / 2, (shape.ny() + 1) / 2, (shape.nz() + 1) / 2, false, false, false));
        Parallel.range(coarse.shape.rows(), 8L * shape.nx(), (from, to) -> {
            float[] sums = new float[half];
            for (int row = from; row < to; row++) {
                coarse.first[row] = coarse.shape.nx();
                for (int member = 0; member < 4; member++) {
                    int r = shape.row(
                            2 * (row % coarse.shape.ny()) + member % 2, 2 * (row / coarse.shape.ny()) + member / 2);
                    if (r >= 0 && first[r] < end[r]) {
                        addTo(coarse, row, r, member, sums);
                    }
                }
                coarse.first[row] = Math.min(coarse.first[row], coarse.end[row]);
            }
        });
        return coarse;
    }

    private void addTo(Network coarse, int row, int r, int member, float[] sums) {
        int from = first[r] / 2;
        int to = (end[r] + 1) / 2;
        coarse.first[row] = Math.min(coarse.first[row], from);
        coarse.end[row] = Math.max(coarse.end[row], to);
        for (int parity = 0; parity < 2; parity++) {
            int start = at(r, parity);
            for (int axis = 0; axis < axes; axis++) {
                boolean leaves = (axis == 0 ? parity : (member >> (axis - 1)) & 1) == 1;
                for (int c = from; leaves && c < to; c++) {
                    coarse.links[axis][coarse.at(row, c)] += links[axis][start + c] / 2;
                }
            }
            boolean summed = false;
            for (int c = from; c < to; c++) {
                float anchor = anchors[start + c];
                if (anchor > 0) {
                    if (!summed) {
                        sumLinks(r, parity, c, to, sums);
                        summed = true;
                    }
                    coarse.anchors[coarse.at(row, c)] += anchor / (1 + Math.min(1, axes * anchor / sums[c]));
                }
            }
        }
    }

    /** The nodes that have a link or an anchor, in rising order. */
    int[] unknowns() {
        return IntStream.range(0, shape.nodes())
                .filter(node -> diagonal(node / shape.nx(), node % shape.nx()) > 0)
                .toArray();
    }

    private double diagonal(int r, int i) {
        double sum = anchors[at(r, i)];
        for (int axis = 0; axis < axes; axis++) {
            sum += (double) links[axis][at(r, i)] + before(axis, r, i);
        }
        return sum;
    }

    /** The matrix among the {@link #unknowns}. */
    SparseMatrix sparse(int[] unknowns) {
        int[] number = new int[shape.nodes()];
        for (int u = 0; u < unknowns.length; u++) {
            number[unknowns[u]] = u;
        }
        return SparseBuilder.inParallel(
                unknowns.length, unknowns.length, (2L * axes + 1) * unknowns.length, () -> (u, row) -> {
                    int r = unknowns[u] / shape.nx();
                    int i = unknowns[u] % shape.nx();
                    row.add(u, diagonal(r, i));
                    for (int axis = 0; axis < axes; axis++) {
                        if (before(axis, r, i) > 0) {
                            row.add(number[unknowns[u] - shape.stride(axis)], -before(axis, r, i));
                        }
                        if (links[axis][at(r, i)] > 0) {
                            row.add(number[unknowns[u] + shape.stride(axis)], -links[axis][at(r, i)]);
                        }
                    }
                });
    }
}
