package dev.residuum.core.plan.accuracy;

import dev.residuum.core.plan.Summary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a run's error, and how its summary tells it.
 *
 * @param ladder absent if the problem could not be solved on other grids
 * @param verdicts of the fields, or of the eigenvalues if there are any
 */
record Estimate(Solution main, @Nullable Ladder ladder, List<Verdict> verdicts) {

    /** The greatest error as a part of its field's range; NaN if one is not known. */
    double relative() {
        return verdicts.stream().mapToDouble(Verdict::relative).max().orElse(0);
    }

    /** The run's summary with the estimates, and with some warnings besides their own. They took so many seconds. */
    Summary summary(List<String> more, double seconds) {
        if (ladder == null) {
            return main.summary()
                    .estimated(
                            main.summary().fields(),
                            null,
                            List.of(
                                    "There is no estimate of the error, because the problem could not be solved on other grids within the limits. The grid may be too coarse: use more points."),
                            seconds);
        }
        Map<String, Summary.FieldSummary> fields =
                new LinkedHashMap<>(main.summary().fields());
        names(Verdict::exists)
                .forEach(name -> fields.put(
                        name, main.about(name).estimated(verdict(name).error(), parts(ladder, name, verdict(name)))));
        List<String> warnings = new ArrayList<>();
        List<String> unknown = names(verdict -> !verdict.exists());
        if (!unknown.isEmpty()) {
            warnings.add(
                    "There is no estimate of the error of " + quoted(unknown)
                            + ": the values on other grids do not converge. The grid is probably too coarse, so use more points; or the solution has a pole, or the solver's tolerance is too loose.");
        }
        List<String> jumping = names(verdict -> verdict.exists() && verdict.mean());
        if (!jumping.isEmpty()) {
            warnings.add(
                    "There is a shock, a jump or a shore that no grid resolves in " + quoted(jumping)
                            + ", so estimatedError is the mean error there. Next to a jump the error is a part of the jump itself.");
        }
        warnings.addAll(more);
        boolean modal = main.summary().eigenvalues() != null;
        if (modal && !verdicts.stream().allMatch(Verdict::asymptotic)) {
            warnings.add(
                    "Some eigenvalues do not converge regularly on other grids, so their estimated errors are rough. More points make them sure.");
        }
        return main.summary()
                .estimated(fields, modal ? verdicts.stream().map(Verdict::error).toList() : null, warnings, seconds);
    }

    static String quoted(List<String> names) {
        return names.stream().map(name -> "'" + name + "'").collect(Collectors.joining(", "));
    }

    private Verdict verdict(String name) {
        return verdicts.get(List.copyOf(main.fields().keySet()).indexOf(name));
    }

    private List<String> names(Predicate<Verdict> test) {
        return main.fields().keySet().stream()
                .filter(name -> test.test(verdict(name)))
                .toList();
    }

    private Summary.ErrorEstimate parts(Ladder ladder, String name, Verdict verdict) {
        Function<Function<Summary.FieldSummary, @Nullable Double>, @Nullable Double> errorOf = value -> {
            double error = ladder.number(
                            run -> Objects.requireNonNullElse(value.apply(run.about(name)), Double.NaN),
                            verdict.order(),
                            0)
                    .error();
            return Double.isFinite(error) ? error : null;
        };
        Map<String, Double> inflow = new LinkedHashMap<>();
        Objects.requireNonNullElse(main.about(name).inflow(), Map.<String, Double>of())
                .keySet()
                .forEach(side -> Optional.ofNullable(errorOf.apply(field ->
                                field.inflow() == null ? null : field.inflow().get(side)))
                        .ifPresent(error -> inflow.put(side, error)));
        boolean steady = main.problem().time() == null;
        return new Summary.ErrorEstimate(
                verdict.mean() ? "mean" : "max",
                Double.isFinite(verdict.observed()) ? verdict.observed() : null,
                verdict.space() >= verdict.time() ? "space" : steady ? "solver" : "time",
                verdict.space(),
                steady ? null : verdict.time(),
                errorOf.apply(Summary.FieldSummary::integral),
                inflow.isEmpty() ? null : inflow);
    }
}
