package dev.residuum.core.time.hyperbolic;

import java.util.Arrays;

/** One explicit scheme for a conservation law. */
interface LawScheme {
    /** Takes the law's state one step on, into its {@code next}. */
    void step(double time, double dt);

    /** The inverse of the longest stable step, from each axis's speed over its spacing, and the rate of diffusion and decay. */
    default double fastestRate(double time, double[] courant, double spreading) {
        return spreading + Arrays.stream(courant).sum();
    }
}
