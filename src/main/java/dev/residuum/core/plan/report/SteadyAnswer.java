package dev.residuum.core.plan.report;

import dev.residuum.core.discretization.Balance;
import dev.residuum.core.discretization.Derived;
import dev.residuum.core.discretization.Diagnosis;
import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.Drift;
import dev.residuum.core.discretization.State;
import dev.residuum.core.formula.Names;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Judge;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.linear.StoppingRule;
import dev.residuum.core.plan.Ledger;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.NonlinearOptions;
import dev.residuum.core.problem.Observer.Output;
import dev.residuum.core.problem.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Checks a steady state that a method has accepted, and gives it out. */
public final class SteadyAnswer {
    /** A balance has not closed if it is off by so many tolerances of all that flows, and by this part at least. */
    private static final double OPEN_TOLERANCES = 1e4;

    private static final double OPEN = 1e-3;
    /** Where the method is the service's own, it goes on until the gap is this part of the flows. */
    private static final double CLOSED = 1e-6;

    private static final int MOST_IMPROVEMENTS = 3;
    /** From so many unknowns on, the result is written while it is summed up. */
    private static final int LARGE = 100_000;

    private final Problem problem;
    private final Discretization discretization;
    private final Ledger ledger;
    private final double[] work;
    private @Nullable List<Balance> balances;
    /** What the balance has yet to pass, once the result is being written. */
    private Consumer<List<Balance>> pending = found -> {};

    /** The work vector is overwritten. */
    public SteadyAnswer(Problem problem, Discretization discretization, double[] work, Ledger ledger) {
        this.problem = problem;
        this.discretization = discretization;
        this.work = work;
        this.ledger = ledger;
    }

    /** Warns of a linear solve that succeeded with a large residual. */
    public static void warnOfResidual(Outcome outcome, StoppingRule rule, Ledger ledger) {
        String residual = Names.number(outcome.residual(), 3);
        if (outcome.succeeded() && outcome.residual() > 1e-3 && rule.criterion() != StoppingRule.Criterion.RESIDUAL) {
            ledger.warn("The criterion was met while the relative residual was still " + residual
                    + ", so the answer may be far from the solution.");
        } else if (outcome.reason() == Reason.ROUND_OFF && outcome.residual() > 1e-3) {
            ledger.warn("Rounding leaves a relative residual of " + residual
                    + ": the matrix is nearly singular, and the answer may have few correct digits.");
        }
    }

    /**
     * The outcome, if what enters each field balances what leaves; the state is improved first if it does not. A small residual
     * need not mean that, since many small ones of one sign add up.
     *
     * @param size the unknowns, or what else their rounding is relative to
     */
    public Outcome balanced(
            Outcome outcome, State state, Judge judge, Supplier<double[]> size, double tolerance, Runnable improve) {
        double open = Math.max(OPEN, OPEN_TOLERANCES * tolerance);
        if (discretization.size() > LARGE && judge.isPlain()) {
            pending = found -> require(gap(found, state, judge, size, open), open);
            return outcome;
        }
        boolean named =
                !ledger.mayChangeMethod() || problem.solver().nonlinear().method() != NonlinearOptions.Strategy.AUTO;
        double goal = named ? open : Math.max(CLOSED, 100 * tolerance);
        for (int round = 0; ; round++) {
            ledger.stopClock();
            balances = Balance.of(discretization, state, work);
            double gap = gap(balances, state, judge, size, goal);
            if (gap <= goal || round == MOST_IMPROVEMENTS) {
                require(gap, open);
                return outcome;
            }
            ledger.resumeClock();
            improve.run();
        }
    }

    private static void require(double gap, double open) {
        if (gap > open) {
            throw new Halt(
                    Reason.STAGNATED,
                    "The residual is small, but what enters and what leaves differ by " + Names.number(100 * gap, 2)
                            + "% of all that flows, so this is no steady state. There may be none; if there is, use a smaller tolerance or the method 'auto'.");
        }
    }

    /** The worst gap as a part of its field's flows; one past the goal is excused what rounding explains. */
    private double gap(List<Balance> found, State state, Judge judge, Supplier<double[]> size, double goal) {
        double worst = 0;
        int nodes = discretization.shape().nodes();
        for (int f = 0; f < found.size(); f++) {
            double gap = Math.abs(found.get(f).gap());
            double gross = found.get(f).gross();
            Field field = discretization.fields().get(f);

            if (gap > goal * gross && (field.convects() || !field.coupling().isEmpty())) {
                gross = Math.max(gross, Balance.diffused(discretization, state, f, work));
            }
            if (gap > goal * gross) {
                double rounding = Arrays.stream(judge.rounding(size.get()), f * nodes, (f + 1) * nodes)
                        .sum();
                double part = gap / Math.max(gap, gross);
                worst = Math.max(worst, gap <= rounding ? 0 : part);
                // A flux with other fields' slopes in it may vanish although its field varies, as a stress does.
                boolean own = field.coupling().cross().stream()
                        .allMatch(flux -> flux.expr().isZero());
                if (gap <= rounding && part > OPEN && own && varies(state, f)) {
                    ledger.warn("Rounding leaves the inflow and the production of '"
                            + field.name() + "' uncertain by about " + Names.number(gap, 2)
                            + ". In place of a huge transfer coefficient or reaction, use a 'dirichlet' condition.");
                }
            }
        }
        return worst;
    }

    /** In a flat field all that flows is rounding, and nothing is lost by that. */
    private boolean varies(State state, int field) {
        if (discretization.fields().get(field).coupling().hidden()) {
            return false;
        }
        Output output = discretization.outputs(state.u()).get(field);
        double greatest = Statistics.extreme(output, 1);
        return greatest + Statistics.extreme(output, -1) > 1e-9 * Math.abs(greatest);
    }

    /** The balances of the user's own equations. */
    private List<Balance> asWritten(List<Balance> found) {
        return IntStream.range(
                        0, Math.min(found.size(), problem.equation().names().size()))
                .map(f -> discretization.fields().get(f).coupling().written() < 0
                        ? f
                        : discretization.fields().get(f).coupling().written())
                .mapToObj(found::get)
                .toList();
    }

    /** Gives out the state, with its balance if it is a solution. */
    public void report(State state, Outcome outcome) {
        if (outcome.succeeded()) {
            new Diagnosis(discretization).judge(state).forEach(ledger::warn);
            new Drift(discretization).warnings(state, Double.POSITIVE_INFINITY).forEach(ledger::warn);
        }
        List<Output> outputs =
                new Derived(discretization.grid(), problem.outputs()).after(discretization.outputs(state.u()), 0);
        Runnable sumUp = () -> {
            List<Balance> found = !outcome.succeeded()
                    ? List.of()
                    : balances != null ? balances : Balance.of(discretization, state, work);
            Statistics.record(
                    problem,
                    discretization.domain(),
                    outputs,
                    0,
                    asWritten(found),
                    discretization.integrals(state.u()),
                    ledger);
            pending.accept(found);
        };
        if (discretization.size() > LARGE) {
            Parallel.alongside(() -> ledger.snapshot(0, outputs), sumUp);
        } else {
            ledger.snapshot(0, outputs);
            sumUp.run();
        }
    }
}
