package dev.residuum.core.nonlinear;

import dev.residuum.core.formula.Names;
import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.linear.Reason;
import java.util.function.DoubleConsumer;

/** Repeats a nonlinear method's step until the residual is small, and otherwise says why not. */
public final class NonlinearIteration {
    private static final double EPSILON = Math.ulp(1.0);

    private final Iterate iterate;
    private final double tolerance;
    private final double startSize;
    private double reference;
    private int steps;

    private NonlinearIteration(Iterate iterate, double tolerance) {
        this.iterate = iterate;
        this.tolerance = tolerance;
        startSize = Vectors.norm(iterate.u);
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
        measure();
        double mark = iterate.norm;
        int markedAt = 0;
        while (!(iterate.norm <= iterate.goal)) {
            if (!(iterate.norm <= 1e12 * iterate.first)) {
                return end(Reason.DIVERGED, "the residual grew without bound");
            }
            if (steps >= maxSteps) {
                return end(Reason.MAX_ITERATIONS, "it ran out of iterations");
            }
            if (steps - markedAt >= method.patience()) {
                return end(Reason.STAGNATED, "the residual stopped falling");
            }
            double before = iterate.norm;
            try {
                method.advance(iterate);
            } catch (Halt halt) {
                if (halt.isInterruption()) {
                    throw halt;
                }
                return isRoundOff() ? end(Reason.ROUND_OFF, "") : end(halt.reason(), halt.explanation());
            }
            steps++;
            measure();
            Checkpoint.pass();
            listener.accept(relative());
            if (iterate.norm < 0.9 * mark) {
                mark = iterate.norm;
                markedAt = steps;
            } else if (iterate.norm > iterate.goal && iterate.norm > 0.99 * before && isRoundOff()) {
                return end(Reason.ROUND_OFF, "");
            }
        }
        return end(Reason.CONVERGED, "");
    }

    private void measure() {
        double rightSide = iterate.system.rightSideNorm(iterate.u, iterate.step);
        // Where the solution is zero, b(u) vanishes with u, and there is nothing left to be relative to.
        boolean vanished = Vectors.norm(iterate.u) < EPSILON * startSize;
        reference = rightSide > 0 && Double.isFinite(rightSide) && !vanished ? rightSide : iterate.first;
        iterate.goal = tolerance * reference;
    }

    /** A state that ran away is never excused by the rounding of its own huge values. */
    private boolean isRoundOff() {
        Matrix matrix = iterate.matrix;
        return matrix != null
                && iterate.norm <= 8 * EPSILON * (matrix.magnitude(iterate.u) + reference)
                && (iterate.norm <= 1e-4 * Math.max(reference, iterate.first)
                        || Vectors.norm(iterate.u) <= 2 * startSize);
    }

    private double relative() {
        return reference == 0 ? 0 : iterate.norm / reference;
    }

    private Outcome end(Reason reason, String cause) {
        String state = "a relative residual of " + Names.number(relative(), 3) + " after " + steps
                + " nonlinear iteration" + (steps == 1 ? "" : "s");
        String message = reason == Reason.CONVERGED
                ? "Reached " + state + "."
                : reason == Reason.ROUND_OFF
                        ? "Reached " + state + ", which is all that double precision allows here."
                        : cause + ", at " + state;
        return Outcome.of(reason, message, steps, relative());
    }
}
