package dev.residuum.core.linear;

import dev.residuum.core.kernel.Vectors;

/** One step of a stationary iteration, which serves as a solver, a smoother or a preconditioner. */
public interface Sweep {
    void forward(double[] b, double[] x);

    /** The adjoint of the step, which after {@link #forward} makes the pair symmetric. */
    default void backward(double[] b, double[] x) {
        forward(b, x);
    }

    /** The step x += M⁻¹ (b − A x). */
    static Sweep correcting(LinearOperator matrix, Preconditioner inverse) {
        double[] r = new double[matrix.size()];
        double[] z = new double[matrix.size()];
        return (b, x) -> {
            matrix.residual(b, x, r);
            inverse.apply(r, z);
            Vectors.add(x, 1, z);
        };
    }

    /** The solver that repeats the step. */
    default LinearSolver repeated(Matrix matrix) {
        return (b, x, monitor) -> {
            do {
                forward(b, x);
            } while (monitor.next(matrix.residualNorm(b, x)));
        };
    }

    /** One step from zero. */
    default Preconditioner fromZero() {
        return (r, z) -> {
            Vectors.clear(z);
            forward(r, z);
        };
    }
}
