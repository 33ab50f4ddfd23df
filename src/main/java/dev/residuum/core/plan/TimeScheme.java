package dev.residuum.core.plan;

import dev.residuum.core.formula.Names;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Fault;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.TimeOptions.Scheme;
import dev.residuum.core.time.Stepper;
import dev.residuum.core.time.parabolic.StageSolvers;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;

/**
 * A time scheme for one kind of equation.
 *
 * @param merit why {@code auto} would take it
 * @param bytes for each unknown, besides those of the linear method
 */
public record TimeScheme(
        Scheme name,
        Equation.Type equation,
        String merit,
        Stepping stepping,
        List<Exclusion> exclusions,
        ToDoubleBiFunction<Problem, Traits> bytes,
        BiFunction<Problem, StageSolvers, Stepper> factory) {
    /** Whether a scheme has stages for the linear and nonlinear methods to solve, and whether it has a stability limit. */
    enum Stepping {
        EXPLICIT(false, true),
        STABILIZED(false, false),
        IMPLICIT(true, false),
        LINE_IMPLICIT(false, false),
        PARTLY_IMPLICIT(true, true);
        final boolean solves;
        final boolean hasLimit;

        Stepping(boolean solves, boolean hasLimit) {
            this.solves = solves;
            this.hasLimit = hasLimit;
        }
    }

    /** Something that a scheme cannot do. In the message, '%s' stands for the scheme's name. */
    record Exclusion(String pointer, String message, Predicate<Problem> applies) {}

    List<Fault> faults(Problem problem) {
        return exclusions.stream()
                .filter(exclusion -> exclusion.applies.test(problem))
                .map(exclusion -> new Fault(exclusion.pointer, exclusion.message.replace("%s", Names.of(name))))
                .toList();
    }
}
