package dev.residuum.core.problem;

import org.jspecify.annotations.Nullable;

/**
 * How a nonlinear problem is iterated.
 *
 * @param relaxation a fixed fraction of each step, in place of a line search
 * @param step the first pseudo time step
 */
public record NonlinearOptions(
        Strategy method,
        @Nullable Double relaxation,
        @Nullable Double step,
        double tolerance,
        @Nullable Integer maxIterations,
        @Nullable Continuation continuation) {

    public static final NonlinearOptions DEFAULT = new NonlinearOptions(Strategy.AUTO, null, null, 1e-8, null, null);

    /** The nonlinear methods. */
    public enum Strategy {
        AUTO,
        NEWTON,
        PICARD,
        PSEUDO_TRANSIENT,
        FAS,
        NONLINEAR_SOR
    }

    /** A parameter that is walked from one value to its own. */
    public record Continuation(String parameter, double from, double to) {}
}
