package dev.residuum.core.time;

import dev.residuum.core.grid.Domain;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.problem.Observer;
import java.util.List;
import java.util.OptionalDouble;

/** A scheme with the state that it advances. */
public interface Stepper {
    /** The longest step that is stable from the present state; infinite if any is, and 0 if none is. */
    double limit(double time);

    /** Whether the limit changes during a run. */
    boolean limitVaries();

    /** The fraction of the limit that the clock takes when it chooses. */
    default double safety() {
        return 0.9;
    }

    /** Into how many steps the clock cuts a run at least, since a stable step need not be an accurate one. */
    default int fewestSteps() {
        return 10;
    }

    /** The longest step that follows the equation's own reactions well through a run of some duration. */
    default double accurateStep(double time, double duration) {
        return Double.POSITIVE_INFINITY;
    }

    /** Completes the state at the start of a run of some duration. */
    default void start(double duration) {}

    void step(double time, double dt);

    /** Tells the scheme that the formulas jump between two times, which are one instant for the solution. */
    default void jump(double before, double after) {}

    /**
     * Takes an even number of steps, as long as the last, in one pass through memory, which on a large grid is about twice
     * as fast. It does nothing, and says so, if something has to be done to the whole grid between two steps.
     */
    default boolean leap(double time, double dt, int steps) {
        return false;
    }

    /** Saves or restores all that the next steps depend on, but for set-ups. */
    default void exchange(Archive archive) {
        archive.vector(state());
    }

    /** Whether the next steps depend on set-ups, such as a Jacobian, that were made in earlier ones and cannot be saved. */
    default boolean keepsSetUps() {
        return false;
    }

    default void dropSetUps() {}

    /** The values that show a blow-up: the fields that are advanced on the nodes, one after another. */
    double[] state();

    /** A field at a node, for a gauge; NaN outside the domain. */
    double value(int field, int node);

    /** The fields for a snapshot. */
    List<Observer.Output> outputs();

    /** The integrals of the first of those, if they count more than the nodes show. */
    default List<Double> integrals() {
        return List.of();
    }

    Domain domain();

    long unknowns();

    /** The highest level that water has reached on land that was dry. */
    default OptionalDouble runUp() {
        return OptionalDouble.empty();
    }

    /** What a user should know about the state at a time. */
    default List<String> judge(double time) {
        return List.of();
    }
}
