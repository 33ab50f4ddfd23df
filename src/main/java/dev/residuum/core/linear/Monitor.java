package dev.residuum.core.linear;

import dev.residuum.core.formula.Names;
import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.StoppingRule.Criterion;
import java.util.function.DoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Sees every iteration of every linear method: it reports the residual, passes a checkpoint, and decides when to stop.
 * No method is believed: success is granted on a residual computed afresh from the answer.
 */
public final class Monitor {
    private static final double EPSILON = Math.ulp(1.0);
    private static final double DIVERGENCE = 1e12;
    /** A residual above this is no answer, even if rounding explains it: the matrix is singular to working precision. */
    private static final double WORST_ROUND_OFF = 1e-2;

    private final Matrix matrix;
    private final double[] b;
    private final double[] x;
    private final StoppingRule rule;
    private final DoubleConsumer listener;
    private final double[] previous;
    /** The residual after 0, 1, 2, 4, 8, … iterations. */
    private final double[] milestones = new double[33];

    private final double rightSide;
    private final double reference;
    private final boolean zeroStart;

    private int iterations;
    private double residual;
    private boolean recomputed = true;
    private double mark;
    private int markedAt;
    private int patience = Integer.MAX_VALUE;
    private double floor;
    private int floorAt = -1;
    private @Nullable Reason reason;
    private String cause = "";
    private @Nullable Double omega;
    private @Nullable Double condition;

    private Monitor(
            Matrix matrix, double[] b, double rightSide, double[] x, StoppingRule rule, DoubleConsumer listener) {
        this.matrix = matrix;
        this.b = b;
        this.x = x;
        this.rule = rule;
        this.listener = listener;
        previous = rule.criterion() == Criterion.RESIDUAL ? new double[0] : x.clone();
        this.rightSide = rightSide;
        zeroStart = Vectors.isZero(x);
        residual = zeroStart ? rightSide : matrix.residualNorm(b, x);
        reference = rightSide > 0 ? rightSide : residual;
        mark = residual;
        milestones[0] = residual;
    }

    /** Solves A x = b from the given x, telling the listener each iteration's relative residual. */
    public static Outcome solve(
            LinearSolver solver, Matrix matrix, double[] b, double[] x, StoppingRule rule, DoubleConsumer listener) {
        double size = Vectors.norm(b);
        if (size <= Double.MIN_NORMAL
                || Math.abs(Math.getExponent(size)) < 200
                || rule.criterion() == Criterion.RMS_CORRECTION) {
            return new Monitor(matrix, b, size, x, rule, listener).run(solver);
        }
        // Inner products of such vectors would leave the range of doubles; scaling by a power of two is exact.
        double unit = Math.scalb(1.0, Math.getExponent(size));
        double[] scaled = new double[b.length];
        Vectors.scale(scaled, 1 / unit, b);
        Vectors.scale(x, 1 / unit, x);
        try {
            return new Monitor(matrix, scaled, size / unit, x, rule, listener).run(solver);
        } finally {
            Vectors.scale(x, unit, x);
        }
    }

    private Outcome run(LinearSolver solver) {
        if (!Double.isFinite(residual)) {
            stop(Reason.NON_FINITE, "The first residual is not finite: the data overflow.");
        } else if (residual <= (rule.criterion() == Criterion.RESIDUAL ? rule.tolerance() : 8 * EPSILON) * reference) {
            reason = Reason.CONVERGED;
        }
        while (reason == null) {
            double before = residual;
            solver.iterate(b, x, this);
            if (!recomputed) {
                residual = matrix.residualNorm(b, x);
            }
            judge(before);
        }
        if (reason == Reason.CONVERGED && !Double.isFinite(residual)) {
            reason = Reason.NON_FINITE;
        }
        int half = iterations < 2 ? 0 : Integer.highestOneBit(iterations / 2);
        double factor =
                Math.pow(residual / milestones[32 - Integer.numberOfLeadingZeros(half)], 1.0 / (iterations - half));
        return new Outcome(
                reason,
                describe(reason, relative(), iterations, cause),
                iterations,
                relative(),
                iterations > 0 && Double.isFinite(factor) ? factor : null,
                omega,
                condition);
    }

    /** A recurrence drifts from the true residual; if it has, the method starts again from its answer. */
    private void judge(double before) {
        boolean claimed =
                reason == Reason.ROUND_OFF || (reason == Reason.CONVERGED && rule.criterion() == Criterion.RESIDUAL);
        if (!claimed && reason != Reason.BREAKDOWN && reason != Reason.STAGNATED) {
            return;
        }
        if (residual <= (rule.criterion() == Criterion.RESIDUAL ? rule.tolerance() : 8 * EPSILON) * reference) {
            reason = Reason.CONVERGED;
        } else if (!recomputed
                && residual < before / 2
                && iterations < rule.maxIterations()
                && reason != Reason.STAGNATED) {
            reason = null;
            mark = residual;
        } else if (isRoundOff(100)) {
            reason = Reason.ROUND_OFF;
        } else if (claimed) {
            reason = iterations < rule.maxIterations() ? Reason.STAGNATED : Reason.MAX_ITERATIONS;
        }
    }

    /** Ends an iteration whose residual norm was computed from x, and says whether to go on. */
    public boolean next(double residualNorm) {
        boolean goOn = nextEstimated(residualNorm);
        recomputed = true;
        return goOn;
    }

    /** Ends an iteration whose residual norm comes from a recurrence, and says whether to go on. */
    public boolean nextEstimated(double residualNorm) {
        recomputed = false;
        residual = residualNorm;
        iterations++;
        if (Integer.bitCount(iterations) == 1) {
            milestones[32 - Integer.numberOfLeadingZeros(iterations)] = residual;
        }
        Checkpoint.pass();
        if (!Double.isFinite(residual)) {
            reason = Reason.DIVERGED;
            return false;
        }
        listener.accept(relative());
        // Across a large jump in the coefficients, the first iteration may raise the residual while it lowers the
        // error.
        if (residual < 0.9 * mark || iterations == 1) {
            mark = residual;
            markedAt = iterations;
        }
        int stalled = iterations - markedAt;
        if (residual > DIVERGENCE * Math.max(milestones[0], reference)) {
            reason = Reason.DIVERGED;
        } else if (measure() <= rule.tolerance() || residual == 0) {
            reason = Reason.CONVERGED;
        } else if (stalled >= 2 && mayBeRoundOff() && isRoundOff(stalled > Math.max(50, iterations / 4) ? 100 : 1)) {
            reason = Reason.ROUND_OFF;
        } else if (stalled >= patience) {
            reason = Reason.STAGNATED;
        } else if (iterations >= rule.maxIterations()) {
            reason = Reason.MAX_ITERATIONS;
        }
        return reason == null;
    }

    private double measure() {
        if (rule.criterion() == Criterion.RESIDUAL) {
            return relative();
        }
        Vectors.combine(previous, 1, x, -1, previous);
        double measure = rule.criterion() == Criterion.CHANGE
                ? Vectors.maxAbs(previous) / Vectors.maxAbs(x)
                : Vectors.norm(previous)
                        / Math.sqrt(x.length - matrix.fixed().cardinality())
                        / (omega == null ? 1 : omega);
        Vectors.copy(previous, x);
        // A method that has not moved at all is stuck, not done.
        return measure == 0 && !isRoundOff(100) ? Double.POSITIVE_INFINITY : measure;
    }

    /** The floor costs a product to compute, so it is looked at again only when it is near or old. */
    private boolean mayBeRoundOff() {
        return iterations >= 2L * floorAt || (residual < 100 * floor && iterations >= floorAt + 1 + floorAt / 32);
    }

    private boolean isRoundOff(double slack) {
        if (relative() > WORST_ROUND_OFF) {
            return false;
        }
        floor = EPSILON * (matrix.magnitude(x) + rightSide);
        floorAt = iterations;
        return residual <= slack * floor;
    }

    private double relative() {
        return reference == 0 ? 0 : residual / reference;
    }

    /** The cause is what the method itself said, if anything. */
    static String describe(Reason why, double relative, long iterations, String cause) {
        String state = "a relative residual of " + Names.number(relative, 3) + " after " + iterations
                + (iterations == 1 ? " iteration" : " iterations");
        return switch (why) {
            case CONVERGED -> "Reached " + state + ".";
            case ROUND_OFF ->
                "Reached " + state + ", which is above the tolerance but all that double precision allows here.";
            case MAX_ITERATIONS -> "Still had " + state + ". Raise solver.maxIterations, or use the method 'auto'.";
            case DIVERGED -> "The iteration diverged, to " + state + ". Use a smaller omega, or the method 'auto'.";
            case STAGNATED ->
                "The iteration stopped gaining, at " + state + ". "
                        + (cause.isEmpty() ? "Use the method 'auto'." : cause);
            default -> cause;
        };
    }

    /** Ends the iteration for a reason that only the method can see. */
    public void stop(Reason why, String explanation) {
        reason = why;
        cause = explanation;
    }

    /** Stops with a breakdown, and says so, if a number that the method must divide by is zero or not finite. */
    public boolean breaksDown(double divisor) {
        if (divisor != 0 && Double.isFinite(divisor)) {
            return false;
        }
        recomputed = false;
        stop(
                Reason.BREAKDOWN,
                "The method broke down on a zero inner product in iteration " + (iterations + 1)
                        + ". Use 'gmres', 'lu' or 'auto'.");
        return true;
    }

    /** Whether x is still the zero that it started from. */
    public boolean isAtZero() {
        return zeroStart && iterations == 0;
    }

    /** Whether x must be up to date at every iteration, and not only at the end. */
    public boolean needsIterate() {
        return rule.criterion() != Criterion.RESIDUAL;
    }

    /** Declares that so many iterations without gain mean that the method has stagnated. */
    public void patience(int count) {
        patience = count;
    }

    public void omega(double value) {
        omega = value;
    }

    public void condition(double estimate) {
        condition = condition == null ? estimate : Math.max(condition, estimate);
    }
}
