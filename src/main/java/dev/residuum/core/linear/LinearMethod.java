package dev.residuum.core.linear;

import dev.residuum.core.kernel.Archive;

/** A way to solve, before it has a matrix. Set-up is apart from solving so that outer iterations can reuse it. */
public interface LinearMethod {
    SetUp setUp(Matrix matrix, NullSpace nullSpace);

    /** Saves or restores what it has learnt from earlier matrices. */
    default void exchange(Archive archive) {}

    /** The method, ready for one matrix. */
    interface SetUp {
        /** Improves x until the user's stopping rule is met. */
        Outcome solve(double[] b, double[] x);

        /** Improves x until the relative residual is this small, which an outer iteration finds enough. */
        Outcome solve(double[] b, double[] x, double tolerance);
    }
}
