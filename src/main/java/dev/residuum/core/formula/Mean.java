package dev.residuum.core.formula;

import dev.residuum.core.kernel.Kernels;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The mean of an integrand over an interval, at a row of points. Gauss's rule serves wherever an {@link Enclosure} of the
 * integrand and its curvature proves that it may; elsewhere the interval is halved until it does. So a jump, or a peak far
 * narrower than the interval, counts in full.
 */
final class Mean {
    private record Gauss(double[] points, double[] weights) {}

    /** Gauss and Legendre's rules of one to four points on (−1, 1), with weights that add up to 1. */
    private static final List<Gauss> RULES = List.of(
            new Gauss(new double[] {0}, new double[] {1}),
            new Gauss(new double[] {-Math.sqrt(1.0 / 3), Math.sqrt(1.0 / 3)}, new double[] {0.5, 0.5}),
            new Gauss(new double[] {-Math.sqrt(0.6), 0, Math.sqrt(0.6)}, new double[] {5.0 / 18, 8.0 / 18, 5.0 / 18}),
            new Gauss(
                    new double[] {-0.8611363115940526, -0.3399810435848563, 0.3399810435848563, 0.8611363115940526},
                    new double[] {0.1739274225687269, 0.3260725774312731, 0.3260725774312731, 0.1739274225687269}));

    private static final int HIGHEST_EXACT_DEGREE = 7;
    /** Bounds on width² |f″| / |f| within which two and four points have an error of about 1e-12 for an exponential. */
    private static final double BEND_FOR_TWO = 5e-5;

    private static final double BEND_FOR_FOUR = 0.2;
    private static final double NEGLIGIBLE = 1e-11;
    /** A jump takes about 90 pieces. An integrand that needs more than this is left to Gauss's rule from there on. */
    private static final int MOST_PIECES = 4000;

    private final List<Expr> withCurvature;
    private final double[] breakpoints;
    /** The rule that is exact between the knots of its tables, if there is one. */
    private final @Nullable Gauss byPiece;

    private final Program byRow;
    private final Program byPoint;
    /** The variables that the integrand reads besides its own. */
    final int[] slots;

    Mean(Expr integrand) {
        withCurvature = List.of(integrand, integrand.derivative(Slots.BOUND).derivative(Slots.BOUND));
        byRow = new Program(List.of(integrand), slot -> true);
        byPoint = new Program(List.of(integrand), slot -> slot == Slots.BOUND);
        slots = integrand.slots().filter(slot -> slot != Slots.BOUND).toArray();
        List<Curve.Call> tables = integrand.curves().stream()
                .filter(call -> call.argument().uses(Slots.BOUND)
                        && call.argument().derivative(Slots.BOUND).isConstant()
                        && !call.argument().mayJump()
                        && call.argument().slots().count() == 1)
                .toList();
        Map<Expr, Expr> straight = new HashMap<>();
        tables.forEach(call -> straight.put(Expr.of(call.curve(), call.argument()), Expr.variable(Slots.BOUND)));
        Expr between = tables.isEmpty() ? integrand : integrand.substitute(straight, Expr::variable);
        int degree = between.degreeIn(Slots.BOUND, HIGHEST_EXACT_DEGREE);
        byPiece = tables.isEmpty() || degree > HIGHEST_EXACT_DEGREE ? null : RULES.get(degree / 2);
        breakpoints = DoubleStream.concat(
                        Arrays.stream(Breakpoints.of(between, Slots.BOUND)),
                        tables.stream().flatMapToDouble(Mean::knots))
                .sorted()
                .distinct()
                .toArray();
    }

    /** The last value of the variable before each knot. */
    private static DoubleStream knots(Curve.Call call) {
        double offset = call.argument().bind(Expr.ZERO).value();
        double slope = call.argument().derivative(Slots.BOUND).value();
        return Arrays.stream(call.curve().knots()).map(knot -> Math.nextDown((knot - offset) / slope));
    }

    /** The mean as an expression: Gauss's sum where that is exact, a number where all is known, and else the operation. */
    static Expr of(Expr integrand, Expr centre, Expr half) {
        int degree = half.isZero() ? 0 : integrand.degreeIn(Slots.BOUND, HIGHEST_EXACT_DEGREE);
        if (degree <= HIGHEST_EXACT_DEGREE) {
            Gauss rule = RULES.get(degree / 2);
            return IntStream.range(0, rule.points.length)
                    .mapToObj(q -> integrand
                            .bind(centre.plus(half.times(rule.points[q])))
                            .times(rule.weights[q]))
                    .reduce(Expr.ZERO, Expr::plus);
        }
        Expr mean = Expr.node(Op.MEAN, integrand, centre, half);
        if (!mean.isConstant()) {
            return mean;
        }
        double[] value = new double[1];
        new Mean(integrand).new Integrator(1)
                .run(new double[0][], new double[] {centre.value}, new double[] {half.value}, value, 1);
        return Expr.constant(value[0]);
    }

    /** For one thread. */
    final class Integrator {
        private final Enclosure bounds = new Enclosure(withCurvature, Slots.BOUND);
        private final Program.Evaluator row;
        private final Program.Evaluator point = byPoint.evaluator(4);
        /** The points of the row that Gauss's rule does not serve. */
        private final BitSet hard = new BitSet();

        private double[][] inputs = {};
        private double[] centres = {};
        private double[] halves = {};
        private double[] parts = {};
        /** For each point: the first breakpoint within its interval. */
        private int[] next = {};
        /** The greatest integral of the row, and of that and the present point's pieces: what errors are negligible beside. */
        private double rowLargest;

        private double largest;
        private int pieces;

        Integrator(int capacity) {
            row = byRow.evaluator(capacity);
        }

        /** The inputs are rows of the values of {@link #slots}. */
        void run(double[][] others, double[] centre, double[] half, double[] out, int n) {
            inputs = others;
            if (byPiece != null) {
                sumPieces(byPiece, centre, half, out, n);
                return;
            }
            centres = centre;
            halves = half;
            hard.clear();
            double bend = survey(0, n);
            Gauss rule = RULES.get(bend == 0 ? 0 : bend <= BEND_FOR_TWO ? 1 : 3);
            Arrays.fill(out, 0, n, 0);
            for (int from = 0; from < n; from += row.capacity()) {
                addGauss(rule, from, Math.min(row.capacity(), n - from), out);
            }
            rowLargest = hard.isEmpty()
                    ? 0
                    : IntStream.range(0, n)
                            .filter(i -> !hard.get(i))
                            .mapToDouble(i -> Math.abs(2 * halves[i] * out[i]))
                            .filter(Double::isFinite)
                            .max()
                            .orElse(0);
            hard.stream().forEach(i -> out[i] = adaptively(i));
        }

        /** Each round takes the next piece of every interval, until all are used up. */
        private void sumPieces(Gauss rule, double[] centre, double[] half, double[] out, int n) {
            if (next.length < n) {
                next = new int[n];
                centres = new double[n];
                halves = new double[n];
                parts = new double[n];
            }
            int rounds = 1;
            for (int i = 0; i < n; i++) {
                int found = Arrays.binarySearch(breakpoints, centre[i] - Math.abs(half[i]));
                next[i] = found >= 0 ? found + 1 : -found - 1;
                while (next[i] + rounds <= breakpoints.length
                        && breakpoints[next[i] + rounds - 1] < centre[i] + Math.abs(half[i])) {
                    rounds++;
                }
            }
            Arrays.fill(out, 0, n, 0);
            for (int round = 0; round < rounds; round++) {
                for (int i = 0; i < n; i++) {
                    double end = centre[i] + Math.abs(half[i]);
                    int piece = next[i] + round;
                    double from = round == 0
                            ? centre[i] - Math.abs(half[i])
                            : piece > breakpoints.length ? end : Math.min(end, breakpoints[piece - 1]);
                    double to = piece >= breakpoints.length ? end : Math.min(end, breakpoints[piece]);
                    centres[i] = (from + to) / 2;
                    halves[i] = (to - from) / 2;
                    parts[i] = 0;
                }
                for (int from = 0; from < n; from += row.capacity()) {
                    addGauss(rule, from, Math.min(row.capacity(), n - from), parts);
                }
                for (int i = 0; i < n; i++) {
                    double width = (centre[i] + Math.abs(half[i])) - (centre[i] - Math.abs(half[i]));
                    out[i] += parts[i] * (width > 0 ? 2 * halves[i] / width : round == 0 ? 1 : 0);
                }
            }
        }

        private void addGauss(Gauss rule, int from, int n, double[] out) {
            for (int s = 0; s < slots.length; s++) {
                row.set(slots[s], inputs[s], from, n);
            }
            for (int q = 0; q < rule.points.length; q++) {
                double[] variable = row.input(Slots.BOUND);
                for (int i = 0; i < n; i++) {
                    variable[i] = centres[from + i] + rule.points[q] * halves[from + i];
                }
                row.run(n);
                Kernels.BEST.add(out, from, rule.weights[q], row.output(0), 0, n);
            }
        }

        /** Marks the hard points of a stretch of the row, and returns the greatest bend among the others. */
        private double survey(int from, int to) {
            double widest = 0;
            double least = Double.POSITIVE_INFINITY;
            double greatest = Double.NEGATIVE_INFINITY;
            for (int i = from; i < to; i++) {
                double half = Math.abs(halves[i]);
                if (half > 0) {
                    widest = Math.max(widest, 2 * half);
                    least = Math.min(least, centres[i] - half);
                    greatest = Math.max(greatest, centres[i] + half);
                }
            }
            if (widest == 0) {
                return 0;
            }
            for (int s = 0; s < slots.length; s++) {
                DoubleSummaryStatistics range =
                        Arrays.stream(inputs[s], from, to).summaryStatistics();
                bounds.set(slots[s], range.getMin(), range.getMax());
            }
            double bend = bend(least, greatest, widest);
            if (bend <= BEND_FOR_FOUR) {
                return bend;
            }
            if (to - from == 1) {
                hard.set(from);
                return 0;
            }
            return Math.max(survey(from, (from + to) / 2), survey((from + to) / 2, to));
        }

        /** A bound on width² |f″| / |f| between two values; infinite if f may have a jump or a kink there. */
        private double bend(double from, double to, double width) {
            bounds.set(Slots.BOUND, from, to);
            bounds.run();
            if (!bounds.isSmooth(0)) {
                return Double.POSITIVE_INFINITY;
            }
            double curvature = bounds.low(0) == bounds.high(0) ? 0 : bounds.magnitude(1);
            return curvature == 0
                    ? 0
                    : width * width * curvature / Math.max(0, Math.max(bounds.low(0), -bounds.high(0)));
        }

        private double adaptively(int i) {
            for (int s = 0; s < slots.length; s++) {
                bounds.set(slots[s], inputs[s][i], inputs[s][i]);
                point.set(slots[s], inputs[s][i]);
            }
            pieces = 0;
            double half = Math.abs(halves[i]);
            double from = centres[i] - half;
            double to = centres[i] + half;
            double rough = gauss(centres[i], half);
            if (!Double.isFinite(rough) || from == to) {
                return rough;
            }
            largest = Math.max(rowLargest, Math.abs(rough) * (to - from));
            double integral = 0;
            double start = from;
            double width = to - from;
            for (double breakpoint : breakpoints) {
                if (breakpoint >= start && breakpoint < to) {
                    integral += integral(start, breakpoint, 0);
                    start = Math.nextUp(breakpoint);
                    width -= start - breakpoint;
                }
            }
            return width > 0 ? (integral + integral(start, to, 0)) / width : rough;
        }

        private double integral(double from, double to, int depth) {
            double width = to - from;
            if (width == 0) {
                return 0;
            }
            double bend = bend(from, to, width);
            // The error of four points falls with the third power of the bend, and they find most of a smooth piece
            // however bent.
            double doubt = width
                    * (bounds.high(0) - bounds.low(0))
                    * (bounds.isSmooth(0) ? Math.min(1e-3, 1e-9 * bend * bend * bend) : 1);
            if (bend <= BEND_FOR_FOUR
                    || doubt <= NEGLIGIBLE * largest
                    || ++pieces > MOST_PIECES
                    || depth > 52
                    || width <= 2 * Math.ulp(from)) {
                double part =
                        width * (bounds.low(0) == bounds.high(0) ? bounds.low(0) : gauss(from + width / 2, width / 2));
                largest = Math.max(largest, Math.abs(part));
                return part;
            }
            return integral(from, from + width / 2, depth + 1) + integral(from + width / 2, to, depth + 1);
        }

        private double gauss(double centre, double half) {
            Gauss rule = RULES.get(3);
            double[] variable = point.input(Slots.BOUND);
            Arrays.setAll(variable, q -> centre + rule.points[q] * half);
            point.run(variable.length);
            return Kernels.BEST.dot(point.output(0), rule.weights, 0, variable.length);
        }
    }
}
