package dev.residuum.core.linear.krylov;

import java.util.Arrays;
import java.util.SplittableRandom;

/** The fixed vector against which the biconjugate methods test their residuals. */
final class Shadow {
    private Shadow() {}

    /**
     * Replaces a shadow that has become orthogonal to the residual, which would end the method, by the residual with
     * seeded noise; says whether it did, since the method must then forget its directions.
     */
    static boolean renewed(double[] shadow, double[] r, double rho, double residualNorm) {
        if (Math.abs(rho) > 1e-15 * residualNorm) {
            return false;
        }
        SplittableRandom random = new SplittableRandom(1);
        Arrays.setAll(shadow, i -> r[i] / residualNorm * (0.5 + random.nextDouble()));
        return true;
    }
}
