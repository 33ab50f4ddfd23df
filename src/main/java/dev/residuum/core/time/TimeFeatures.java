package dev.residuum.core.time;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.formula.Curve;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.problem.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The jumps and pulses of a problem's formulas in time. Chosen steps land on the first, and resolve the second. */
final class TimeFeatures {
    /** Where a formula that mixes place and time is followed, as parts of each axis; none is a likely node or symmetry line. */
    private static final double[] PLACES = {0.5, 0.236, 0.809};
    /** A feature that travels is at some place at every time, but it never asks for more steps than this. */
    private static final int MOST_STEPS_FOR_TRAVEL = 2000;

    /** A run whose formulas name t takes at least so many steps, which resolve any longer piece of them. */
    static final int FEWEST_STEPS = 100;

    private static final int MOST_KNOTS = 5_000_000;

    private record Followed(String pointer, Course course) {}

    private final Problem problem;
    private final double end;
    private final List<Followed> courses = new ArrayList<>();
    private final Set<Curve.Call> tables = new HashSet<>();
    private final Set<Expr> seen = new HashSet<>();
    /** From each time on, up to the next: the longest step that the formulas allow. */
    private final TreeMap<Double, Double> longest = new TreeMap<>(Map.of(0.0, Double.POSITIVE_INFINITY));

    private double travelling = Double.POSITIVE_INFINITY;

    TimeFeatures(Problem problem, double end) {
        this.problem = problem;
        this.end = end;
        problem.equation().values().forEach(value -> follow(value.expr(), value.pointer()));
        problem.equation()
                .fields()
                .forEach(field -> field.boundary()
                        .pieces()
                        .forEach(piece -> follow(piece.where(), field.boundary().pointer())));
        courses.forEach(followed -> followed.course.segments().stream()
                .filter(segment -> segment.length() < end / FEWEST_STEPS)
                .forEach(this::restrict));
    }

    private void follow(Expr formula, String pointer) {
        if (!formula.uses(Slots.TIME)) {
            return;
        }
        formula.curves().stream()
                .filter(call -> call.argument().slots().allMatch(slot -> slot == Slots.TIME))
                .forEach(tables::add);
        Course.Place nowhere = new Course.Place(new double[3], new double[3], true);
        formula.partsIn(slot -> slot == Slots.TIME).stream()
                .flatMap(part -> part.summands().stream())
                .filter(part -> part.degreeIn(Slots.TIME, 1) > 1 || part.mayJump())
                .filter(seen::add)
                .forEach(part -> courses.add(new Followed(pointer, new Course(part, nowhere, end))));
        formula.summands().stream()
                .filter(part -> !part.separates(Slots.TIME) && seen.add(part))
                .forEach(part -> followMixed(part, pointer));
    }

    /** The fields are taken as they start. The bounds over the whole box show what comes and goes, and single places what passes by. */
    private void followMixed(Expr formula, String pointer) {
        Expr started = formula.substitute(slot -> slot <= Slots.TIME
                ? Expr.variable(slot)
                : Slots.isField(slot) && !Slots.isSlope(slot)
                        ? Expr.constant(problem.equation()
                                .fields()
                                .get(Slots.field(slot))
                                .initial()
                                .expr()
                                .at(point(0.5)))
                        : Expr.ZERO);
        for (boolean upper : List.of(true, false)) {
            courses.add(new Followed(pointer, new Course(started, new Course.Place(point(0), point(1), upper), end)));
        }
        List<Course> local = Arrays.stream(PLACES)
                .mapToObj(part -> new Course(started, new Course.Place(point(part), point(part), true), end))
                .toList();
        double widest = local.stream().mapToDouble(Course::range).max().orElseThrow();
        for (Course course :
                local.stream().filter(each -> each.range() > 0.02 * widest).toList()) {
            courses.add(new Followed(pointer, course));
            course.segments().stream()
                    .mapToDouble(Course.Segment::length)
                    .filter(length -> length < end / FEWEST_STEPS)
                    .min()
                    .ifPresent(shortest ->
                            travelling = Math.min(travelling, Math.max(2 * shortest, end / MOST_STEPS_FOR_TRAVEL)));
        }
    }

    private double[] point(double part) {
        return IntStream.range(0, 3)
                .mapToObj(problem.grid()::axis)
                .mapToDouble(axis -> axis.from() + part * (axis.to() - axis.from()))
                .toArray();
    }

    private void restrict(Course.Segment segment) {
        for (double time : new double[] {segment.from(), segment.to()}) {
            longest.put(time, requireNonNull(longest.floorEntry(time)).getValue());
        }
        longest.subMap(segment.from(), segment.to()).replaceAll((time, allowed) -> Math.min(allowed, segment.length()));
    }

    /** The step that follows what passes by, at the places between those that were looked at. Error control sees that for itself. */
    double travellingStep() {
        return travelling;
    }

    /** The times at which the argument of a table passes a knot. It is taken to be straight between its own jumps, as mod(t, 24) is. */
    DoubleStream knots() {
        DoubleStream.Builder times = DoubleStream.builder();
        for (Curve.Call call : tables) {
            DoubleUnaryOperator argument = time -> call.argument().at(0, 0, 0, time);
            double[] ends = DoubleStream.concat(
                            DoubleStream.of(0, end),
                            new Course(call.argument(), new Course.Place(new double[3], new double[3], true), end)
                                    .jumps())
                    .sorted()
                    .toArray();
            for (int k = 1;
                    k < ends.length && (double) ends.length * call.curve().knots().length < MOST_KNOTS;
                    k++) {
                double from = ends[k - 1];
                double length = ends[k] - from;
                double middle = argument.applyAsDouble(from + length / 2);
                double slope = (argument.applyAsDouble(from + 0.75 * length) - middle) / (0.25 * length);
                boolean straight = Math.abs(argument.applyAsDouble(from + 0.1 * length) - middle + 0.4 * length * slope)
                        <= 1e-9 * Math.abs(slope * length);
                Arrays.stream(call.curve().knots())
                        .map(knot -> call.argument().equals(Expr.variable(Slots.TIME))
                                ? knot
                                : from + length / 2 + (knot - middle) / slope)
                        .filter(time -> straight && time > from && time < from + length)
                        .forEach(times);
            }
        }
        return times.build();
    }

    DoubleStream jumps() {
        return courses.stream().flatMapToDouble(followed -> followed.course.jumps());
    }

    /** The longest step from a time, up to a wanted one, that takes at least so many to cross each straight piece of a formula. */
    double longestStep(double time, double wanted, int perPiece) {
        double step = wanted;
        for (Map.Entry<Double, Double> piece :
                longest.tailMap(requireNonNull(longest.floorKey(time))).entrySet()) {
            if (piece.getKey() - time >= step) {
                break;
            }
            step = Math.min(step, Math.max(piece.getKey() - time, Math.max(1e-12 * end, piece.getValue() / perPiece)));
        }
        return step;
    }

    /** What the run may miss, with a given step or with chosen ones. */
    List<String> warnings(@Nullable Double step) {
        Map<String, String> byFormula = new LinkedHashMap<>();
        for (Followed followed : courses) {
            double pulse = step == null ? Double.NaN : followed.course.pulseWithin(step);
            if (step != null && !Double.isNaN(pulse)) {
                byFormula.putIfAbsent(
                        followed.pointer,
                        " has a pulse near t = " + Names.number(pulse, 4) + " that is shorter than the step of "
                                + Names.number(step, 3)
                                + ", so it is missed or miscounted. Use a shorter time.step, or leave it out.");
            } else if (step == null && !followed.course.isComplete()) {
                byFormula.putIfAbsent(
                        followed.pointer,
                        " changes too often in time to be followed everywhere, so the chosen steps may miss a part of it. Give a time.step that resolves it.");
            }
        }
        return byFormula.entrySet().stream()
                .map(entry -> entry.getKey() + entry.getValue())
                .toList();
    }
}
