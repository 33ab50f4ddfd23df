package dev.residuum.core.plan;

import dev.residuum.core.formula.Names;
import dev.residuum.core.linear.Reason;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a run did and found. A number that is absent does not apply, or was not finite.
 *
 * @param method the linear method, or the scheme or nonlinear method of a run that needed none
 * @param iterations all linear iterations
 * @param runUp the highest level that nonlinear shallow water reached on land that was dry
 * @param eigenvalueErrors an estimate of each eigenvalue's error
 * @param points the grid that a tolerance chose
 * @param resumedAt the time from which the run went on after an interruption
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
        List<String> warnings,
        @Nullable Double runUp,
        @Nullable List<Double> eigenvalues,
        @Nullable List<Double> eigenvalueErrors,
        @Nullable List<Integer> points,
        @Nullable Double resumedAt) {

    public Summary(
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
            List<String> warnings) {
        this(
                reason,
                message,
                method,
                preconditioner,
                nonlinearMethod,
                scheme,
                why,
                unknowns,
                iterations,
                nonlinearIterations,
                steps,
                residual,
                seconds,
                convergenceFactor,
                omega,
                conditionNumber,
                fields,
                warnings,
                null,
                null,
                null,
                null,
                null);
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
            @Nullable Double production,
            @Nullable Double estimatedError,
            @Nullable ErrorEstimate estimate) {
        public FieldSummary(
                double min,
                double max,
                @Nullable Double integral,
                @Nullable ErrorNorms error,
                @Nullable Map<String, Double> inflow,
                @Nullable Double production) {
            this(min, max, integral, error, inflow, production, null, null);
        }

        public FieldSummary estimated(double size, ErrorEstimate parts) {
            return new FieldSummary(min, max, integral, error, inflow, production, size, parts);
        }
    }

    /**
     * What a field's estimated error is made of.
     *
     * @param norm "max", or "mean" if the field has a jump
     * @param order as it was observed in space
     * @param dominant "space", "time" or, in a steady problem, "solver"
     * @param integral the estimated error of the field's integral, and likewise {@code inflow}
     */
    public record ErrorEstimate(
            String norm,
            @Nullable Double order,
            String dominant,
            double space,
            @Nullable Double time,
            @Nullable Double integral,
            @Nullable Map<String, Double> inflow) {}

    /** The same run with an estimate of its error, which took more time. */
    public Summary estimated(
            Map<String, FieldSummary> judged, @Nullable List<Double> errors, List<String> remarks, double moreSeconds) {
        return new Summary(
                reason,
                message,
                method,
                preconditioner,
                nonlinearMethod,
                scheme,
                why,
                unknowns,
                iterations,
                nonlinearIterations,
                steps,
                residual,
                seconds + moreSeconds,
                convergenceFactor,
                omega,
                conditionNumber,
                judged,
                Stream.concat(warnings.stream(), remarks.stream()).toList(),
                runUp,
                eigenvalues,
                errors,
                points,
                resumedAt);
    }

    /** The same run as the last of a refinement, which ended for a reason of its own. */
    public Summary refined(String ending, String explanation, String course, List<Integer> chosen, double allSeconds) {
        return new Summary(
                ending,
                explanation,
                method,
                preconditioner,
                nonlinearMethod,
                scheme,
                course + " " + why,
                unknowns,
                iterations,
                nonlinearIterations,
                steps,
                residual,
                allSeconds,
                convergenceFactor,
                omega,
                conditionNumber,
                fields,
                warnings,
                runUp,
                eigenvalues,
                eigenvalueErrors,
                chosen,
                resumedAt);
    }

    public boolean endedWith(Predicate<Reason> kind) {
        return Arrays.stream(Reason.values()).filter(kind).map(Names::of).anyMatch(reason::equals);
    }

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
