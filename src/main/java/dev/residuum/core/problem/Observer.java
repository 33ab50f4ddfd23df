package dev.residuum.core.problem;

import java.util.List;

/** Hears how a run goes and receives what it makes, one call at a time. */
public interface Observer {
    /** A field's values at the nodes, from an index on; NaN outside the domain. Valid only during the call. */
    record Output(String name, double[] values, int start, int length) {}

    /** A linear iteration ended, with this relative residual. */
    default void iteration(double residual) {}

    /** A nonlinear iteration ended, with this relative residual. */
    default void nonlinearIteration(double residual) {}

    /** A time step ended. */
    default void step(long step, double time) {}

    /** The values of each gauge's fields in turn, at the start and after each step. */
    default void gauges(double time, double[] values) {}

    /** The fields at a time; a steady problem has one snapshot, at 0. */
    default void snapshot(double time, List<Output> fields) {}
}
