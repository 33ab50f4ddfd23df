package dev.residuum.core.plan;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.problem.NonlinearOptions;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.time.Clock;
import dev.residuum.core.time.Stepper;
import dev.residuum.core.time.parabolic.StageSolvers;
import java.util.List;

/** Advances a time-dependent problem. */
final class TransientRun implements Run {
    private final Problem problem;
    private final Ledger ledger;
    private final Stepper stepper;
    private final Clock clock;

    TransientRun(Problem problem, LinearMethod method, long mostSteps, Ledger ledger) {
        this.problem = problem;
        this.ledger = ledger;
        NonlinearChoice choice = new NonlinearChoice(problem.solver(), method, ledger);
        boolean controlled = requireNonNull(problem.time()).step() == null;
        // Under error control, a stage that is hard to solve is simply tried again shorter.
        stepper = Schemes.make(
                problem,
                new StageSolvers(
                        method,
                        (system, u) ->
                                controlled ? choice.solveNear(system, u) : choice.solve(system, u, start -> false),
                        problem.solver().nonlinear().method() != NonlinearOptions.Strategy.AUTO));
        clock = new Clock(problem, stepper, mostSteps, ledger);
        ledger.unknowns(stepper.unknowns());
    }

    @Override
    public Outcome solve() {
        Outcome outcome = clock.run();
        if (clock.instability() != null) {
            ledger.warn("The step is unstable, so the result shows the scheme and not the equation. "
                    + clock.instability());
        }
        stepper.judge(clock.time()).forEach(ledger::warn);
        return outcome;
    }

    @Override
    public void report(Outcome outcome) {
        clock.keep()
                .ifPresent(outputs ->
                        Statistics.record(problem, stepper.domain(), outputs, clock.time(), List.of(), ledger));
    }
}
