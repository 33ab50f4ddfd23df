package dev.residuum.core.plan;

import dev.residuum.core.formula.Names;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.plan.Summary.FieldSummary;
import dev.residuum.core.problem.NonlinearOptions;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.Observer.Output;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.problem.SolverOptions.PreconditionerName;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.time.Clock;
import dev.residuum.core.time.Stepper;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps the account of one run, passes its progress on, and writes its summary. */
public final class Ledger implements Observer {
    private static final int MOST_NOTES = 12;
    private static final int STEPS_BETWEEN_LOOKS = 100;

    private final Plan plan;
    private final Observer observer;
    private long started = System.nanoTime();
    private final Set<String> notes = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Map<String, FieldSummary> fields = new LinkedHashMap<>();
    private final TableWatch tables;
    private @Nullable String scheme;
    private String method;
    private @Nullable String preconditioner;
    private @Nullable String nonlinearMethod;
    private @Nullable Outcome lastSolve;
    private @Nullable Double omega;
    private @Nullable Double runUp;
    private @Nullable List<Double> eigenvalues;
    private @Nullable Double resumedAt;
    private long unknowns;
    private long iterations;
    private long nonlinearIterations;
    private long steps;
    private double seconds = Double.NaN;
    /** While the answer is only being checked, solves are no part of the account. */
    private boolean checking;

    Ledger(Plan plan, Observer observer) {
        this.plan = plan;
        this.observer = observer;
        tables = new TableWatch(plan.problem());
        method = plan.method();
        scheme = plan.scheme();
        notes.add(plan.why());
        warnings.addAll(plan.warnings());
    }

    @Override
    public void iteration(double residual) {
        if (!checking) {
            iterations++;
            observer.iteration(residual);
        }
    }

    @Override
    public void nonlinearIteration(double residual) {
        nonlinearIterations++;
        observer.nonlinearIteration(residual);
    }

    @Override
    public void step(long step, double time) {
        steps = step;
        observer.step(step, time);
    }

    @Override
    public void glimpse(double time, Grid grid, Fields state) {
        observer.glimpse(time, grid, state);
    }

    @Override
    public void schemes(NavigableMap<Double, TimeOptions.Scheme> from) {
        observer.schemes(from);
    }

    @Override
    public void gauges(double time, double[] values) {
        observer.gauges(time, values);
    }

    @Override
    public void snapshot(double time, List<Output> outputs) {
        int named = plan.problem().equation().names().size();
        tables.look(
                time,
                (field, node) -> field < named
                        ? outputs.get(field).values()[outputs.get(field).start() + node]
                        : Double.NaN);
        observer.snapshot(time, outputs);
    }

    /** Looks at the arguments of tables between snapshots: after each of the first steps, and then now and again. */
    public void watchTables(Clock clock, Stepper stepper) {
        long[] looked = {0};
        if (tables.followsFields()) {
            clock.afterStep(() -> {
                if (steps - looked[0] > Math.min(STEPS_BETWEEN_LOOKS, steps / 20)) {
                    looked[0] = steps;
                    tables.look(clock.time(), stepper::value);
                }
            });
        }
    }

    public void note(String sentence) {
        if (notes.size() < MOST_NOTES && !checking) {
            notes.add(sentence);
        }
    }

    public void warn(String sentence) {
        if (!checking) {
            warnings.add(sentence);
        }
    }

    Problem problem() {
        return plan.problem();
    }

    /** Whether the linear method is the service's to choose, and so to change. */
    public boolean mayChangeMethod() {
        return plan.problem().solver().method() == SolverOptions.MethodName.AUTO;
    }

    /** An account of its own, for a run that only checks this one. */
    public Ledger aside(Observer other) {
        return new Ledger(plan, other);
    }

    /** Does work that checks the answer, and leaves no trace in the summary. */
    public <T> T checking(Supplier<T> work) {
        checking = true;
        try {
            return work.get();
        } finally {
            checking = false;
        }
    }

    public void method(SolverOptions options) {
        if (checking) {
            return;
        }
        method = Names.of(options.method());
        preconditioner =
                options.preconditioner() == PreconditionerName.NONE ? null : Names.of(options.preconditioner());
    }

    /** Names the scheme that did most of a run. It is the run's method too, if no equations were solved. */
    public void scheme(TimeOptions.Scheme used, boolean solved) {
        scheme = Names.of(used);
        method = solved ? method : scheme;
    }

    public void nonlinearMethod(NonlinearOptions.Strategy strategy) {
        nonlinearMethod = Names.of(strategy);
    }

    double omega(double used) {
        omega = used;
        return used;
    }

    public Outcome solved(Outcome outcome) {
        lastSolve = checking ? lastSolve : outcome;
        return outcome;
    }

    public void runUp(double level) {
        runUp = level;
    }

    public void eigenvalues(List<Double> found) {
        eigenvalues = found;
    }

    public void resumedAt(double time) {
        resumedAt = time;
    }

    @Override
    public void offer(Consumer<Archive> state) {
        observer.offer(state.andThen(this::exchange));
    }

    @Override
    public boolean resume(Consumer<Archive> state) {
        return observer.resume(state.andThen(this::exchange));
    }

    private void exchange(Archive archive) {
        iterations = archive.count(iterations);
        nonlinearIterations = archive.count(nonlinearIterations);
        steps = archive.count(steps);
        method = archive.text(method);
        preconditioner = archive.optional(preconditioner);
        nonlinearMethod = archive.optional(nonlinearMethod);
        archive.items(notes, "", archive::text);
        archive.items(warnings, "", archive::text);
        double earlier = archive.number((System.nanoTime() - started) / 1e9);
        started = archive.isRead() ? System.nanoTime() - (long) (1e9 * earlier) : started;
        tables.exchange(archive);
    }

    public void unknowns(long count) {
        unknowns = count;
    }

    /** The solution is in memory: what follows is reporting. */
    public void stopClock() {
        seconds = Double.isNaN(seconds) ? (System.nanoTime() - started) / 1e9 : seconds;
    }

    /** The solution needs more work after all. */
    public void resumeClock() {
        seconds = Double.NaN;
    }

    public void field(String name, FieldSummary summary) {
        fields.put(name, summary);
    }

    Summary summary(Outcome outcome) {
        stopClock();
        warnings.addAll(tables.warnings());
        Outcome linear = lastSolve != null ? lastSolve : outcome;
        return new Summary(
                Names.of(outcome.reason()),
                outcome.message(),
                method,
                preconditioner,
                nonlinearMethod,
                scheme,
                String.join(" ", notes),
                unknowns,
                iterations,
                nonlinearIterations,
                steps,
                Double.isFinite(outcome.residual()) ? outcome.residual() : null,
                seconds,
                linear.factor(),
                linear.omega() != null ? linear.omega() : omega,
                linear.condition(),
                fields,
                List.copyOf(warnings),
                runUp,
                eigenvalues,
                null,
                null,
                resumedAt);
    }
}
