package dev.residuum.core.plan.accuracy;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.PointFormula;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;

/** Finds the planes across an axis at which formulas step. A step that two lines along the axis meet at one place is such a plane. */
final class Planes {
    private static final int MOST_SWITCHES = 50;
    private static final int LINES = 24;

    /** The lines lie at multiples of these, which no symmetry of a shape maps onto each other. */
    private static final double[] SPREAD = {0.8191725134, 0.6710436067, 0.5497004779};

    private Planes() {}

    /** For each plane, the last place before it. */
    static NavigableSet<Double> across(Grid grid, int axis, List<Expr> formulas) {
        NavigableSet<Double> planes = new TreeSet<>();
        formulas.stream()
                .flatMap(formula -> formula.switchesOf(axis, slot -> slot < Slots.TIME))
                .distinct()
                .limit(MOST_SWITCHES)
                .forEach(change -> {
                    PointFormula formula = new PointFormula(change);
                    int lines = change.slots().count() > 1 ? LINES : 1;
                    Map<Double, Integer> met = new TreeMap<>();
                    for (int line = 1; line <= lines; line++) {
                        double[] point = start(grid, line);
                        steps(grid.axis(axis), place -> {
                                    point[axis] = place;
                                    return formula.at(point, 0);
                                })
                                .forEach(place -> met.merge(place, 1, Integer::sum));
                    }
                    met.keySet().stream()
                            .filter(place -> met.getOrDefault(place, 0) >= Math.min(2, lines))
                            .forEach(planes::add);
                });
        // x < a and x > a step a rounding apart.
        List.copyOf(planes)
                .forEach(plane -> planes.subSet(
                                plane, false, plane + 1e-4 * grid.axis(axis).hair() + 2 * Math.ulp(plane), true)
                        .clear());
        return planes;
    }

    private static double[] start(Grid grid, int line) {
        double[] point = new double[3];
        for (int axis = 0; axis < grid.dimensions(); axis++) {
            Axis along = grid.axis(axis);
            point[axis] = along.from() + (along.to() - along.from()) * (line * SPREAD[axis] % 1);
        }
        return point;
    }

    private static List<Double> steps(Axis axis, DoubleUnaryOperator value) {
        List<Double> places = new ArrayList<>();
        double own = value.applyAsDouble(axis.from());
        for (int node = 0; node < axis.intervals(); node++) {
            double next = value.applyAsDouble(axis.node(node + 1));
            if (Math.abs(next - own) > 0) {
                double same = axis.node(node);
                double other = axis.node(node + 1);
                for (int halving = 0; halving < 60; halving++) {
                    double middle = (same + other) / 2;
                    if (value.applyAsDouble(middle) == own) {
                        same = middle;
                    } else {
                        other = middle;
                    }
                }
                places.add(same);
            }
            own = next;
        }
        return places;
    }
}
