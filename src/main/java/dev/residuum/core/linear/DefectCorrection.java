package dev.residuum.core.linear;

import dev.residuum.core.kernel.Vectors;
import java.util.Arrays;

/**
 * Carries a linear solve on until the {@link Judge} is content: where the plain norm was met while some rows or fields were
 * not, it solves for what they still lack. Rows that are down to rounding are left out, so their noise hides nothing.
 */
public final class DefectCorrection {
    /** Each round gains at least the tolerance, so this spans any contrast that doubles can hold. */
    private static final int MOST_ROUNDS = 40;

    /** A monitored run of one method. The listener is told its residuals as multiples of the given one. */
    public interface Solve {
        Outcome run(double[] b, double[] x, StoppingRule rule, double startingResidual);
    }

    private DefectCorrection() {}

    public static Outcome solve(Judge judge, Solve solve, double[] b, double[] x, StoppingRule rule) {
        if (rule.criterion() != StoppingRule.Criterion.RESIDUAL || judge.isPlain()) {
            return solve.run(b, x, rule, 1);
        }
        double[] terms = Vectors.isZero(b) ? judge.terms(x) : b;
        Outcome first = solve.run(b, x, rule, 1);
        if (!first.succeeded()) {
            return first;
        }
        // Each field's own norm may be the whole one times the root of their number.
        double goal = Math.max(rule.tolerance(), 16 * Math.ulp(1.0)) * (judge.fields() > 1 ? Judge.SLACK : 1);
        double[] r = new double[b.length];
        long iterations = first.iterations();
        double before = Double.POSITIVE_INFINITY;
        for (int round = 0; ; round++) {
            judge.matrix().residual(b, x, r);
            double[] scale = judge.fields() == 1 ? terms : larger(terms, judge.terms(x));
            double relative = judge.relative(r, scale);
            double[] lacking = relative <= goal ? r : Judge.unexplained(r, judge.rounding(x));
            double left = relative <= goal ? relative : judge.relative(lacking, scale);
            if (left <= goal
                    || (first.reason() == Reason.ROUND_OFF && left <= first.residual() && !(left < before / 2))) {
                return round == 0
                        ? first
                        : after(first, relative <= goal ? Reason.CONVERGED : Reason.ROUND_OFF, iterations, relative);
            }
            if (iterations >= rule.maxIterations()) {
                return after(first, Reason.MAX_ITERATIONS, iterations, left);
            }
            if (round == MOST_ROUNDS || (round > 3 && !(left < before))) {
                return after(first, Reason.STAGNATED, iterations, left);
            }
            before = left;
            double[] correction = new double[x.length];
            Outcome more = solve.run(
                    lacking,
                    correction,
                    StoppingRule.residual(Math.max(1e-10, Math.min(0.1, 0.1 * goal / left)), (int)
                            (rule.maxIterations() - iterations)),
                    Math.min(1, left));
            iterations += more.iterations();
            if (!more.succeeded() && !(more.residual() < 0.5)) {
                return after(
                        first,
                        more.reason() == Reason.MAX_ITERATIONS ? more.reason() : Reason.STAGNATED,
                        iterations,
                        left);
            }
            Vectors.add(x, 1, correction);
        }
    }

    private static double[] larger(double[] a, double[] b) {
        Arrays.setAll(b, i -> Math.max(Math.abs(a[i]), Math.abs(b[i])));
        return b;
    }

    private static Outcome after(Outcome first, Reason reason, long iterations, double relative) {
        return new Outcome(
                reason,
                Monitor.describe(reason, relative, iterations, ""),
                iterations,
                relative,
                first.factor(),
                first.omega(),
                first.condition());
    }
}
