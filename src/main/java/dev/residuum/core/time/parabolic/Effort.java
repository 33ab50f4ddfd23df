package dev.residuum.core.time.parabolic;

import dev.residuum.core.linear.Outcome;

/** What the stages so far have needed, from which the cost of an implicit step is judged. */
final class Effort {
    /** A step of Newton's method takes about so many linear iterations. */
    private static final int ITERATIONS_PER_NEWTON_STEP = 4;

    long residuals;
    long setUps;
    long solves;
    long iterations;

    void solved(Outcome linear) {
        solves++;
        iterations += Math.max(1, linear.iterations());
    }

    void iterated(Outcome nonlinear) {
        long steps = Math.max(1, nonlinear.iterations());
        residuals += 3 * steps;
        setUps += steps;
        solves += steps;
        iterations += ITERATIONS_PER_NEWTON_STEP * steps;
    }

    void clear() {
        residuals = 0;
        setUps = 0;
        solves = 0;
        iterations = 0;
    }
}
