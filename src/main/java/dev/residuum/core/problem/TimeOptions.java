package dev.residuum.core.problem;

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
        List<Gauge> gauges) {

    /** The time schemes of all equations. */
    public enum Scheme {
        AUTO,
        FTCS,
        BACKWARD_EULER,
        CRANK_NICOLSON,
        TR_BDF2,
        ADI,
        LOD,
        STRANG,
        TAYLOR_GALERKIN,
        LAX,
        UPWIND,
        UPWIND2,
        LEAPFROG,
        LAX_WENDROFF,
        GODUNOV,
        MUSCL,
        STAGGERED;

        /** The schemes of an equation. */
        public static Set<Scheme> of(Equation.Type equation) {
            return switch (equation) {
                case CONSERVATION_LAW ->
                    EnumSet.complementOf(EnumSet.of(
                            BACKWARD_EULER, CRANK_NICOLSON, TR_BDF2, ADI, LOD, STRANG, TAYLOR_GALERKIN, STAGGERED));
                case WAVE -> EnumSet.of(AUTO, LEAPFROG, LAX);
                case SHALLOW_WATER -> EnumSet.of(AUTO, STAGGERED);
                default -> EnumSet.range(AUTO, TAYLOR_GALERKIN);
            };
        }
    }

    /** The slope limiters of {@code muscl}. */
    public enum Limiter {
        MINMOD,
        VAN_LEER,
        MC,
        SUPERBEE
    }

    /** A named point. */
    public record Gauge(String name, double[] point) {}
}
