package dev.residuum.core.plan.run;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.discretization.Drift;
import dev.residuum.core.discretization.State;
import dev.residuum.core.formula.Names;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.plan.Ledger;
import dev.residuum.core.plan.Limits;
import dev.residuum.core.plan.SchemeCatalogue;
import dev.residuum.core.plan.choice.NonlinearChoice;
import dev.residuum.core.plan.report.Statistics;
import dev.residuum.core.problem.NonlinearOptions;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.time.Adaptive;
import dev.residuum.core.time.Clock;
import dev.residuum.core.time.FieldStepper;
import dev.residuum.core.time.Pacing;
import dev.residuum.core.time.Stepper;
import dev.residuum.core.time.parabolic.StageSolvers;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Advances a time-dependent problem. */
public final class TransientRun implements Run {
    private static final int MOST_STINTS_TOLD = 8;

    private final Problem problem;
    private final TimeOptions options;
    private final Limits limits;
    private final Ledger ledger;
    private final Stepper stepper;
    private final Clock clock;
    private boolean starting;
    private final LinearMethod method;
    private @Nullable StepCheck check;

    public TransientRun(Problem problem, LinearMethod method, Limits limits, Ledger ledger) {
        this(problem, SchemeCatalogue.of(problem).factory(), method, limits, ledger);
    }

    public TransientRun(
            Problem problem,
            BiFunction<Problem, StageSolvers, Stepper> factory,
            LinearMethod method,
            Limits limits,
            Ledger ledger) {
        this.problem = problem;
        this.method = method;
        this.limits = limits;
        this.ledger = ledger;
        options = requireNonNull(problem.time());
        NonlinearChoice choice = new NonlinearChoice(problem.solver(), method, ledger);
        // A stage that is hard to solve is tried again shorter, unless a field has no capacity for that to help.
        boolean algebraic = problem.equation().fields().stream()
                        .anyMatch(field -> field.capacity().expr().isZero())
                && !problem.equation().isTightlyCoupled();
        stepper = factory.apply(
                problem,
                new StageSolvers(
                        method,
                        (system, u) -> algebraic && (options.step() != null || starting)
                                ? choice.solve(system, u, start -> false)
                                : choice.solveNear(system, u),
                        problem.solver().nonlinear().method() != NonlinearOptions.Strategy.AUTO,
                        residual -> {
                            ledger.nonlinearMethod(NonlinearOptions.Strategy.NEWTON);
                            ledger.nonlinearIteration(residual);
                        }));
        clock = new Clock(problem, stepper, limits.steps(), ledger);
        clock.foresight(() -> Trial.ranges(problem, limits, ledger));
        ledger.unknowns(stepper.unknowns());
    }

    /** Has the steps follow a pace, if there is one. */
    public TransientRun paced(@Nullable Pacing pace) {
        clock.pace(pace);
        return this;
    }

    /** Has something look at the stepper after each step. */
    void watch(Consumer<Stepper> look) {
        clock.afterStep(() -> look.accept(stepper));
    }

    /** Takes the steps and nothing more. */
    Outcome advance() {
        starting = true;
        stepper.start(options.end());
        starting = false;
        if (ledger.resume(this::exchange)) {
            ledger.resumedAt(clock.time());
        }
        clock.atRest(() -> ledger.offer(this::exchange));
        try {
            return clock.run();
        } finally {
            if (stepper instanceof Adaptive adaptive && !adaptive.stints().isEmpty()) {
                account(adaptive.stints());
            }
        }
    }

    private void exchange(Archive archive) {
        stepper.exchange(archive);
        clock.exchange(archive);
        method.exchange(archive);
        if (check != null) {
            check.exchange(archive);
        }
    }

    /** Says which schemes ran, and names the one that took most steps. */
    private void account(List<Adaptive.Stint> stints) {
        Map<TimeOptions.Scheme, Long> steps = new EnumMap<>(TimeOptions.Scheme.class);
        stints.forEach(stint -> steps.merge(stint.scheme(), stint.steps(), Long::sum));
        NavigableMap<Double, TimeOptions.Scheme> from = new TreeMap<>();
        stints.forEach(stint -> from.put(stint.from(), stint.scheme()));
        ledger.schemes(from);
        ledger.scheme(
                Collections.max(steps.keySet(), Comparator.comparing(steps::get)),
                steps.containsKey(TimeOptions.Scheme.TR_BDF2));
        if (options.scheme() == TimeOptions.Scheme.AUTO && !steps.keySet().equals(Set.of(TimeOptions.Scheme.TR_BDF2))) {
            ledger.note("It took "
                    + stints.stream()
                            .limit(MOST_STINTS_TOLD)
                            .map(stint -> stint.steps() + (stint.steps() == 1 ? " step of '" : " steps of '")
                                    + Names.of(stint.scheme()) + "' from t = " + Names.number(stint.from(), 3))
                            .collect(Collectors.joining(", then "))
                    + (stints.size() > MOST_STINTS_TOLD
                            ? ", and changed " + (stints.size() - MOST_STINTS_TOLD) + " more time(s)."
                            : "."));
        }
    }

    @Override
    public Outcome solve() {
        Map<String, String> drifting = new LinkedHashMap<>();
        lookAtDrift(drifting);
        StepCheck check = options.step() != null && stepper instanceof FieldStepper fields && fields.order() > 0
                ? new StepCheck(problem, fields)
                : null;
        this.check = check;
        if (check != null) {
            clock.afterStep(() -> check.look(clock.time()));
        }
        ledger.watchTables(clock, stepper);
        Outcome outcome = advance();
        ledger.stopClock();
        if (clock.instability() != null) {
            ledger.warn("The step is unstable, so the result shows the scheme and not the equation. "
                    + clock.instability());
        }
        if (clock.subdivided() > 0) {
            ledger.note(clock.subdivided() + " step(s) could not be solved whole, and were taken in parts.");
        }
        clock.warnings().forEach(ledger::warn);
        stepper.judge(clock.time()).forEach(ledger::warn);
        lookAtDrift(drifting);
        drifting.values().forEach(ledger::warn);
        if (check != null && clock.instability() == null) {
            check.warning(limits, ledger).ifPresent(ledger::warn);
        }
        return outcome;
    }

    /** What the flow does is seen at the start and at the end: it may have left by the one, or not have come by the other. */
    private void lookAtDrift(Map<String, String> warnings) {
        if (stepper instanceof FieldStepper fields) {
            new Drift(fields.discretization())
                    .warnings(
                            State.at(clock.time(), 0, stepper.state()),
                            options.end(),
                            fields.limitsConvection(),
                            warnings);
        }
    }

    @Override
    public void report(Outcome outcome) {
        stepper.runUp().ifPresent(ledger::runUp);
        clock.keep()
                .ifPresent(outputs -> Statistics.record(
                        problem, stepper.domain(), outputs, clock.time(), List.of(), stepper.integrals(), ledger));
    }
}
