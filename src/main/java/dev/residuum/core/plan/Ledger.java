package dev.residuum.core.plan;

import dev.residuum.core.formula.Names;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.plan.Summary.FieldSummary;
import dev.residuum.core.problem.NonlinearOptions;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.problem.SolverOptions.PreconditionerName;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Keeps the account of one run, passes its progress on, and writes its summary. */
public final class Ledger implements Observer {
    private static final int MOST_NOTES = 12;

    private final Observer observer;
    private final long started = System.nanoTime();
    private final Set<String> notes = new LinkedHashSet<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final Map<String, FieldSummary> fields = new LinkedHashMap<>();
    private final @Nullable String scheme;
    private String method;
    private @Nullable String preconditioner;
    private @Nullable String nonlinearMethod;
    private @Nullable Outcome lastSolve;
    private @Nullable Double omega;
    private long unknowns;
    private long iterations;
    private long nonlinearIterations;
    private long steps;
    private double seconds = Double.NaN;

    Ledger(Plan plan, Observer observer) {
        this.observer = observer;
        method = plan.method();
        scheme = plan.scheme();
        notes.add(plan.why());
        warnings.addAll(plan.warnings());
    }

    @Override
    public void iteration(double residual) {
        iterations++;
        observer.iteration(residual);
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
    public void gauges(double time, double[] values) {
        observer.gauges(time, values);
    }

    @Override
    public void snapshot(double time, List<Output> outputs) {
        observer.snapshot(time, outputs);
    }

    void note(String sentence) {
        if (notes.size() < MOST_NOTES) {
            notes.add(sentence);
        }
    }

    void warn(String sentence) {
        warnings.add(sentence);
    }

    void method(SolverOptions options) {
        method = Names.of(options.method());
        preconditioner =
                options.preconditioner() == PreconditionerName.NONE ? null : Names.of(options.preconditioner());
    }

    void nonlinearMethod(NonlinearOptions.Strategy strategy) {
        nonlinearMethod = Names.of(strategy);
    }

    double omega(double used) {
        omega = used;
        return used;
    }

    Outcome solved(Outcome outcome) {
        lastSolve = outcome;
        return outcome;
    }

    void unknowns(long count) {
        unknowns = count;
    }

    /** The solution is in memory: what follows is reporting. */
    void stopClock() {
        seconds = Double.isNaN(seconds) ? (System.nanoTime() - started) / 1e9 : seconds;
    }

    void field(String name, FieldSummary summary) {
        fields.put(name, summary);
    }

    Summary summary(Outcome outcome) {
        stopClock();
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
                List.copyOf(warnings));
    }
}
