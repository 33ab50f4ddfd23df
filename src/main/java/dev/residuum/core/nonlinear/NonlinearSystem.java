package dev.residuum.core.nonlinear;

import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.SparseMatrix;
import java.util.BitSet;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The equations A(u) u = b(u). A vector u holds the Dirichlet values, and no step changes them. */
public interface NonlinearSystem {
    /** r = b(u) − A(u) u, zero at fixed nodes. It halts if a coefficient is not finite. */
    void residual(double[] u, double[] r);

    /** ‖b(u)‖₂, or 0 to measure against the first residual. The work vector is overwritten. */
    double rightSideNorm(double[] u, double[] work);

    /** Whether the equations are a time step's, which is judged by its change, and not by its solution's variation. */
    default boolean isStage() {
        return false;
    }

    /** Whether the Jacobian is the same in every state. */
    default boolean hasConstantJacobian() {
        return false;
    }

    /** The exact derivative of A(u) u − b(u). */
    Matrix jacobian(double[] u);

    /** A(u). */
    Matrix frozen(double[] u);

    /** The size of each unknown's cell. */
    double[] volumes();

    /** The same equations on a coarser grid, or null if this is the coarsest. */
    @Nullable
    Coarser coarser();

    /**
     * A coarser twin of a system.
     *
     * @param interpolation from coarse corrections to fine ones; its transpose restricts residuals
     * @param sampling from a fine state to the coarse one
     */
    record Coarser(
            NonlinearSystem system, SparseMatrix interpolation, UnaryOperator<double[]> sampling, BitSet fixed) {}
}
