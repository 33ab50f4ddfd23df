package dev.residuum.core.time.laws;

import dev.residuum.core.formula.Slots;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.time.Stepper;
import java.util.Objects;

/** Puts together the finite volumes of a problem. */
public final class Laws {
    private Laws() {}

    /** Whether a problem is for these schemes: a system, nonlinear shallow water, or one law with WENO or a named flux. */
    public static boolean take(Problem problem) {
        TimeOptions time = Objects.requireNonNull(problem.time());
        return problem.equation() instanceof Equation.LawSystem
                || (problem.equation() instanceof Equation.ShallowWater water && water.nonlinear())
                || (problem.equation() instanceof Equation.ConservationLaw
                        && (time.scheme() == TimeOptions.Scheme.WENO5 || time.flux() != null));
    }

    public static Stepper stepper(Problem problem, TimeOptions.Scheme scheme) {
        TimeOptions time = Objects.requireNonNull(problem.time());
        if (problem.equation() instanceof Equation.ShallowWater water) {
            return new Inundation(new SaintVenant(problem.grid(), water, scheme, time), scheme, time);
        }
        Equation.LawSystem system = problem.equation() instanceof Equation.ConservationLaw law
                ? law.asSystem()
                : (Equation.LawSystem) problem.equation();
        return new SspRungeKutta(new TypedLaw(problem.grid(), system, scheme, time), scheme, time);
    }

    /** The bytes for each node and each of the equation's fields: three levels with their surveys, outputs, coefficients, and the most fluxes that the threads may keep. */
    public static double bytes(Problem problem, TimeOptions.Scheme scheme) {
        int axes = problem.grid().dimensions();
        int fields = problem.equation().fields().size();
        long stored = problem.equation()
                .values()
                .flatMap(value -> value.expr().partsIn(slot -> slot < Slots.TIME).stream())
                .distinct()
                .count();
        double coefficients = (1 + 2 * axes) * stored + (problem.grid().inside() != null || axes == 1 ? 16 * axes : 0);
        // A table may put an interface on every other face.
        double interfaces = problem.equation() instanceof Equation.LawSystem
                        && problem.equation()
                                .values()
                                .anyMatch(value -> value.expr().hasTable())
                ? axes * (3.0 + fields + stored)
                : 0;
        double own = problem.equation() instanceof Equation.ShallowWater
                ? 34 + 11 * axes
                : 4 + 6 * axes + fields * (6.0 + axes * (scheme == TimeOptions.Scheme.WENO5 ? 4 : 1));
        return 8 * (own + coefficients + interfaces) / fields;
    }
}
