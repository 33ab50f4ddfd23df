package dev.residuum.core.discretization;

import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A family of sample points, each belonging to a node, and the measure (volume or area) that each stands for. */
final class QuadraturePoints {
    /**
     * A point that is placed by hand. On the edge, its place is followed by the normal, and on a facet also by the way to it from its node.
     *
     * @param reading how it reads and feeds the nodes; without one, as its node does
     */
    record Point(
            int node,
            double measure,
            double[] place,
            double length,
            @Nullable Neighbourhood reading) {
        Point(int node, double measure, double[] place, double length) {
            this(node, measure, place, length, null);
        }

        /** A coordinate, a component of the normal, or the length of the cell, which on a facet is a component of the way; by its slot. */
        double variable(int slot) {
            int component = slot - Slots.normal(0);
            if (slot >= Slots.length(0) && slot <= Slots.length(2)) {
                return place.length > 6 ? place[6 + slot - Slots.length(0)] : length;
            }
            return slot < 3 ? place[slot] : component >= 0 && place.length > 3 ? place[3 + component] : 0;
        }
    }

    /** For points on the edge: which of the grid's outlines they lie on. */
    final int outline;

    final AxisQuadrature[] rules;
    /** For each grid row whose cells the domain's edge changes: the weights along x, in place of the rule's. */
    final Map<Integer, double[]> trimmed = new HashMap<>();
    /** If present, by grid row: the only points there are. */
    final @Nullable Map<Integer, List<Point>> points;

    QuadraturePoints(AxisQuadrature[] rules) {
        this.rules = rules.clone();
        this.points = null;
        outline = 0;
    }

    QuadraturePoints(AxisQuadrature[] nodeRules, List<Point> points, int outline) {
        this.outline = outline;
        this.rules = nodeRules.clone();
        this.points = points.stream().collect(Collectors.groupingBy(point -> point.node / nodeRules[0].place.length));
    }

    /** The product of the weights along y and z. */
    double scale(int row) {
        int ny = rules[1].place.length;
        return rules[1].weight[row % ny] * rules[2].weight[row / ny];
    }

    double[] weights(int row) {
        return trimmed.isEmpty() ? rules[0].weight : trimmed.getOrDefault(row, rules[0].weight);
    }

    /** Multiplies the measure of the points at the given nodes. */
    QuadraturePoints trim(BitSet nodes, IntToDoubleFunction factor) {
        int nx = rules[0].place.length;
        for (int node = nodes.nextSetBit(0); node >= 0; ) {
            int first = node - node % nx;
            double[] weights = trimmed.computeIfAbsent(node / nx, row -> rules[0].weight.clone());
            for (; node >= 0 && node < first + nx; node = nodes.nextSetBit(node + 1)) {
                weights[node - first] *= factor.applyAsDouble(node);
            }
        }
        return this;
    }

    /** Whether the points are listed or those of a side, and not spread over the grid. */
    boolean isBoundary() {
        return points != null || Arrays.stream(rules).anyMatch(rule -> rule.wide);
    }

    /** How far apart two nodes may be that a point couples by reading a slot. */
    int reach(int slot) {
        return Stream.ofNullable(points)
                .flatMap(rows -> rows.values().stream())
                .flatMap(List::stream)
                .map(Point::reading)
                .filter(Objects::nonNull)
                .mapToInt(reading -> reading.reach(Slots.field(slot), Slots.axis(slot)))
                .max()
                .orElse(Slots.isSlope(slot) && rules[Slots.axis(slot)].wide ? 2 : 1);
    }

    /** The points that weigh anything, one by one. */
    List<Point> listed(Shape shape) {
        List<Point> all = new ArrayList<>();
        for (int r = 0; r < shape.rows(); r++) {
            if (points != null) {
                all.addAll(points.getOrDefault(r, List.of()));
            }
            for (int i = rules[0].from; points == null && scale(r) != 0 && i < rules[0].to; i++) {
                all.add(new Point(
                        r * shape.nx() + i,
                        scale(r) * weights(r)[i],
                        new double[] {rules[0].place[i], rules[1].place[r % shape.ny()], rules[2].place[r / shape.ny()]
                        },
                        0));
            }
        }
        all.removeIf(point -> point.measure == 0);
        return all;
    }
}
