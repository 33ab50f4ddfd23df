package dev.residuum.core.linear;

import dev.residuum.core.kernel.Vectors;

/** A square linear map. Nothing here allocates a vector. */
public interface LinearOperator {
    int size();

    /** y = A x. */
    void apply(double[] x, double[] y);

    /** y = A x for a solver's vector, and returns x · y. */
    default double applyAndDot(double[] x, double[] y) {
        apply(x, y);
        return Vectors.dot(x, y);
    }

    /** r = b − A x; r may not be x. */
    default void residual(double[] b, double[] x, double[] r) {
        apply(x, r);
        Vectors.combine(r, 1, b, -1, r);
    }
}
