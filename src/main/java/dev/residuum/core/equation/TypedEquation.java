package dev.residuum.core.equation;

import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Value;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Equations as a user typed them, with all that belongs to them.
 *
 * @param residuals each equation's left side less its right, one for each unknown
 * @param sides the conditions of each side of the grid; for the edge, of each of its outlines
 * @param time the options of a run in time, as far as they bear on what the equation is taken for; null if it is steady
 * @param parameter the final value of a continuation's parameter
 */
public record TypedEquation(
        Derivatives derivatives,
        Grid grid,
        List<Unknown> unknowns,
        List<Value> residuals,
        Map<Side, List<Listed>> sides,
        @Nullable Marching time,
        double parameter) {
    /** A field with its start, its starting rate if one is given, and its known solution. */
    public record Unknown(
            String name,
            Value initial,
            @Nullable Value initialRate,
            @Nullable Value exact) {}

    /** The conditions of a side, and where they are written. */
    public record Listed(String name, String pointer, List<Stated> conditions) {}

    /** Whether the options that were given suit a conservation law, a wave, and diffusion; whether they hold a step or its tolerance; and the end, or NaN. */
    public record Marching(boolean suitsLaw, boolean suitsWave, boolean suitsDiffusion, boolean setsSteps, double end) {
        public Marching(boolean suitsLaw, boolean suitsWave, boolean suitsDiffusion) {
            this(suitsLaw, suitsWave, suitsDiffusion, true, Double.NaN);
        }
    }

    /** The equation in normal form, and what it was taken for. */
    public record Lowered(Equation equation, String understood, boolean negated) {
        public Lowered(Equation equation, String understood) {
            this(equation, understood, false);
        }
    }

    /** It is refused with an {@link InvalidProblemException} if it cannot be solved soundly. */
    public Lowered lower() {
        return new Recognition(this).lowered();
    }

    /** The equation whose storage is what {@code lambda} multiplies. */
    public Lowered lowerForModes() {
        return new Eigenproblem(this).lowered();
    }
}
