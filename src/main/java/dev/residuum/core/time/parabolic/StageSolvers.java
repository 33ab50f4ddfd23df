package dev.residuum.core.time.parabolic;

import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.nonlinear.NonlinearSystem;
import java.util.function.BiFunction;

/** The methods that solve an implicit stage. The nonlinear one improves its vector in place. */
public record StageSolvers(
        LinearMethod linear, BiFunction<NonlinearSystem, double[], Outcome> nonlinear, boolean alwaysNonlinear) {}
