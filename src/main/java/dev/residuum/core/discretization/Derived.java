package dev.residuum.core.discretization;

import dev.residuum.core.formula.Program;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.problem.DerivedField;
import dev.residuum.core.problem.Observer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The {@code outputs} of a problem at its nodes. Their derivatives are of second order, on the boundary too. For one thread. */
public final class Derived {
    /** A field at a node; NaN outside the domain. */
    public interface Fields {
        double at(int field, int node);
    }

    /** So many nodes of an axis from some steps before the node at an index. */
    private record Window(int axis, int order, int index, int first, int count) {}

    private final Grid grid;
    private final Shape shape;
    private final List<DerivedField> outputs;
    private final List<Program.Evaluator> evaluators;
    private final Map<Window, double[]> weights = new HashMap<>();

    public Derived(Grid grid, List<DerivedField> outputs) {
        this.grid = grid;
        this.outputs = outputs;
        shape = grid.shape();
        evaluators = outputs.stream()
                .map(output -> new Program(List.of(output.formula().expr()), slot -> false).evaluator(1))
                .toList();
    }

    /** The given fields, followed by the outputs. */
    public List<Observer.Output> after(List<Observer.Output> given, double time) {
        Fields fields =
                (field, node) -> given.get(field).values()[given.get(field).start() + node];
        List<Observer.Output> all = new ArrayList<>(given);
        for (int k = 0; k < outputs.size(); k++) {
            double[] values = new double[shape.nodes()];
            for (int node = 0; node < values.length; node++) {
                values[node] = at(k, fields, node, time);
            }
            all.add(new Observer.Output(outputs.get(k).name(), values, 0, values.length));
        }
        return all;
    }

    /** NaN outside the domain, and where the formula is not finite. */
    public double at(int output, Fields fields, int node, double time) {
        if (Double.isNaN(fields.at(0, node))) {
            return Double.NaN;
        }
        Program.Evaluator evaluator = evaluators.get(output);
        List<DerivedField.Partial> partials = outputs.get(output).derivatives();
        for (int d = 0; d < 3; d++) {
            evaluator.set(d, grid.axis(d).node(shape.index(node, d)));
        }
        evaluator.set(Slots.TIME, time);
        for (int k = 0; k < partials.size(); k++) {
            evaluator.set(Slots.value(k, Slots.Kind.STATE), derivative(partials.get(k), fields, node, 0));
        }
        evaluator.run(1);
        return Double.isFinite(evaluator.output(0)[0]) ? evaluator.output(0)[0] : Double.NaN;
    }

    /** Along this axis and the later ones. The window is centered where it can be, and otherwise one node longer. */
    private double derivative(DerivedField.Partial partial, Fields fields, int node, int axis) {
        if (axis == 3) {
            return fields.at(partial.field(), node);
        }
        int order = partial.orders().get(axis);
        if (order == 0) {
            return derivative(partial, fields, node, axis + 1);
        }
        int before = reach(fields, node, axis, -1, order + 1);
        int after = reach(fields, node, axis, 1, order + 1);
        int half = (order + 1) / 2;
        boolean centered = before >= half
                && after >= half
                && (order % 2 == 1 || grid.axis(axis).isUniform());
        int count = centered ? 2 * half + 1 : Math.min(order + 2, before + after + 1);
        int first = Math.min(Math.max(-before, -half), after - count + 1);
        double[] taps = weights.computeIfAbsent(
                new Window(axis, order, grid.axis(axis).isUniform() ? 0 : shape.index(node, axis), first, count),
                this::weights);
        double own = derivative(partial, fields, node, axis + 1);
        double sum = 0;
        for (int k = 0; k < count; k++) {
            sum += first + k == 0
                    ? 0
                    : taps[k] * (derivative(partial, fields, shape.neighbour(node, axis, first + k), axis + 1) - own);
        }
        return sum;
    }

    private int reach(Fields fields, int node, int axis, int way, int most) {
        int steps = 0;
        while (steps < most
                && shape.neighbour(node, axis, way * (steps + 1)) >= 0
                && !Double.isNaN(fields.at(0, shape.neighbour(node, axis, way * (steps + 1))))) {
            steps++;
        }
        return steps;
    }

    /** The derivative at 0 of each Lagrange polynomial through the window's nodes. */
    private double[] weights(Window window) {
        Axis axis = grid.axis(window.axis);
        double[] places = IntStream.range(window.first, window.first + window.count)
                .mapToDouble(steps -> Integer.signum(steps)
                        * IntStream.range(Math.min(0, steps), Math.max(0, steps))
                                .mapToDouble(i -> axis.spacing(axis.isUniform() ? 0 : window.index + i))
                                .sum())
                .toArray();
        double[] taps = new double[places.length];
        for (int k = 0; k < places.length; k++) {
            // The polynomial's derivatives at 0, built up one factor at a time.
            double[] derivatives = new double[window.order + 1];
            derivatives[0] = 1;
            for (int other = 0; other < places.length; other++) {
                for (int m = window.order; other != k && m >= 0; m--) {
                    derivatives[m] = ((m == 0 ? 0 : m * derivatives[m - 1]) - places[other] * derivatives[m])
                            / (places[k] - places[other]);
                }
            }
            taps[k] = derivatives[window.order];
        }
        return taps;
    }
}
