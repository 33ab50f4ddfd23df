package dev.residuum.core.problem;

import dev.residuum.core.grid.Grid;
import dev.residuum.core.kernel.Archive;
import java.util.List;
import java.util.NavigableMap;
import java.util.function.Consumer;

/** Hears how a run goes and receives what it makes, one call at a time. */
public interface Observer {
    /** A field's values at the nodes, from an index on; NaN outside the domain. Valid only during the call. */
    record Output(String name, double[] values, int start, int length) {}

    /** The fields at the nodes, in the order of the problem's names; NaN outside the domain. */
    interface Fields {
        double at(int field, int node);
    }

    /** The state after a step, for a look at some of its nodes. Valid only during the call. */
    default void glimpse(double time, Grid grid, Fields fields) {}

    /** A linear iteration ended, with this relative residual. */
    default void iteration(double residual) {}

    /** A nonlinear iteration ended, with this relative residual. */
    default void nonlinearIteration(double residual) {}

    /** A time step ended. */
    default void step(long step, double time) {}

    /** The schemes that took a run's steps, by the times from which they did, where it could have changed between them. */
    default void schemes(NavigableMap<Double, TimeOptions.Scheme> from) {}

    /** The values of each gauge's fields in turn, at the start and after each step. */
    default void gauges(double time, double[] values) {}

    /** The fields at a time; a steady problem has one snapshot, at 0. */
    default void snapshot(double time, List<Output> fields) {}

    /** A level of refinement toward a tolerance ended, on so many nodes, with this estimate beside its fields' ranges; NaN if it has none. */
    default void level(long nodes, double estimate) {}

    /** The snapshots and gauges so far are void, and those of a finer grid follow. */
    default void restart(Grid finer) {}

    /** A run in time could be taken up again from here. The state writes itself to an archive, if it is given one during the call. */
    default void offer(Consumer<Archive> state) {}

    /** Has the state read itself from an archive, if an earlier run left one, and says whether it did. */
    default boolean resume(Consumer<Archive> state) {
        return false;
    }
}
