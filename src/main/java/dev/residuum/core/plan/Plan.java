package dev.residuum.core.plan;

import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.plan.run.Run;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.Problem;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What would run for a checked problem, and why.
 *
 * @param method the linear method that is tried first, or the scheme or nonlinear method if none is needed
 * @param nodes the length of a vector of all fields, Dirichlet nodes included
 * @param step the time step, if it is known beforehand
 * @param starter makes the run
 */
public record Plan(
        Problem problem,
        String method,
        @Nullable String preconditioner,
        @Nullable String nonlinearMethod,
        @Nullable String scheme,
        String why,
        long nodes,
        long memoryBytes,
        @Nullable Double step,
        List<String> warnings,
        Starter starter) {

    /** Makes a run; only the planner can supply one. */
    public static final class Starter {
        private final @Nullable Function<Ledger, Run> make;
        private final @Nullable BiFunction<Observer, Runnable, Summary> several;

        Starter(Function<Ledger, Run> make) {
            this.make = make;
            several = null;
        }

        /** For a problem that takes several runs. */
        Starter(BiFunction<Observer, Runnable, Summary> several) {
            make = null;
            this.several = several;
        }
    }

    /**
     * Solves the problem. The check is called often, and stops the run by throwing a {@link Halt}. However the run ends,
     * the observer gets its last finite state and the summary says why.
     */
    public Summary run(Observer observer, Runnable check) {
        if (starter.several != null) {
            return starter.several.apply(observer, check);
        }
        Ledger ledger = new Ledger(this, observer);
        AtomicReference<@Nullable Run> run = new AtomicReference<>();
        Outcome outcome = attempt(() -> Checkpoint.guarded(check, () -> {
            Run started = Objects.requireNonNull(starter.make).apply(ledger);
            run.set(started);
            return started.solve();
        }));
        ledger.stopClock();
        Run started = run.get();
        if (started == null || outcome.reason() == Reason.CANCELLED) {
            return ledger.summary(outcome);
        }
        Outcome reported = attempt(() -> {
            started.report(outcome);
            return outcome;
        });
        return ledger.summary(outcome.succeeded() ? reported : outcome);
    }

    private static Outcome attempt(Supplier<Outcome> work) {
        try {
            return work.get();
        } catch (Halt halt) {
            return Outcome.of(halt.reason(), halt.explanation(), 0, Double.NaN);
        } catch (InvalidProblemException invalid) {
            return Outcome.of(Reason.INVALID, String.valueOf(invalid.getMessage()), 0, Double.NaN);
        }
    }
}
