package dev.residuum.core.nonlinear;

import dev.residuum.core.formula.Names;
import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Judge;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.linear.Reason;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;

/**
 * Repeats a nonlinear method's step until the {@link Judge} finds the residual small, and otherwise says why not. A residual
 * that rounding explains counts only once the corrections have died away too: those of a state that runs away do not.
 */
public final class NonlinearIteration {
    /** Corrections have died away within so many tolerances of a field's range, or this part of its size. */
    private static final double SETTLED_TOLERANCES = 100;

    private static final double SETTLED_SIZE = 1e-12;
    /** A method that can gain no more is excused corrections this many times as large. */
    private static final double STALLED = 100;
    /** After a step of this part of a field's range, the last linearization no longer shows the size of the terms. */
    private static final double STALE = 0.05;

    private final Iterate iterate;
    private final double tolerance;
    private final double[] start;
    /** For each field, the norm of the residual at the start or after one step, whichever is larger; and the lowest mark since. */
    private double[] first = {};

    private double[] marks = {};
    private double bestRelative = Double.POSITIVE_INFINITY;
    private double[] terms = {};
    private double relative = 1;
    private int steps;

    private NonlinearIteration(Iterate iterate, double tolerance) {
        this.iterate = iterate;
        this.tolerance = tolerance;
        start = iterate.u.clone();
    }

    /** Improves u, telling the listener each step's relative residual. A failure's message is a phrase. */
    public static Outcome run(
            NonlinearSystem system,
            double[] u,
            NonlinearMethod method,
            double tolerance,
            int maxSteps,
            DoubleConsumer listener) {
        return new NonlinearIteration(new Iterate(system, u, new double[0]), tolerance).run(method, maxSteps, listener);
    }

    private Outcome run(NonlinearMethod method, int maxSteps, DoubleConsumer listener) {
        if (iterate.norm == 0) {
            relative = 0;
            return end(Reason.CONVERGED, "");
        }
        first = residualNorms();
        marks = first.clone();
        iterate.innerTolerance =
                iterate.system.hasConstantJacobian() ? Math.max(1e-10, 0.2 * tolerance) : iterate.innerTolerance;
        if (!iterate.system.isStage() && measure() <= tolerance) {
            return end(Reason.CONVERGED, "");
        }
        for (int gainedAt = 0; steps < maxSteps; ) {
            try {
                method.advance(iterate);
            } catch (Halt halt) {
                if (halt.isInterruption()) {
                    throw halt;
                }
                return stalled(halt.reason(), halt.explanation());
            }
            steps++;
            settleVanished();
            if (measure() <= tolerance && !isSettled(STALE, 0)) {
                iterate.linearized(iterate.jacobian());
                measure();
            }
            Checkpoint.pass();
            listener.accept(reported());
            if (relative <= tolerance) {
                return end(Reason.CONVERGED, "");
            }
            iterate.atRounding = isExplained(iterate.u);
            if (iterate.atRounding && isSettled(SETTLED_TOLERANCES * tolerance, SETTLED_SIZE)) {
                return end(Reason.ROUND_OFF, "");
            }
            double[] norms = residualNorms();
            Arrays.setAll(first, f -> steps == 1 || first[f] == 0 ? Math.max(first[f], norms[f]) : first[f]);
            if (IntStream.range(0, norms.length).allMatch(f -> !(norms[f] < 1e12 * first[f]) || norms[f] == 0)
                    && Arrays.stream(norms).anyMatch(norm -> norm != 0)) {
                return end(Reason.DIVERGED, "the residual grew without bound");
            }
            gainedAt = gained(norms) ? steps : gainedAt;
            if (steps - gainedAt >= method.patience()) {
                return stalled(Reason.STAGNATED, "the residual stopped falling");
            }
            // Eisenstat and Walker's rule, but never past what the tolerance needs.
            double fallen = IntStream.range(0, norms.length)
                    .mapToDouble(f -> first[f] == 0 ? 0 : norms[f] / first[f])
                    .max()
                    .orElseThrow();
            iterate.innerTolerance =
                    Math.min(1e-2, Math.max(1e-10, Math.max(Math.min(fallen, relative), 0.2 * tolerance / relative)));
        }
        return end(Reason.MAX_ITERATIONS, "it ran out of iterations");
    }

    /** Toward a solution that is zero, the residual and the variation shrink together for ever. */
    private void settleVanished() {
        Judge judge = iterate.judge();
        int nodes = start.length / judge.fields();
        BitSet vanished = new BitSet();
        for (int f = 0; f < judge.fields() && !iterate.system.isStage(); f++) {
            double size = judge.norm(iterate.u, f);
            vanished.set(f * nodes, (f + 1) * nodes, size > 0 && size < Math.ulp(1.0) * judge.norm(start, f));
        }
        vanished.andNot(judge.matrix().fixed());
        if (!vanished.isEmpty()) {
            iterate.tryZero(vanished);
        }
    }

    private double[] residualNorms() {
        Judge judge = iterate.judge();
        return IntStream.range(0, judge.fields())
                .mapToDouble(f -> judge.norm(iterate.r, f))
                .toArray();
    }

    /** Whether some field's residual, or the judge's measure, is a tenth lower than ever before. */
    private boolean gained(double[] norms) {
        boolean gained = relative < 0.9 * bestRelative;
        bestRelative = gained ? relative : bestRelative;
        for (int f = 0; f < norms.length; f++) {
            boolean lower = norms[f] < 0.9 * marks[f];
            marks[f] = lower || steps == 1 ? norms[f] : marks[f];
            gained |= lower;
        }
        return gained;
    }

    private double measure() {
        Judge judge = iterate.judge();
        terms = judge.terms(iterate.system.isStage() ? change() : Variation.of(iterate.u, judge));
        relative = judge.relative(iterate.r, terms);
        return relative;
    }

    private double[] change() {
        double[] change = new double[start.length];
        Vectors.combine(change, 1, iterate.u, -1, start);
        return change;
    }

    /** Whether the residual is within the tolerance once each row is excused the rounding of unknowns of this size. */
    private boolean isExplained(double[] size) {
        Judge judge = iterate.judge();
        boolean hopeless = judge.isPlain()
                && Vectors.norm(iterate.r) > 1e-13 * judge.matrix().magnitude(size) + tolerance * Vectors.norm(terms);
        return !hopeless && judge.relative(Judge.unexplained(iterate.r, judge.rounding(size)), terms) <= tolerance;
    }

    /** Whether the last correction of every field was within some parts of its range and of its size. */
    private boolean isSettled(double ofRange, double ofSize) {
        Judge judge = iterate.judge();
        int nodes = start.length / judge.fields();
        BitSet fixed = judge.matrix().fixed();
        double[] change = iterate.system.isStage() ? change() : new double[0];
        // A field may be nothing but the rounding of another that drives it.
        double[] driven =
                ofSize == 0 || judge.fields() == 1 ? iterate.u : judge.equilibrated(judge.magnitudes(iterate.u));
        return IntStream.range(0, judge.fields()).map(f -> f * nodes).allMatch(from -> {
            double range = Math.max(
                    Variation.extent(iterate.u, from, nodes, fixed).range(),
                    change.length == 0
                            ? 0
                            : Variation.extent(change, from, nodes, fixed).size());
            double size = Math.max(
                    Variation.extent(driven, from, nodes, fixed).size(),
                    Math.ulp(1.0) * Variation.extent(start, from, nodes, fixed).size());
            return Variation.extent(iterate.step, from, nodes, fixed).size() <= ofRange * range + ofSize * size;
        });
    }

    /** Where the solution is zero, or a formula cancels within itself, rounding is at the scale of the start or of the terms. */
    private Outcome stalled(Reason reason, String cause) {
        measure();
        double[] size = new double[start.length];
        Arrays.setAll(size, i -> STALLED * Math.max(Math.abs(iterate.u[i]), Math.abs(start[i])));
        boolean solved = reason == Reason.STAGNATED
                && isSettled(STALLED * SETTLED_TOLERANCES * tolerance, STALLED * SETTLED_SIZE)
                && isExplained(size);
        return solved ? end(Reason.ROUND_OFF, "") : end(reason, cause);
    }

    /** A field that is flat, or at rest, has no variation to speak of; its residual is shown beside the size of its terms. */
    private double reported() {
        if (relative < 1e-2 || terms.length == 0) {
            return relative;
        }
        Judge judge = iterate.judge();
        return isExplained(iterate.u)
                ? judge.relative(iterate.r, judge.magnitudes(iterate.u))
                : Math.min(relative, Math.max(1, worstGrowth()));
    }

    private double worstGrowth() {
        double[] norms = residualNorms();
        return IntStream.range(0, norms.length)
                .mapToDouble(f -> first[f] == 0 ? 1 : norms[f] / first[f])
                .max()
                .orElseThrow();
    }

    private Outcome end(Reason reason, String cause) {
        double shown = reported();
        String state = "a relative residual of " + Names.number(shown, 3) + " after " + steps + " nonlinear iteration"
                + (steps == 1 ? "" : "s");
        String message = reason == Reason.CONVERGED
                ? "Reached " + state + "."
                : reason == Reason.ROUND_OFF
                        ? "Reached " + state + ", which is all that double precision allows here."
                        : cause + ", at " + state;
        return Outcome.of(reason, message, steps, shown);
    }
}
