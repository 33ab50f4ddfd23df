package dev.residuum.core.discretization;

import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Side;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One sample point for each node of an axis: where it is, what it weighs, and how a field's value, slope and curvature
 * there follow from the nearby nodes. A product of three rules is a family of points on the grid.
 */
final class AxisQuadrature {
    static final int VALUE = 0;
    static final int SLOPE = 1;
    static final int CURVATURE = 2;

    /** For a face: the slopes across its two neighbours. */
    static final int BEHIND = 3;

    static final int AHEAD = 4;
    static final int ORDERS = 5;

    /** Taps reach two nodes either way. */
    static final int FIRST_OFFSET = -2;

    static final int OFFSETS = 5;

    private static final double[][] GAUSS_POINTS = {
        {-1 / Math.sqrt(3), 1 / Math.sqrt(3)}, {-Math.sqrt(0.6), 0, Math.sqrt(0.6)}
    };
    private static final double[][] GAUSS_WEIGHTS = {{1, 1}, {5.0 / 9, 8.0 / 9, 5.0 / 9}};

    final double[] place;
    final double[] weight;
    final double[] length;
    /** How many intervals the point's cell spans; 0 if the point is a node. */
    final int span;
    /** By order of derivative and offset; null where all are zero. */
    final double[][] @Nullable [] taps = new double[ORDERS][OFFSETS][];
    /** How far through its cell the point lies. */
    double fraction;
    /** Whether a slope at an end is of second order, which takes a third node. */
    boolean wide;

    /** The indices that have a point. */
    int from;

    int to;

    private AxisQuadrature(Axis axis, int span) {
        this.span = span;
        place = axis.nodes();
        weight = new double[axis.size()];
        length = new double[axis.size()];
        to = span == 0 ? axis.size() : axis.intervals() - span + 1;
    }

    private void tap(int order, int offset, int i, double value) {
        if (taps[order][offset - FIRST_OFFSET] == null && value != 0) {
            taps[order][offset - FIRST_OFFSET] = new double[place.length];
        }
        if (value != 0) {
            taps[order][offset - FIRST_OFFSET][i] = value;
        }
    }

    /** The nodes themselves, each with its cell's width. */
    static AxisQuadrature nodes(Grid grid, int d) {
        return nodes(grid, d, false);
    }

    /**
     * An end node's cell is so thin that a slope of first order will do within it. A condition has no such factor, and needs
     * the wide slope.
     */
    static AxisQuadrature nodes(Grid grid, int d, boolean wide) {
        Axis axis = grid.axis(d);
        AxisQuadrature rule = new AxisQuadrature(axis, 0);
        rule.wide = wide;
        System.arraycopy(grid.widths(d), 0, rule.weight, 0, axis.size());
        for (int i = 0; i < axis.size(); i++) {
            rule.length[i] = axis.width(i);
            rule.tap(VALUE, 0, i, 1);
            double before = axis.spacing(i - 1);
            double after = axis.spacing(i);
            double beyond = wide ? axis.spacing(before == 0 ? i + 1 : i - 2) : 0;
            for (int offset = -2; offset <= 2 && axis.size() > 1; offset++) {
                rule.tap(SLOPE, offset, i, slope(offset, before, after, beyond));
            }
        }
        return rule;
    }

    /**
     * A weight of the slope at a node whose neighbours are so far away. Where one is missing (0) it is one-sided, and takes in a
     * third node if that lies some way beyond the other neighbour.
     */
    static double slope(int offset, double before, double after, double beyond) {
        if (before > 0 && after > 0) {
            double back = -after / (before * (before + after));
            double forth = before / (after * (before + after));
            return offset == -1 ? back : offset == 1 ? forth : offset == 0 ? -back - forth : 0;
        }
        int way = before > 0 ? -1 : 1;
        double near = before + after;
        double next = near == 0 ? 0 : beyond == 0 ? 1 / near : (near + beyond) / (near * beyond);
        double third = near == 0 || beyond == 0 ? 0 : -near / (beyond * (near + beyond));
        return way * (offset == way ? next : offset == 2 * way ? third : offset == 0 ? -next - third : 0);
    }

    /** The node at one end, weighing the area of the side. */
    static AxisQuadrature end(Grid grid, Side side) {
        AxisQuadrature rule = nodes(grid, side.axis(), true);
        rule.from = side.outward() < 0 ? 0 : rule.to - 1;
        rule.to = rule.from + 1;
        Arrays.setAll(
                rule.weight, i -> i == rule.from ? grid.metric(side.axis()).area(rule.place[i]) : 0);
        return rule;
    }

    /** The points midway between nodes, where cells meet. */
    static AxisQuadrature faces(Grid grid, int d) {
        return within(grid, d, 1, 0, 2);
    }

    /** The faces, with their neighbours' slopes. Where there is no neighbour, the face's own stands in if that end is held, and else zero. */
    static AxisQuadrature facesWithNeighbours(Grid grid, int d, Predicate<Side> held) {
        AxisQuadrature rule = faces(grid, d);
        Axis axis = grid.axis(d);
        for (int way = -1; way <= 1; way += 2) {
            for (int i = 0; i < rule.to; i++) {
                int shift = axis.spacing(i + way) > 0 ? way : 0;
                double weight = shift != 0 || held.test(Side.of(d, way)) ? 1 / axis.spacing(i + shift) : 0;
                rule.tap(way < 0 ? BEHIND : AHEAD, shift, i, -weight);
                rule.tap(way < 0 ? BEHIND : AHEAD, shift + 1, i, weight);
            }
        }
        return rule;
    }

    /** Which taps give a field's slot. */
    static int order(int slot) {
        return switch (Slots.kind(slot)) {
            case CURVATURE -> CURVATURE;
            case BEHIND -> BEHIND;
            case AHEAD -> AHEAD;
            default -> Slots.axis(slot) < 0 ? VALUE : SLOPE;
        };
    }

    /** The Gauss points of elements of a degree, a rule for each point of an element. */
    static List<AxisQuadrature> gauss(Grid grid, int d, int degree) {
        return IntStream.rangeClosed(0, degree)
                .mapToObj(q -> within(grid, d, degree, GAUSS_POINTS[degree - 1][q], GAUSS_WEIGHTS[degree - 1][q]))
                .toList();
    }

    /** The point at ξ in (−1, 1) of each element, with Lagrange's polynomials through the element's nodes. */
    private static AxisQuadrature within(Grid grid, int d, int degree, double xi, double share) {
        Axis axis = grid.axis(d);
        AxisQuadrature rule = new AxisQuadrature(axis, degree);
        rule.fraction = (1 + xi) / 2;
        for (int i = 0; i < rule.to; i += degree) {
            double first = axis.spacing(i);
            double whole = degree == 1 ? first : first + axis.spacing(i + 1);
            double s = whole * (1 + xi) / 2;
            rule.place[i] = axis.node(i) + s;
            rule.weight[i] = grid.metric(d).area(rule.place[i]) * whole * share / 2;
            rule.length[i] = whole / degree;
            double[] nodes = degree == 1 ? new double[] {0, whole} : new double[] {0, first, whole};
            for (int a = 0; a <= degree; a++) {
                double p = nodes[(a + 1) % (degree + 1)];
                double q = nodes[(a + 2) % (degree + 1)];
                double divisor = (nodes[a] - p) * (degree == 1 ? 1 : nodes[a] - q);
                rule.tap(VALUE, a, i, (s - p) * (degree == 1 ? 1 : s - q) / divisor);
                rule.tap(SLOPE, a, i, (degree == 1 ? 1 : 2 * s - p - q) / divisor);
                rule.tap(CURVATURE, a, i, degree == 1 ? 0 : 2 / divisor);
            }
        }
        return rule;
    }
}
