package dev.residuum.core.time;

import dev.residuum.core.kernel.Archive;
import dev.residuum.core.problem.TimeOptions.Scheme;

/** A one-step scheme with an embedded estimate of its error, which shrinks with the cube of the step. */
public interface Integrator {
    Scheme name();

    /** Looks at the state that the next step starts from; {@code troubled} if the last attempt from it failed. */
    default void survey(double time, double[] u, boolean troubled) {}

    /** The longest step that it may be given. */
    double limit();

    /** Whether {@code auto} may take it for the present state. */
    default boolean suits() {
        return true;
    }

    /** What a step of some length is taken to cost. It comes from counts and never from a clock, so that a run can be repeated. */
    double nanos(double dt);

    /** What it costs to take it up. */
    default double entryNanos() {
        return 0;
    }

    /** Whether a new length of step costs a set-up. */
    default boolean prefersSteadyStep() {
        return false;
    }

    /**
     * Steps from u into {@code next}, which holds an earlier state, and estimates the error of that.
     *
     * @param allowed the error that each field may have; empty if the step was given
     */
    void step(double time, double dt, double[] u, double[] next, double[] error, double[] allowed);

    /** Takes from the estimate what the step damps anyway, at some cost; false if it has no such means. */
    default boolean filter(double[] next, double[] error) {
        return false;
    }

    /** The next step starts where the last one ended. */
    void accept();

    /** Saves or restores all that the next steps depend on, but for set-ups. */
    default void exchange(Archive archive) {}

    default void dropSetUps() {}

    /** Has it take as many stages as it would if the problem were so many times as stiff. */
    default void stiffen(double factor) {}

    /** Forgets the steps so far, and lets go of what it set up for them. */
    void reset();
}
