package dev.residuum.core.grid;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.kernel.Vectors;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the edge of a shaped grid. For one thread. */
final class Edge {
    /** The normal comes from where the edge crosses lines this fraction of a cell to either side. */
    private static final double PROBE = 1e-4;

    /** Between those probes, the second differences of a smooth formula are less than this part of the first. */
    private static final double SMOOTH = 1e-3;

    /** A line is searched for gaps down to this part of its length, and with so many bounds. */
    private static final double THINNEST = 1.0 / 1024;

    private static final int MOST_BOUNDS = 64;

    final Region domain;
    private final Grid grid;
    private final Shape shape;
    private final List<Region> outlines;

    /** A table has no bounds, but nothing between its nodes either. */
    final boolean bounded;

    private int bounds;

    Edge(Grid grid) {
        this.grid = grid;
        shape = grid.shape();
        Expr inside = Objects.requireNonNull(grid.inside());
        domain = new Region(grid, inside);
        outlines = grid.outlines().stream()
                .map(outline -> new Region(grid, outline.within()))
                .toList();
        bounded = !inside.hasTable();
    }

    /** Whether a box may hold a gap or an island that its corners do not show. */
    boolean mayHide(double[] corner, double[] opposite, boolean within) {
        Region.Verdict expected = within ? Region.Verdict.WITHIN : Region.Verdict.BEYOND;
        if (bounded || !within) {
            return bounded && domain.over(corner, opposite) != expected;
        }
        return IntStream.range(0, outlines.size())
                .anyMatch(o -> !grid.outlines().get(o).within().hasTable()
                        && outlines.get(o).over(corner, opposite) != expected);
    }

    /** The outline that a line meets at some part of its way to a point beyond the domain. */
    int outline(double[] within, double[] beyond, double share) {
        for (double past : outlines.size() == 1 ? new double[0] : new double[] {Math.min(1, share + 1e-7), 1}) {
            for (int o = 0; o < outlines.size(); o++) {
                if (!outlines.get(o).holds(Region.between(within, beyond, past))) {
                    return o;
                }
            }
        }
        // Rounding can hide an outline that passes through a corner, or only touches the line.
        double[] point = Region.between(within, beyond, share);
        return outlines.size() == 1
                ? 0
                : IntStream.range(0, outlines.size())
                        .boxed()
                        .min(Comparator.comparingDouble(o -> outlines.get(o).margin(point)))
                        .orElseThrow();
    }

    /** Where the line from a node within to its neighbour first leaves the domain, if it does. */
    Domain.@Nullable Cut cut(int node, int axis, int outward, double spacing, boolean endsWithin) {
        double[] start = grid.point(node);
        double[] end = Region.with(start, axis, start[axis] + outward * spacing);
        bounds = 0;
        double[] gap = search(start, end, 0, 1, endsWithin);
        if (gap.length == 0) {
            return null;
        }
        double[] within = Region.between(start, end, gap[0]);
        double[] beyond = Region.between(start, end, gap[1]);
        double share = domain.crossing(within, beyond);
        double[] point = Region.between(within, beyond, share);
        return new Domain.Cut(
                node,
                axis,
                outward,
                spacing * Math.max(1e-13, gap[0] + share * (gap[1] - gap[0])),
                grid.confine(point),
                normal(node, axis, outward, spacing, point),
                outline(within, beyond, share));
    }

    /** The first stretch of a line that starts within and ends beyond; empty if there is none. */
    private double[] search(double[] start, double[] end, double from, double to, boolean endsWithin) {
        boolean settled = to - from <= (endsWithin ? THINNEST : 1.0 / 16)
                || ++bounds > MOST_BOUNDS
                || (endsWithin && !mayHide(Region.between(start, end, from), Region.between(start, end, to), true));
        if (settled) {
            return endsWithin ? new double[0] : new double[] {from, to};
        }
        double middle = (from + to) / 2;
        double[] first = search(start, end, from, middle, domain.holds(Region.between(start, end, middle)));
        return first.length > 0 ? first : search(start, end, middle, to, endsWithin);
    }

    /** Against the gradient of the formula's depth where that is smooth, as it is but at corners and for masks. */
    private double[] normal(int node, int axis, int outward, double spacing, double[] point) {
        double[] normal = new double[3];
        double here = domain.depth(point);
        double bend = Math.abs(here);
        double rise = 0;
        for (int d = 0; d < grid.dimensions(); d++) {
            double shift = PROBE * grid.axis(d).width(shape.index(node, d));
            double before = domain.depth(Region.with(point, d, point[d] - shift));
            double after = domain.depth(Region.with(point, d, point[d] + shift));
            normal[d] = (before - after) / shift;
            bend += Math.abs(before + after - 2 * here);
            rise += Math.abs(before - after);
        }
        double length = Simplex.length(normal);
        return bend < SMOOTH * rise && normal[axis] * outward > 0 && length > 0 && Double.isFinite(length)
                ? new double[] {normal[0] / length, normal[1] / length, normal[2] / length}
                : normalByCrossings(node, axis, outward, spacing, point);
    }

    private double[] normalByCrossings(int node, int axis, int outward, double spacing, double[] point) {
        double[] normal = new double[3];
        normal[axis] = outward;
        for (int across = 0; across < grid.dimensions(); across++) {
            double shift = PROBE * grid.axis(across).width(shape.index(node, across));
            double gentlest = Double.POSITIVE_INFINITY;
            for (int way = -1; way <= 1 && across != axis; way += 2) {
                double[] beside = Region.with(point, across, point[across] + way * shift);
                double[] within = Region.with(beside, axis, point[axis] - outward * spacing / 32);
                double[] beyond = Region.with(beside, axis, point[axis] + outward * spacing / 32);
                double slope = way
                        * (!domain.holds(within)
                                ? -1
                                : domain.holds(beyond) ? 1 : 2 * domain.crossing(within, beyond) - 1)
                        * spacing
                        / 32
                        / shift;
                // At a corner one of the two lines misses this piece of the edge; the gentler slope is the true one.
                gentlest = Math.abs(slope) < Math.abs(gentlest) ? slope : gentlest;
                normal[across] = -gentlest;
            }
        }
        Vectors.scale(normal, 1 / Vectors.norm(normal), normal);
        return normal;
    }
}
