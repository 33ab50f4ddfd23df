package dev.residuum.core.linear.relaxation;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.Reason;
import java.util.Arrays;

/** Steps that move every unknown at once by a multiple of its own residual. */
public final class Jacobi {
    private Jacobi() {}

    /** M⁻¹ = omega D⁻¹. */
    public static Preconditioner weighted(Matrix matrix, double omega) {
        return scaling(matrix.diagonal(), omega);
    }

    /**
     * An explicit step in pseudo time, at each node 95% as long as Gershgorin's bound on its row allows: M⁻¹ = 1.9 omega
     * / Σ|a|.
     */
    public static Preconditioner localTimeSteps(Matrix matrix, double omega) {
        double[] diagonal = matrix.diagonal();
        double[] bounds = matrix.sparse().rowMagnitudes();
        Arrays.setAll(bounds, i -> Math.copySign(Math.max(bounds[i], 2 * Math.abs(diagonal[i])), diagonal[i]));
        return scaling(bounds, 1.9 * omega);
    }

    private static Preconditioner scaling(double[] divisors, double factor) {
        double[] weights = inverses(divisors, factor);
        return (r, z) -> Vectors.multiply(z, weights, r);
    }

    static double[] inverses(double[] diagonal, double factor) {
        for (int i = 0; i < diagonal.length; i++) {
            if (diagonal[i] == 0) {
                throw new Halt(
                        Reason.BREAKDOWN,
                        "Row " + (i + 1)
                                + " has a zero on the diagonal, which this method divides by. Use 'lu' or 'auto'.");
            }
            diagonal[i] = factor / diagonal[i];
        }
        return diagonal;
    }
}
