package dev.residuum.core.linear;

/** A method that is set up for one matrix and can be used for any number of right sides. */
public interface LinearSolver {
    /** Improves x, reporting each iteration to the monitor, until the monitor says to stop. */
    void iterate(double[] b, double[] x, Monitor monitor);
}
