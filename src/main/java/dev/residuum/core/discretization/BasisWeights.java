package dev.residuum.core.discretization;

import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.linear.Offset;
import org.jspecify.annotations.Nullable;

/** How a value or a derivative at the points of one grid row follows from the nodes: a sum of shifted, weighted rows. */
final class BasisWeights {
    private static final int MOST = 45;

    final int[] x = new int[MOST];
    final int[] y = new int[MOST];
    final int[] z = new int[MOST];
    /** The grid row that each tap reads. */
    final int[] row = new int[MOST];

    final double[] scale = new double[MOST];
    /** The weights along the row, by the index of the point. */
    final double[][] profile = new double[MOST][];

    int count;

    private final Domain domain;
    private final Shape shape;
    private final AxisQuadrature[] rules;
    private final int axis;
    private final int order;
    private int forRow = -1;

    /** The derivative of some order along an axis; for the value, the axis is −1. */
    BasisWeights(Domain domain, Shape shape, AxisQuadrature[] rules, int axis, int order) {
        this.domain = domain;
        this.shape = shape;
        this.rules = rules;
        this.axis = axis;
        this.order = order;
    }

    BasisWeights at(int r) {
        if (r == forRow) {
            return this;
        }
        forRow = r;
        count = 0;
        boolean careful = axis >= 0 && rules[axis].span == 0 && !domain.cuts().isEmpty();
        int j = r % shape.ny();
        int k = r / shape.ny();
        for (int a = 0; a < AxisQuadrature.OFFSETS; a++) {
            double[] along = weights(0, a, careful);
            for (int b = 0; along != null && b < AxisQuadrature.OFFSETS; b++) {
                double[] across = weights(1, b, careful);
                for (int c = 0; across != null && across[j] != 0 && c < AxisQuadrature.OFFSETS; c++) {
                    double[] up = weights(2, c, careful);
                    if (up == null || up[k] == 0) {
                        continue;
                    }
                    Offset offset = new Offset(
                            a + AxisQuadrature.FIRST_OFFSET,
                            b + AxisQuadrature.FIRST_OFFSET,
                            c + AxisQuadrature.FIRST_OFFSET);
                    if (careful) {
                        addSlopesWithin(offset, across[j] * up[k], along);
                    } else {
                        add(offset, across[j] * up[k], along);
                    }
                }
            }
        }
        return this;
    }

    /** The taps of one listed point in a grid row; the profile is all ones. */
    BasisWeights at(int r, Neighbourhood.Taps taps, double[] ones) {
        forRow = r;
        count = 0;
        for (int t = 0; t < taps.weights().length; t++) {
            add(taps.offsets().get(t), taps.weights()[t], ones);
        }
        forRow = -1;
        return this;
    }

    private double @Nullable [] weights(int d, int offset, boolean valueOnly) {
        return rules[d].taps[d == axis && !valueOnly ? order : AxisQuadrature.VALUE][offset];
    }

    private void add(Offset offset, double factor, double[] weights) {
        row[count] = offset.rowFrom(shape, forRow);
        x[count] = offset.x();
        y[count] = offset.y();
        z[count] = offset.z();
        scale[count] = factor;
        profile[count] = weights;
        count += row[count] >= 0 ? 1 : 0;
    }

    /** The slope at the nodes at an offset, from those of their neighbours that are within the domain. */
    private void addSlopesWithin(Offset offset, double factor, double[] weights) {
        int reach = rules[axis].wide ? 2 : 1;
        double[][] slopes = new double[2 * reach + 1][shape.nx()];
        int first = offset.rowFrom(shape, forRow) * shape.nx();
        for (int i = rules[0].from; i < rules[0].to; i++) {
            int node = first + shape.wrap(0, i + offset.x());
            double before = reach(node, -1);
            double after = reach(node, 1);
            int way = before > 0 ? -1 : 1;
            double beyond = reach == 2 && before + after > 0 ? reach(shape.neighbour(node, axis, way), way) : 0;
            for (int step = -reach; step <= reach; step++) {
                slopes[step + reach][i] = weights[i] * AxisQuadrature.slope(step, before, after, beyond);
            }
        }
        for (int step = -reach; step <= reach; step++) {
            add(offset.with(axis, step), factor, slopes[step + reach]);
        }
    }

    private double reach(int node, int way) {
        return domain.joins(node, axis, way) ? domain.spacing(node, axis, way) : 0;
    }

    /**
     * For the n points from an index on: nodes[nodesAt + i + shift] += scale · points[i − from] · weights[i] or, if
     * {@code gather}, the transpose. The shifted index wraps around or ends as the grid does.
     */
    static void exchange(
            Shape shape,
            boolean gather,
            double[] nodes,
            int nodesAt,
            int shift,
            double scale,
            double[] points,
            double[] weights,
            int from,
            int n) {
        int first = Math.max(from, -shift);
        int end = Math.max(first, Math.min(from + n, shape.nx() - shift));
        if (gather) {
            Kernels.BEST.addProduct(
                    points, first - from, scale, weights, first, nodes, nodesAt + first + shift, end - first);
        } else {
            Kernels.BEST.addProduct(
                    nodes, nodesAt + first + shift, scale, points, first - from, weights, first, end - first);
        }
        for (int i = from == first ? end : from; shape.periodicX() && i < from + n; i = i + 1 == first ? end : i + 1) {
            int node = nodesAt + shape.wrap(0, i + shift);
            if (gather) {
                points[i - from] += scale * weights[i] * nodes[node];
            } else {
                nodes[node] += scale * points[i - from] * weights[i];
            }
        }
    }
}
