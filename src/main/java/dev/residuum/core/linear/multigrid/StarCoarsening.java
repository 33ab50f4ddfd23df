package dev.residuum.core.linear.multigrid;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Scratch;
import dev.residuum.core.linear.Offset;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.StencilBuilder;
import dev.residuum.core.linear.Stencils;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rediscretizes a star on every other node of its strongly coupled axes: conductances add in series along an axis and
 * grow with the cell's width across it, and what else is on the diagonal is restricted as a right side is.
 */
final class StarCoarsening {
    private final Stencil matrix;
    private final Shape coarse;
    /** For each axis, the places of the nodes, in units of the finest grid's spacing. */
    private final double[][] places;

    private final int[][] kept;
    private final boolean[][] fixedEnds = new boolean[3][];
    /** For each axis and coarse node, the width of its cell over that of the fine cell there. */
    private final double[][] widening = new double[3][];

    private StarCoarsening(Stencil matrix, double[][] places, int[][] kept) {
        this.matrix = matrix;
        this.places = places;
        this.kept = kept;
        coarse = new Shape(kept[0].length, kept[1].length, kept[2].length, false, false, false);
        for (int axis = 0; axis < 3; axis++) {
            double[] fine = places[axis];
            double[] wide = coarsePlaces(axis);
            int[] nodes = kept[axis];
            widening[axis] = IntStream.range(0, wide.length)
                    .mapToDouble(c -> wide.length == 1 ? 1 : width(wide, c) / width(fine, nodes[c]))
                    .toArray();
            fixedEnds[axis] = new boolean[] {Stencils.isFixed(matrix, axis, -1), Stencils.isFixed(matrix, axis, 1)};
        }
    }

    /** The coarsening, or null if a strongly coupled axis is too short for it. */
    static @Nullable StarCoarsening of(Stencil matrix, double[] strengths, @Nullable StarCoarsening finer) {
        double strongest = Arrays.stream(strengths).max().orElseThrow();
        double[][] places = new double[3][];
        int[][] kept = new int[3][];
        for (int axis = 0; axis < 3; axis++) {
            int size = matrix.shape().size(axis);
            boolean strong = strengths[axis] > 0.45 * strongest;
            if (strong && size < 5) {
                return null;
            }
            places[axis] =
                    finer == null ? IntStream.range(0, size).asDoubleStream().toArray() : finer.coarsePlaces(axis);
            kept[axis] = strong
                    ? AxisTransfer.everyOther(places[axis])
                    : IntStream.range(0, size).toArray();
        }
        return new StarCoarsening(matrix, places, kept);
    }

    private double[] coarsePlaces(int axis) {
        return Arrays.stream(kept[axis]).mapToDouble(i -> places[axis][i]).toArray();
    }

    private static double width(double[] places, int i) {
        return places[Math.min(i + 1, places.length - 1)] - places[Math.max(i - 1, 0)];
    }

    GridTransfer transfer(boolean cubic) {
        IntFunction<AxisTransfer> along =
                axis -> new AxisTransfer(places[axis], kept[axis], fixedEnds[axis][0], fixedEnds[axis][1], cubic);
        return new GridTransfer(matrix.shape(), coarse, along.apply(0), along.apply(1), along.apply(2));
    }

    private boolean isFixed(int axis, int c) {
        return (c == 0 && fixedEnds[axis][0]) || (c == coarse.size(axis) - 1 && fixedEnds[axis][1]);
    }

    Stencil operator(GridTransfer transfer) {
        StencilBuilder result = new StencilBuilder(coarse, 1);
        BitSet fixed = new BitSet();
        Map<MakeUp, Integer> made = new HashMap<>();
        int[] spacingsY = spacings(1);
        int[] spacingsZ = spacings(2);
        List<Integer> originals = new ArrayList<>();
        for (int r = 0; r < coarse.rows(); r++) {
            int at = r * coarse.nx();
            if (isFixed(1, r % coarse.ny()) || isFixed(2, r / coarse.ny())) {
                fixed.set(at, at + coarse.nx());
                continue;
            }
            fixed.set(at, isFixed(0, 0));
            fixed.set(at + coarse.nx() - 1, isFixed(0, coarse.nx() - 1));
            List<double[][]> fineRows = new ArrayList<>();
            forEachFineRow(r, transfer, (row, weight) -> fineRows.add(matrix.row(row)));
            Integer original =
                    made.putIfAbsent(new MakeUp(fineRows, spacingsY[r % coarse.ny()], spacingsZ[r / coarse.ny()]), r);
            if (original == null) {
                originals.add(r);
            } else {
                result.repeat(r, original);
            }
        }
        Map<double[][], double[]> excess = Collections.synchronizedMap(new IdentityHashMap<>());
        Parallel.range(
                originals.size(),
                8L * coarse.nx(),
                (from, to) -> originals.subList(from, to).forEach(r -> fill(result, r, transfer, excess)));
        return result.build(fixed, 1, true);
    }

    /** Rows made of the same fine rows at the same spacings are equal, which makes constant coefficients cheap. */
    private record MakeUp(List<double[][]> fineRows, int spacingY, int spacingZ) {}

    /** For each coarse node of an axis, the first that has the fine nodes around it at the same distances. */
    private int[] spacings(int axis) {
        Map<List<Double>, Integer> seen = new HashMap<>();
        int[] nodes = kept[axis];
        return IntStream.range(0, nodes.length)
                .map(c -> seen.computeIfAbsent(
                        IntStream.rangeClosed(nodes[Math.max(0, c - 1)], nodes[Math.min(nodes.length - 1, c + 1)])
                                .mapToObj(i -> places[axis][i] - places[axis][nodes[c]])
                                .toList(),
                        unseen -> c))
                .toArray();
    }

    private interface FineRows {
        void accept(int row, double weight);
    }

    /** The fine grid rows from the coarse row before to the one after, and the weight with which each is restricted. */
    private void forEachFineRow(int r, GridTransfer transfer, FineRows receiver) {
        int cj = r % coarse.ny();
        int ck = r / coarse.ny();
        for (int k = kept[2][Math.max(0, ck - 1)]; k <= kept[2][Math.min(coarse.nz() - 1, ck + 1)]; k++) {
            for (int j = kept[1][Math.max(0, cj - 1)]; j <= kept[1][Math.min(coarse.ny() - 1, cj + 1)]; j++) {
                receiver.accept(matrix.shape().row(j, k), weight(transfer.y(), j, cj) * weight(transfer.z(), k, ck));
            }
        }
    }

    private static double weight(AxisTransfer transfer, int fine, int c) {
        int m = c - transfer.first[fine];
        return m >= 0 && m < transfer.weights[fine].length ? transfer.weights[fine][m] : 0;
    }

    private void fill(StencilBuilder result, int r, GridTransfer transfer, Map<double[][], double[]> excess) {
        int[] index = {0, r % coarse.ny(), r / coarse.ny()};
        double[] centre = result.entry(r, Offset.CENTRE);
        forEachFineRow(r, transfer, (row, weight) -> {
            double[] narrowed = weight == 0 ? null : excess.get(matrix.row(row));
            if (weight != 0 && narrowed == null) {
                double[] sums = matrix.excess(row, Scratch.row(0, matrix.shape().nx()));
                Arrays.fill(sums, 0, fixedEnds[0][0] ? 1 : 0, 0);
                Arrays.fill(sums, sums.length - (fixedEnds[0][1] ? 1 : 0), sums.length, 0);
                narrowed = new double[Kernels.BEST.dot(sums, sums, 0, sums.length) == 0 ? 0 : coarse.nx()];
                if (narrowed.length > 0) {
                    double[] split = Scratch.row(1, sums.length);
                    SplitRows.split(sums, 0, split);
                    transfer.x().restrict(split, narrowed);
                }
                excess.put(matrix.row(row), narrowed);
            }
            if (narrowed != null) {
                Kernels.BEST.add(centre, 0, weight, narrowed, 0, narrowed.length);
            }
        });
        for (int axis = 0; axis < coarse.dimensions(); axis++) {
            for (int way = -1; way <= 1; way += 2) {
                double[] coupling = result.entry(r, Offset.along(axis, way));
                if (axis == 0) {
                    alongRow(coupling, index, way);
                } else if (coarse.wrap(axis, index[axis] + way) >= 0) {
                    acrossRows(coupling, index, axis, way);
                }
                Kernels.BEST.add(centre, 0, -1, coupling, 0, centre.length);
            }
        }
    }

    private void alongRow(double[] coupling, int[] index, int way) {
        double[] fine = matrix.row(matrix.shape().row(kept[1][index[1]], kept[2][index[2]]), Offset.along(0, way));
        double area = widening[1][index[1]] * widening[2][index[2]];
        int[] nodes = kept[0];
        for (int c = Math.max(0, -way); c < coupling.length - Math.max(0, way); c++) {
            double series = fine[nodes[c]];
            for (int i = nodes[c] + way; i != nodes[c + way]; i += way) {
                series = inSeries(series, fine[i]);
            }
            coupling[c] = area * series;
        }
    }

    private void acrossRows(double[] coupling, int[] index, int axis, int way) {
        int[] fineIndex = {0, kept[1][index[1]], kept[2][index[2]]};
        int[] nodes = kept[0];
        for (boolean start = true;
                fineIndex[axis] != kept[axis][index[axis] + way];
                fineIndex[axis] += way, start = false) {
            double[] fine = matrix.row(matrix.shape().row(fineIndex[1], fineIndex[2]), Offset.along(axis, way));
            for (int c = 0; c < coupling.length; c++) {
                coupling[c] = start ? fine[nodes[c]] : inSeries(coupling[c], fine[nodes[c]]);
            }
        }
        double depth = widening[3 - axis][index[3 - axis]];
        for (int c = 0; c < coupling.length; c++) {
            coupling[c] *= depth * widening[0][c];
        }
    }

    /** The same from either side, to the last bit, and free of overflow. */
    private static double inSeries(double a, double b) {
        return a < b ? b * (a / (a + b)) : a == 0 ? 0 : a * (b / (a + b));
    }
}
