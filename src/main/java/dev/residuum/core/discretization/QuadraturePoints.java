package dev.residuum.core.discretization;

import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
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
    private double[] @Nullable [] trimmed = {};

    private final double[] none;
    /** If present, by grid row: the only points there are. */
    final @Nullable Map<Integer, List<Point>> points;

    QuadraturePoints(AxisQuadrature[] rules) {
        this.rules = rules.clone();
        this.points = null;
        outline = 0;
        none = new double[rules[0].place.length];
    }

    QuadraturePoints(AxisQuadrature[] nodeRules, List<Point> points, int outline) {
        this.outline = outline;
        this.rules = nodeRules.clone();
        none = new double[0];
        this.points = points.stream().collect(Collectors.groupingBy(point -> point.node / nodeRules[0].place.length));
    }

    /** The product of the weights along y and z. */
    double scale(int row) {
        int ny = rules[1].place.length;
        return rules[1].weight[row % ny] * rules[2].weight[row / ny];
    }

    double[] weights(int row) {
        return trimmed.length == 0 || trimmed[row] == null ? rules[0].weight : trimmed[row];
    }

    /** Multiplies the measure of the points at the given nodes. */
    QuadraturePoints trim(BitSet nodes, IntToDoubleFunction factor) {
        forRows(nodes, (r, marked) -> {
            for (int i = marked.nextSetBit(rules[0].from); i >= 0 && i < rules[0].to; i = marked.nextSetBit(i + 1)) {
                double share = weights(r)[i] == 0 ? 1 : factor.applyAsDouble(r * none.length + i);
                if (share != 1) {
                    own(r)[i] *= share;
                }
            }
        });
        return this;
    }

    /** Leaves out the points at the given nodes. */
    QuadraturePoints without(BitSet nodes) {
        forRows(nodes, (r, marked) -> {
            if (marked.nextClearBit(rules[0].from) >= rules[0].to) {
                trimmed[r] = none;
                return;
            }
            for (int from = marked.nextSetBit(0), to; from >= 0; from = marked.nextSetBit(to)) {
                to = marked.nextClearBit(from);
                Arrays.fill(own(r), from, to, 0);
            }
        });
        return this;
    }

    private void forRows(BitSet nodes, BiConsumer<Integer, BitSet> work) {
        int nx = none.length;
        int rows = rules[1].place.length * rules[2].place.length;
        trimmed = nodes.isEmpty() || trimmed.length > 0 ? trimmed : new double[rows][];
        Parallel.range(nodes.isEmpty() ? 0 : rows, nx, (from, to) -> {
            for (int r = from; r < to; r++) {
                if (!isEmpty(r)) {
                    work.accept(r, nodes.get(r * nx, (r + 1) * nx));
                }
            }
        });
    }

    private double[] own(int row) {
        double[] weights = trimmed[row] == null ? rules[0].weight.clone() : trimmed[row];
        trimmed[row] = weights;
        return weights;
    }

    /** Whether a grid row is known to have no point that weighs anything. */
    boolean isEmpty(int row) {
        return scale(row) == 0 || weights(row) == none;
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
