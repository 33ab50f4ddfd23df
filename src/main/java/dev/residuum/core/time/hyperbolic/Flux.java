package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.discretization.CoefficientException;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Product;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.PointFormula;
import dev.residuum.core.grid.StateFormula;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.Value;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One component of a conservation law's flux, with the solution of its Riemann problems. */
final class Flux {
    private static final int U = Slots.value(0, Slots.Kind.STATE);
    /** Between two states that differ much, the speed is sampled so often to find where the flux turns. */
    private static final int SAMPLES = 16;

    /** The whole range of u is sampled so often. */
    private static final int LEVELS = 256;

    private final Grid grid;
    private final Faces across;
    private final Value value;
    private final Expr speed;
    private final StateFormula atFaces;
    private final StateFormula atNodes;
    private final StateFormula speedAtFaces;
    private final StateFormula curvature;
    private final ThreadLocal<PointFormula[]> pointwise;
    private final double[][] work;

    /** If the speed is a formula of place times one of the rest: the greatest of the first over the spacing. */
    private double fastestPlace = Double.NaN;

    /** The first three work vectors are used, and may be shared with the other components. */
    Flux(Grid grid, Value value, Faces across, double[][] work) {
        int axis = across.axis;
        this.across = across;
        this.grid = grid;
        this.value = value;
        this.work = work;
        speed = value.expr().derivative(U);
        atFaces = new StateFormula(grid, value.expr(), axis);
        atNodes = new StateFormula(grid, value.expr(), -1);
        speedAtFaces = new StateFormula(grid, speed, axis);
        curvature = new StateFormula(grid, speed.derivative(U), -1);
        pointwise = ThreadLocal.withInitial(() -> new PointFormula[] {
            new PointFormula(value.expr()),
            new PointFormula(speed),
            new PointFormula(speed.derivative(U)),
            new PointFormula(Product.of(speed, slot -> slot < 3).rest())
        });
    }

    boolean speedVaries() {
        return speed.uses(U) || speed.uses(Slots.TIME);
    }

    /** The inflections within the range of a state. The work vector is kept in the result. */
    Inflections inflections(double time, double[] u, double[] work) {
        if (speed.isAffineIn(slot -> slot == U)) {
            return Inflections.NONE;
        }
        curvature.evaluate(time, 0, u, work);
        DoubleSummaryStatistics values = Arrays.stream(u).summaryStatistics();
        double range = values.getMax() - values.getMin();
        double[] middle = curvature.place(u.length / 2);
        DoubleStream.Builder states = DoubleStream.builder();
        double sign = 0;
        for (int level = 0; level <= LEVELS; level++) {
            double here = Math.signum(pointwise.get()[2].at(middle, time, values.getMin() + range * level / LEVELS));
            if (here * sign < 0) {
                states.add(values.getMin() + range * (level - 0.5) / LEVELS);
            }
            sign = here == 0 ? sign : here;
        }
        return new Inflections(states.build().toArray(), work, range);
    }

    void atFaces(double time, double[] u, double[] out) {
        evaluate(atFaces, time, u, out);
    }

    void atNodes(double time, double[] u, double[] out) {
        evaluate(atNodes, time, u, out);
    }

    private void evaluate(StateFormula formula, double time, double[] u, double[] out) {
        formula.evaluate(time, 0, u, out);
        for (int node = 0; across.isShaped() && node < out.length; node++) {
            out[node] = !Double.isFinite(out[node])
                            && (formula.equals(atNodes) ? across.isOutside(node) : across.open(node) == 0)
                    ? 0
                    : out[node];
        }
        if (!Vectors.isFinite(out)) {
            int node = IntStream.range(0, out.length)
                    .filter(at -> !Double.isFinite(out[at]))
                    .findFirst()
                    .orElseThrow();
            throw new CoefficientException(
                    value, out[node], grid.describe(formula.place(node)) + " with u = " + Names.number(u[node], 6));
        }
    }

    /** The fastest speed of any state from low to high, over the spacing, on any face. */
    double fastest(Faces faces, double time, double low, double high) {
        double[] state = work[0];
        double[] speeds = work[1];
        Product parts = Product.of(speed, slot -> slot < 3);
        boolean everywhereAlike = !parts.rest().usesAny(slot -> slot < 3);
        if (everywhereAlike && Double.isNaN(fastestPlace)) {
            fastestPlace = parts.pure().isConstant()
                    ? Math.abs(parts.pure().value()) / faces.smallest
                    : overSpacing(faces, new StateFormula(grid, parts.pure(), faces.axis), 0, state, speeds);
        }
        int levels = !speed.uses(U) ? 0 : speed.isAffineIn(slot -> slot == U) ? 1 : everywhereAlike ? LEVELS : SAMPLES;
        double fastest = 0;
        for (int level = 0; level <= levels; level++) {
            double u = low + (high - low) * level / Math.max(1, levels);
            if (everywhereAlike) {
                fastest = Math.max(fastest, Math.abs(pointwise.get()[3].at(new double[3], time, u)) * fastestPlace);
                continue;
            }
            Arrays.fill(state, u);
            fastest = Math.max(fastest, overSpacing(faces, speedAtFaces, time, state, speeds));
        }
        if (!Double.isFinite(fastest)) {
            throw new CoefficientException(
                    value, fastest, "its slope, for u from " + Names.number(low, 6) + " to " + Names.number(high, 6));
        }
        return fastest;
    }

    private static double overSpacing(Faces faces, StateFormula formula, double time, double[] state, double[] work) {
        formula.evaluate(time, 0, state, work);
        faces.forEach((node, before, after, i) ->
                work[node] = after == node || faces.open(node) == 0 ? 0 : work[node] / faces.spacing[i]);
        return Vectors.maxAbs(work);
    }

    /** The flux between two states at each face. Godunov's is the least of f between them if they rise and the greatest if
     * they fall; Engquist and Osher's upwinds each monotone stretch of f. Both give the entropy solution, for any f whose turns the samples find.
     */
    void riemann(Faces faces, double time, double[] left, double[] right, boolean godunov, double[] out) {
        double[] fRight = work[0];
        double[] aLeft = work[1];
        double[] aRight = work[2];
        atFaces(time, left, out);
        atFaces(time, right, fRight);
        boolean mayTurn = speed.uses(U);
        if (mayTurn) {
            speedAtFaces.evaluate(time, 0, left, aLeft);
            speedAtFaces.evaluate(time, 0, right, aRight);
        }
        DoubleSummaryStatistics range =
                speed.isAffineIn(slot -> slot == U) ? null : Arrays.stream(left).summaryStatistics();
        double large = range == null ? Double.POSITIVE_INFINITY : (range.getMax() - range.getMin()) / 64;
        faces.forEach((node, before, after, i) -> {
            Path path = new Path(out[node]);
            if (mayTurn && (aLeft[node] * aRight[node] < 0 || Math.abs(right[node] - left[node]) > large)) {
                addTurns(path, atFaces.place(node), time, left[node], right[node], range == null ? 1 : SAMPLES);
            }
            path.add(fRight[node]);
            double rises = right[node] >= left[node] ? 1 : -1;
            out[node] = godunov
                    ? (rises > 0 ? path.least : path.greatest)
                    : (out[node] + fRight[node] - rises * path.variation) / 2;
        });
    }

    /** The values that f takes on the way from one state to the other. */
    private static final class Path {
        double last;
        double least;
        double greatest;
        double variation;

        Path(double start) {
            last = start;
            least = start;
            greatest = start;
        }

        void add(double f) {
            variation += Math.abs(f - last);
            last = f;
            least = Math.min(least, f);
            greatest = Math.max(greatest, f);
        }
    }

    private void addTurns(Path path, double[] place, double time, double left, double right, int samples) {
        PointFormula[] formulas = pointwise.get();
        DoubleUnaryOperator slope = u -> formulas[1].at(place, time, u);
        for (int k = 0; k < samples; k++) {
            double near = left + (right - left) * k / samples;
            double far = left + (right - left) * (k + 1) / samples;
            double sign = Math.signum(slope.applyAsDouble(near));
            boolean turns = sign * slope.applyAsDouble(far) < 0;
            for (int halving = 0; turns && halving < 40; halving++) {
                if (sign * slope.applyAsDouble((near + far) / 2) > 0) {
                    near = (near + far) / 2;
                } else {
                    far = (near + far) / 2;
                }
            }
            path.add(formulas[0].at(place, time, far));
        }
    }
}
