package dev.residuum.core.problem;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Grid;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A whole problem.
 *
 * @param givenGrid absent for a linear system alone
 * @param time absent for a steady problem
 */
public record Problem(
        @Nullable String name,
        @Nullable Grid givenGrid,
        Equation equation,
        @Nullable TimeOptions time,
        DiscretizationOptions discretization,
        SolverOptions solver,
        List<DerivedField> outputs,
        Reading reading,
        @Nullable AccuracyOptions accuracy,
        @Nullable ModeOptions modes) {

    /**
     * What the equation was taken for.
     *
     * @param equations as they were typed or, if they were named, as they would be
     */
    public record Reading(String understood, List<String> equations) {}

    public Problem(
            @Nullable String name,
            @Nullable Grid givenGrid,
            Equation equation,
            @Nullable TimeOptions time,
            DiscretizationOptions discretization,
            SolverOptions solver) {
        this(
                name,
                givenGrid,
                equation,
                time,
                discretization,
                solver,
                List.of(),
                new Reading("", List.of()),
                null,
                null);
    }

    /** The fields that gauges record. */
    public List<String> names() {
        return Stream.concat(equation.names().stream(), outputs.stream().map(DerivedField::name))
                .toList();
    }

    /** The grid of an equation that has one. */
    public Grid grid() {
        return requireNonNull(givenGrid);
    }

    public Problem on(Grid other) {
        return new Problem(name, other, equation, time, discretization, solver, outputs, reading, accuracy, modes);
    }

    /** The same problem as it is solved once, with some of its parts changed. */
    public Problem once(Equation otherEquation, @Nullable TimeOptions otherTime, SolverOptions otherSolver) {
        return new Problem(
                name, givenGrid, otherEquation, otherTime, discretization, otherSolver, outputs, reading, null, modes);
    }

    /** Whether any coefficient depends on the unknowns, as the diffusivity of discontinuity capturing does too. */
    public boolean usesUnknowns() {
        return discretization.discontinuityCapturing() || equation.values().anyMatch(Value::usesUnknowns);
    }

    public boolean usesTime() {
        return equation.values().anyMatch(value -> value.expr().uses(Slots.TIME))
                || equation.fields().stream()
                        .flatMap(field -> field.boundary().pieces())
                        .anyMatch(piece -> piece.where().uses(Slots.TIME));
    }

    /** The value that the continuation parameter, if there is one, has in the problem itself. */
    public double parameter() {
        NonlinearOptions.Continuation continuation = solver.nonlinear().continuation();
        return continuation == null ? 0 : continuation.to();
    }
}
