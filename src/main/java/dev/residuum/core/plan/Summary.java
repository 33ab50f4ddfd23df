package dev.residuum.core.plan;

import dev.residuum.core.formula.Names;
import dev.residuum.core.linear.Reason;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a run did and found. A number that is absent does not apply, or was not finite.
 *
 * @param method the linear method, or the scheme or nonlinear method of a run that needed none
 * @param iterations all linear iterations
 * @param runUp the highest level that nonlinear shallow water reached on land that was dry
 * @param seconds from the start of discretization to the solution in memory
 */
public record Summary(
        String reason,
        String message,
        String method,
        @Nullable String preconditioner,
        @Nullable String nonlinearMethod,
        @Nullable String scheme,
        String why,
        long unknowns,
        long iterations,
        long nonlinearIterations,
        long steps,
        @Nullable Double residual,
        double seconds,
        @Nullable Double convergenceFactor,
        @Nullable Double omega,
        @Nullable Double conditionNumber,
        Map<String, FieldSummary> fields,
        List<String> warnings, @Nullable Double runUp) {

public Summary(String reason, String message, String method, @Nullable String preconditioner, @Nullable String nonlinearMethod, @Nullable String scheme, String why, long unknowns, long iterations, long nonlinearIterations, long steps, @Nullable Double residual, double seconds, @Nullable Double convergenceFactor, @Nullable Double omega, @Nullable Double conditionNumber, Map<String, FieldSummary> fields, List<String> warnings) {
  this(reason, message, method, preconditioner, nonlinearMethod, scheme, why, unknowns, iterations, nonlinearIterations, steps, residual, seconds, convergenceFactor, omega, conditionNumber, fields, warnings, null);
}


    /**
     * One field at the end.
     *
     * @param inflow for a steady field, what enters through each side
     * @param production for a steady field, the integral of its source less its reaction
     */
    public record FieldSummary(
            double min,
            double max,
            @Nullable Double integral,
            @Nullable ErrorNorms error,
            @Nullable Map<String, Double> inflow,
            @Nullable Double production) {}

    /** The difference from {@code exact}, over the nodes. */
    public record ErrorNorms(double max, double rms) {}

    /** The summary of a job that ended without a run to speak of. */
    public static Summary without(Reason reason, String message, String method) {
        return new Summary(
                Names.of(reason),
                message,
                method,
                null,
                null,
                null,
                "",
                0,
                0,
                0,
                0,
                null,
                0,
                null,
                null,
                null,
                Map.of(),
                List.of());
    }
}
