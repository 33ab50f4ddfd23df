package dev.residuum.core.time.parabolic;

import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.nonlinear.NonlinearSystem;
import java.util.function.BiFunction;
import java.util.function.DoubleConsumer;

/** The methods that solve an implicit stage. The nonlinear one improves its vector in place. */
public record StageSolvers(
        LinearMethod linear,
        BiFunction<NonlinearSystem, double[], Outcome> nonlinear,
        boolean alwaysNonlinear,
        DoubleConsumer nonlinearProgress) {
    /** With nothing to be told of the steps of simplified Newton iterations. */
    public StageSolvers(
            LinearMethod linear, BiFunction<NonlinearSystem, double[], Outcome> nonlinear, boolean alwaysNonlinear) {
        this(linear, nonlinear, alwaysNonlinear, residual -> {});
    }
}
