package dev.residuum.core.grid;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Which nodes of a grid lie within {@code inside}, and where its edge passes between them. */
public final class Domain {
    /**
     * The edge, where it crosses the line from a node within to a neighbour outside.
     *
     * @param distance from the node to the edge
     * @param point where the edge is
     * @param normal the edge's outward unit normal there
     */
    public record Cut(int node, int axis, int outward, double distance, double[] point, double[] normal) {}

    /** The normal comes from where the edge crosses lines this fraction of a cell to either side. */
    private static final double PROBE = 1e-4;

    private final Grid grid;
    private final Shape shape;
    private final BitSet outside = new BitSet();
    private final List<Cut> cuts = new ArrayList<>();

    public Domain(Grid grid) {
        this.grid = grid;
        this.shape = grid.shape();
        Expr formula = grid.inside();
        if (formula == null) {
            return;
        }
        Sampler.sample(grid, formula, 0, (node, values, n) -> {
            synchronized (outside) {
                for (int i = 0; i < n; i++) {
                    outside.set(node + i, values[i] == 0 || Double.isNaN(values[i]));
                }
            }
        });
        PointFormula inside = new PointFormula(formula);
        for (int out = outside.nextSetBit(0); out >= 0; out = outside.nextSetBit(out + 1)) {
            for (int side = 0; side < 2 * grid.dimensions(); side++) {
                int outward = 2 * (side % 2) - 1;
                int node = shape.neighbour(out, side / 2, -outward);
                if (node >= 0 && !outside.get(node)) {
                    Checkpoint.pass();
                    cuts.add(cut(inside, node, side / 2, outward));
                }
            }
        }
    }

    private Cut cut(PointFormula inside, int node, int axis, int outward) {
        double spacing = spacing(node, axis, outward);
        double[] point = grid.point(node);
        double distance = crossing(inside, point, axis, outward, 0, spacing);
        double[] normal = new double[3];
        normal[axis] = outward;
        for (int across = 0; across < grid.dimensions(); across++) {
            if (across == axis) {
                continue;
            }
            double shift = PROBE * grid.axis(across).width(shape.index(node, across));
            double[] slopes = new double[2];
            for (int way = 0; way < 2; way++) {
                double[] beside = point.clone();
                beside[across] += (2 * way - 1) * shift;
                slopes[way] = (2 * way - 1)
                        * (crossing(inside, beside, axis, outward, distance - spacing / 16, distance + spacing / 16)
                                - distance)
                        / shift;
            }
            // At a corner one of the two lines misses this piece of the edge; the gentler slope is the true one.
            normal[across] = -(Math.abs(slopes[0]) < Math.abs(slopes[1]) ? slopes[0] : slopes[1]);
        }
        Vectors.scale(normal, 1 / Vectors.norm(normal), normal);
        point[axis] += outward * distance;
        return new Cut(node, axis, outward, distance, point, normal);
    }

    /** Bisects for the distance from a point at which the domain ends. */
    private double crossing(PointFormula inside, double[] start, int axis, int outward, double near, double far) {
        double[] point = start.clone();
        for (int halving = 0; halving < 44; halving++) {
            double middle = (near + far) / 2;
            double place = start[axis] + outward * middle;
            point[axis] = shape.periodic(axis) ? grid.axis(axis).confine(place) : place;
            if (inside.holds(point)) {
                near = middle;
            } else {
                far = middle;
            }
        }
        return far;
    }

    /** The distance from a node to its neighbour on one side. */
    public double spacing(int node, int axis, int outward) {
        return grid.axis(axis).spacing(shape.index(node, axis) - (outward < 0 ? 1 : 0));
    }

    /** For each node next to one of the cuts: by what factor its cell is wider, along each axis, if it reaches the edge. */
    public Map<Integer, double[]> stretches(Collection<Cut> reached) {
        Map<Integer, double[]> stretches = new HashMap<>();
        for (Cut cut : reached) {
            double width = grid.axis(cut.axis).width(shape.index(cut.node, cut.axis));
            stretches.computeIfAbsent(cut.node, node -> new double[] {1, 1, 1})[cut.axis] +=
                    (cut.distance - spacing(cut.node, cut.axis, cut.outward) / 2) / width;
        }
        // A node alone on the edge keeps a sliver of a cell, so that its equation is not empty.
        stretches.values().forEach(factors -> Arrays.setAll(factors, d -> Math.max(factors[d], 1e-3)));
        return stretches;
    }

    public Grid grid() {
        return grid;
    }

    public BitSet outside() {
        return outside;
    }

    public List<Cut> cuts() {
        return cuts;
    }
}
