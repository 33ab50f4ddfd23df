package dev.residuum.core.plan;

import dev.residuum.core.formula.Curve;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Program;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.grid.Side;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.problem.DerivedField;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.Observer.Fields;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Notices when the argument of a table lies beyond the table's ends, where it keeps its end values. */
final class TableWatch {

    /** An argument may pass an end by this part of the table's span, as rounding and a solver's tolerance make it. */
    private static final double SLACK = 1e-6;

    private static final int TIME_SAMPLES = 1000;

    /** A call, and the side on which alone it is made, if it belongs to a condition. */
    private record Watched(Curve.Call call, @Nullable Side side) {}

    private final Problem problem;
    private final Set<Watched> watched = new LinkedHashSet<>();
    private final Map<String, Curve> curves = new TreeMap<>();
    private final Map<String, DoubleSummaryStatistics> reached = new HashMap<>();
    private double latest;

    TableWatch(Problem problem) {
        this.problem = problem;
        Set<Value> conditions = problem.equation().fields().stream()
                .flatMap(field -> field.boundary().values())
                .collect(Collectors.toSet());
        Stream.concat(
                        problem.equation().values().filter(value -> !conditions.contains(value)),
                        problem.equation().fields().stream()
                                .map(Field::initial)
                                .map(start -> new Value(start.expr().substitute(Slots.TIME, Expr.ZERO), "", "")))
                .forEach(value -> watch(value.expr(), null));
        problem.equation()
                .fields()
                .forEach(field -> field.boundary()
                        .sides()
                        .forEach((side, pieces) -> pieces.forEach(
                                piece -> piece.condition().values().forEach(value -> watch(value.expr(), side)))));
        for (DerivedField output : problem.outputs()) {
            watch(
                    output.formula().expr().substitute(slot -> {
                        DerivedField.Partial partial =
                                Slots.isField(slot) ? output.derivatives().get(Slots.field(slot)) : null;
                        return partial == null
                                ? Expr.variable(slot)
                                : partial.orders().stream().allMatch(order -> order == 0)
                                        ? Expr.variable(Slots.value(partial.field(), Slots.Kind.STATE))
                                        : Expr.variable(Slots.STEP);
                    }),
                    null);
        }
    }

    private void watch(Expr formula, @Nullable Side side) {
        formula.substitute(Slots.PARAMETER, Expr.constant(problem.parameter())).curves().stream()
                .filter(call -> call.argument()
                        .slots()
                        .allMatch(slot ->
                                slot <= Slots.TIME || (Slots.isField(slot) && Slots.kind(slot) == Slots.Kind.STATE)))
                .forEach(call -> {
                    watched.add(new Watched(call, side));
                    curves.put(call.curve().name(), call.curve());
                });
    }

    /** Whether the states between snapshots are worth looking at. */
    boolean followsFields() {
        return watched.stream().anyMatch(each -> each.call.argument().usesAny(Slots::isField));
    }

    void look(double time, Fields fields) {
        latest = Math.max(latest, time);
        for (Watched each : watched) {
            if (each.call.argument().usesAny(slot -> slot != Slots.TIME)) {
                look(each, time, fields);
            }
        }
    }

    private void look(Watched each, double time, Fields fields) {
        Grid grid = problem.grid();
        Shape shape = grid.shape();
        Program program = new Program(List.of(each.call.argument()), slot -> slot != Slots.TIME);
        Program.Evaluator row = program.wideEvaluator(shape.nx());
        DoubleSummaryStatistics range = range(each);
        row.set(Slots.TIME, time);
        for (int r = 0; r < shape.rows(); r++) {
            int start = r * shape.nx();
            int[] nodes = IntStream.range(start, start + shape.nx())
                    .filter(node -> (each.side == null || isOn(each.side, shape, node, fields))
                            && !Double.isNaN(fields.at(0, node)))
                    .toArray();
            for (int slot : program.slots()) {
                double[] input = slot == Slots.TIME ? new double[0] : row.input(slot);
                for (int i = 0; i < Math.min(input.length, nodes.length); i++) {
                    input[i] = slot < Slots.TIME
                            ? grid.point(nodes[i])[slot]
                            : Slots.isSlope(slot)
                                    ? slope(shape, fields, Slots.field(slot), Slots.axis(slot), nodes[i])
                                    : fields.at(Slots.field(slot), nodes[i]);
                }
            }
            if (nodes.length > 0) {
                row.run(nodes.length);
                Arrays.stream(row.output(0), 0, nodes.length)
                        .filter(Double::isFinite)
                        .forEach(range);
            }
        }
    }

    private DoubleSummaryStatistics range(Watched each) {
        return reached.computeIfAbsent(each.call.curve().name(), name -> new DoubleSummaryStatistics());
    }

    private static boolean isOn(Side side, Shape shape, int node, Fields fields) {
        return side != Side.EDGE
                ? shape.neighbour(node, side.axis(), side.ordinal() % 2 == 0 ? -1 : 1) < 0
                : IntStream.range(0, 6)
                        .map(way -> shape.neighbour(node, way / 2, way % 2 * 2 - 1))
                        .anyMatch(other -> other >= 0 && Double.isNaN(fields.at(0, other)));
    }

    private double slope(Shape shape, Fields fields, int field, int axis, int node) {
        int next = shape.neighbour(node, axis, 1);
        int low = next >= 0 ? node : shape.neighbour(node, axis, -1);
        return (fields.at(field, next >= 0 ? next : node) - fields.at(field, low))
                / problem.grid().axis(axis).spacing(low / shape.stride(axis) % shape.size(axis));
    }

    List<String> warnings() {
        watched.stream()
                .filter(each -> !each.call.argument().usesAny(slot -> slot != Slots.TIME))
                .forEach(each -> IntStream.rangeClosed(0, TIME_SAMPLES)
                        .mapToDouble(k -> each.call.argument().at(0, 0, 0, latest * k / TIME_SAMPLES))
                        .filter(Double::isFinite)
                        .forEach(range(each)));
        List<String> warnings = new ArrayList<>();
        curves.forEach((name, curve) -> {
            DoubleSummaryStatistics range = reached.getOrDefault(name, new DoubleSummaryStatistics());
            double first = curve.knots()[0];
            double last = curve.knots()[curve.knots().length - 1];
            if (range.getMin() < first - SLACK * (last - first) || range.getMax() > last + SLACK * (last - first)) {
                warnings.add("The table '" + Names.shorten(name) + "' runs from " + Names.number(first, 6) + " to "
                        + Names.number(last, 6) + ", but its argument went from " + Names.number(range.getMin(), 6)
                        + " to " + Names.number(range.getMax(), 6)
                        + ". Beyond its ends it kept its end values; extend it if they do not hold there.");
            }
        });
        return warnings;
    }

    void exchange(Archive archive) {
        latest = archive.number(latest);
        for (String name : curves.keySet()) {
            DoubleSummaryStatistics range = reached.computeIfAbsent(name, any -> new DoubleSummaryStatistics());
            DoubleStream.of(archive.number(range.getMin()), archive.number(range.getMax()))
                    .filter(Double::isFinite)
                    .forEach(range);
        }
    }
}
