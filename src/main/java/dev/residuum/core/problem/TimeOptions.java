package dev.residuum.core.problem;

import static dev.residuum.core.problem.Equation.Type.CONSERVATION_LAW;
import static dev.residuum.core.problem.Equation.Type.DIFFUSION;
import static dev.residuum.core.problem.Equation.Type.SHALLOW_WATER;
import static dev.residuum.core.problem.Equation.Type.WAVE;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How far and how a problem is advanced.
 *
 * @param step absent if the service chooses
 * @param snapshots the times at which the fields are kept, increasing, with {@code end} last
 * @param gauges points whose values are recorded at each step
 * @param flux absent if the service chooses
 */
public record TimeOptions(
        double end,
        @Nullable Double step,
        Scheme scheme,
        double tolerance,
        List<Double> snapshots,
        boolean allowUnstable,
        Limiter limiter,
        double artificialViscosity,
        List<Gauge> gauges,
        @Nullable NumericalFlux flux) {

    public TimeOptions(
            double end,
            @Nullable Double step,
            Scheme scheme,
            double tolerance,
            List<Double> snapshots,
            boolean allowUnstable,
            Limiter limiter,
            double artificialViscosity,
            List<Gauge> gauges) {
        this(end, step, scheme, tolerance, snapshots, allowUnstable, limiter, artificialViscosity, gauges, null);
    }

    /** The time schemes of all equations. */
    public enum Scheme {
        AUTO(DIFFUSION, CONSERVATION_LAW, WAVE, SHALLOW_WATER),
        FTCS(DIFFUSION, CONSERVATION_LAW),
        BACKWARD_EULER(DIFFUSION),
        CRANK_NICOLSON(DIFFUSION),
        TR_BDF2(DIFFUSION),
        ADI(DIFFUSION),
        LOD(DIFFUSION),
        STRANG(DIFFUSION),
        TAYLOR_GALERKIN(DIFFUSION),
        LAX(CONSERVATION_LAW, WAVE),
        UPWIND(CONSERVATION_LAW, SHALLOW_WATER),
        UPWIND2(CONSERVATION_LAW),
        LEAPFROG(CONSERVATION_LAW, WAVE),
        LAX_WENDROFF(CONSERVATION_LAW),
        GODUNOV(CONSERVATION_LAW),
        MUSCL(CONSERVATION_LAW, SHALLOW_WATER),
        STAGGERED(SHALLOW_WATER),
        SSPRK43(DIFFUSION),
        RKC(DIFFUSION),
        ETDRK4(DIFFUSION),
        WENO5(CONSERVATION_LAW);

        @SuppressWarnings("ImmutableEnumChecker") // Set.of gives a set that cannot change.
        private final Set<Equation.Type> equations;

        Scheme(Equation.Type... equations) {
            this.equations = Set.of(equations);
        }

        /** The schemes of an equation. */
        public static Set<Scheme> of(Equation.Type equation) {
            Set<Scheme> schemes = EnumSet.allOf(Scheme.class);
            schemes.removeIf(scheme -> !scheme.equations.contains(equation.isHyperbolic() ? equation : DIFFUSION));
            return schemes;
        }
    }

    /** The slope limiters of {@code muscl}. */
    public enum Limiter {
        MINMOD,
        VAN_LEER,
        MC,
        SUPERBEE
    }

    /** The approximate Riemann solvers of systems. */
    public enum NumericalFlux {
        RUSANOV,
        HLL,
        HLLEM
    }

    /** A named point. */
    public record Gauge(String name, double[] point) {}

    /** The same run with other steps. */
    public TimeOptions stepping(Scheme otherScheme, @Nullable Double otherStep, double otherTolerance) {
        return new TimeOptions(
                end,
                otherStep,
                otherScheme,
                otherTolerance,
                snapshots,
                allowUnstable,
                limiter,
                artificialViscosity,
                gauges,
                flux);
    }

    /** The same run, of which only the end is kept. */
    public TimeOptions unrecorded() {
        return new TimeOptions(
                end, step, scheme, tolerance, List.of(end), false, limiter, artificialViscosity, List.of(), flux);
    }
}
