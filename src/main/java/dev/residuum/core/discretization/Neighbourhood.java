package dev.residuum.core.discretization;

import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Offset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How the fields are read at a listed point, which belongs to a node or to the face after it. A value is that of the node, or the mean
 * of the two. What the nodes do not give comes from a least-squares fit to those around them that lie on the same side of any gap.
 */
final class Neighbourhood {
    /** The most nodes of a fit. */
    private static final int MOST = 40;

    /** Terms that the nodes cannot tell apart go to the lower degree. */
    private static final double[] RIDGE = {0, 1e-13, 1e-9};

    /** The weights of the nodes at some offsets from the point's own. */
    record Taps(List<Offset> offsets, double[] weights) {}

    static final Taps OWN = new Taps(List.of(Offset.CENTRE), new double[] {1});

    private final List<CutCells> cells;
    private final int field;
    private final int node;
    private final int across;
    private final double[] way;
    private final boolean curved;
    private @Nullable Map<Integer, Taps[]> fits;

    /**
     * @param cells those of every field
     * @param across the axis of a face, or −1
     * @param way from the node to where slopes are wanted, if those are to be of second order; else empty
     */
    Neighbourhood(List<CutCells> cells, int field, int node, int across, double[] way) {
        this.cells = cells;
        this.field = field;
        this.node = node;
        this.across = across;
        this.way = way;
        curved = way.length > 0;
    }

    /** The value, for an axis of −1, or a slope. */
    Taps taps(int of, int axis) {
        CutCells theirs = cells.get(of);
        if (across < 0 && axis < 0 && !theirs.absent().get(node)) {
            return OWN;
        }
        if (across >= 0 && (axis < 0 || axis == across) && (of == field || theirs.aperture(node, across, 1) > 0)) {
            double spacing = theirs.domain().spacing(node, across, 1);
            return new Taps(
                    List.of(Offset.CENTRE, Offset.along(across, 1)),
                    axis < 0 ? new double[] {0.5, 0.5} : new double[] {-1 / spacing, 1 / spacing});
        }
        synchronized (this) {
            fits = fits != null ? fits : new HashMap<>();
            return fits.computeIfAbsent(of, any -> fit(theirs))[axis + 1];
        }
    }

    /** How far apart a node that is read and one that is fed may be. */
    int reach(int of, int axis) {
        int most = 0;
        for (Offset offset : taps(of, axis).offsets) {
            most = Math.max(most, Math.max(offset.reach(), across < 0 ? 0 : Math.abs(offset.steps(across) - 1)));
        }
        return most;
    }

    private Taps[] fit(CutCells theirs) {
        Grid grid = theirs.domain().grid();
        Shape shape = grid.shape();
        int axes = grid.dimensions();
        int start = theirs.absent().get(node) ? cells.get(field).host(node) : node;
        Map<Offset, Integer> near = around(theirs, start, curved ? 2 : 1);
        if (!curved
                && IntStream.range(0, axes)
                        .anyMatch(d -> near.keySet().stream()
                                        .mapToInt(offset -> offset.steps(d))
                                        .distinct()
                                        .count()
                                == 1)) {
            near.putAll(around(theirs, start, 2));
        }
        List<Offset> offsets = List.copyOf(near.keySet());
        double[] widths = IntStream.range(0, 3)
                .mapToDouble(d -> grid.axis(d).width(shape.index(node, d)))
                .toArray();
        UnaryOperator<double[]> inCells = distance ->
                IntStream.range(0, 3).mapToDouble(d -> distance[d] / widths[d]).toArray();
        // Each node's difference from the first is fitted by the monomials of its place.
        List<int[]> powers = new ArrayList<>();
        for (int d = 0; d < axes; d++) {
            for (int e = -1; e <= (curved ? d : -1); e++) {
                powers.add(new int[] {d, e});
            }
        }
        int terms = powers.size();
        double[][] system = new double[terms][terms + offsets.size()];
        for (int n = 1; n < offsets.size(); n++) {
            double[] x = inCells.apply(grid.way(start, grid.point(near.getOrDefault(offsets.get(n), start))));
            double weight = Math.pow(Vectors.dot(x, x), -2);
            double[] row = powers.stream()
                    .mapToDouble(power -> x[power[0]] * (power[1] < 0 ? 1 : x[power[1]]))
                    .toArray();
            for (int a = 0; a < terms; a++) {
                for (int b = 0; b < terms; b++) {
                    system[a][b] += weight * row[a] * row[b];
                }
                system[a][terms + n] += weight * row[a];
                system[a][terms] -= weight * row[a];
            }
        }
        for (int a = 0; a < terms; a++) {
            system[a][a] += RIDGE[powers.get(a)[1] < 0 ? 1 : 2];
        }
        eliminate(system);
        double[] toNode = inCells.apply(grid.way(start, grid.point(node)));
        double[] toPoint = inCells.apply(curved ? way : new double[3]);
        Arrays.setAll(toPoint, d -> toPoint[d] + toNode[d]);
        Taps[] taps = new Taps[axes + 1];
        for (int axis = -1; axis < axes; axis++) {
            double[] weights = new double[offsets.size()];
            weights[0] = axis < 0 ? 1 : 0;
            for (int a = 0; a < terms; a++) {
                int d = powers.get(a)[0];
                int e = powers.get(a)[1];
                double factor = axis < 0
                        ? toNode[d] * (e < 0 ? 1 : toNode[e])
                        : ((d == axis ? (e < 0 ? 1 : toPoint[e]) : 0) + (e == axis ? toPoint[d] : 0)) / widths[axis];
                Kernels.BEST.add(weights, 0, factor, system[a], terms, weights.length);
            }
            taps[axis + 1] = new Taps(offsets, weights);
        }
        return taps;
    }

    /** The nodes that open faces lead to from a first one, within some reach of the point's own, nearest first. */
    private Map<Offset, Integer> around(CutCells theirs, int start, int reach) {
        Shape shape = theirs.domain().grid().shape();
        Offset first = Offset.CENTRE;
        for (int d = 0; d < shape.dimensions(); d++) {
            int steps = shape.index(start, d) - shape.index(node, d);
            first = first.with(
                    d, steps - (shape.periodic(d) ? shape.size(d) * Math.round((float) steps / shape.size(d)) : 0));
        }
        Map<Offset, Integer> near = new LinkedHashMap<>(Map.of(first, start));
        for (Deque<Offset> open = new ArrayDeque<>(near.keySet()); !open.isEmpty(); ) {
            Offset from = open.remove();
            int at = near.getOrDefault(from, start);
            for (int side = 0; side < 2 * shape.dimensions() && near.size() < MOST; side++) {
                int outward = 2 * (side % 2) - 1;
                int other = shape.neighbour(at, side / 2, outward);
                Offset offset = from.with(side / 2, from.steps(side / 2) + outward);
                if (other >= 0
                        && Math.abs(offset.steps(side / 2)) <= reach
                        && !near.containsValue(other)
                        && theirs.aperture(at, side / 2, outward) > 0) {
                    near.put(offset, other);
                    open.add(offset);
                }
            }
        }
        return near;
    }

    /** Gauss and Jordan on a positive definite matrix with its right sides after it. */
    private static void eliminate(double[][] rows) {
        for (int pivot = 0; pivot < rows.length; pivot++) {
            Vectors.scale(rows[pivot], 1 / rows[pivot][pivot], rows[pivot]);
            for (int row = 0; row < rows.length; row++) {
                if (row != pivot) {
                    Kernels.BEST.add(rows[row], 0, -rows[row][pivot], rows[pivot], 0, rows[row].length);
                }
            }
        }
    }
}
