package dev.residuum.core.linear.multigrid;

import dev.residuum.core.linear.Matrix;

/** One grid of a hierarchy, with its way to the next coarser one. It takes its own vectors as {@link #arrange} leaves them, and the coarse ones in their natural order. */
interface Level {
    /** Puts a vector into the order that this level works in. */
    default void arrange(double[] values) {}

    /** Undoes {@link #arrange}. */
    default void restore(double[] values) {}

    /** The operator of the next level. */
    Matrix coarse();

    /** Smooths, and restricts the residual. A level may save work if it is told that x is zero throughout. */
    void descend(double[] b, double[] x, double[] coarseB, boolean fromZero);

    /** Adds the interpolated correction, and smooths. */
    void ascend(double[] b, double[] x, double[] coarseX);

    /** As {@link #ascend}, and returns the norm of the residual that is left. */
    default double ascendAndMeasure(Matrix matrix, double[] b, double[] x, double[] coarseX) {
        ascend(b, x, coarseX);
        return matrix.residualNorm(b, x);
    }

    /** Restricts a right side, for full multigrid. */
    void restrict(double[] b, double[] coarseB);

    /** Replaces x by the interpolated coarse solution, for full multigrid. */
    void interpolate(double[] b, double[] x, double[] coarseX);

    /** Whether the next level has about half of the points, and not a quarter or an eighth. */
    default boolean halves() {
        return false;
    }

    /** What this kind of level does, for a user to read. */
    String description();
}
