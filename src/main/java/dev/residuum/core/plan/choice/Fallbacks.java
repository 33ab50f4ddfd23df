package dev.residuum.core.plan.choice;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.formula.Names;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.BlockMatrix;
import dev.residuum.core.linear.DefectCorrection;
import dev.residuum.core.linear.FieldUnits;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Judge;
import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.LinearSolver;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Monitor;
import dev.residuum.core.linear.NullSpace;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.linear.StoppingRule;
import dev.residuum.core.plan.Catalogue;
import dev.residuum.core.plan.Ledger;
import dev.residuum.core.plan.Parts;
import dev.residuum.core.plan.Traits;
import dev.residuum.core.plan.estimate.Memory;
import dev.residuum.core.problem.SolverOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs the attempts of a choice in turn until one gives a verified answer, and says what it tried. */
public final class Fallbacks implements LinearMethod {
    private final List<Choice.Attempt> attempts;
    private final Traits traits;
    private final long budget;
    private final Ledger ledger;
    /** An attempt that failed once is not tried on the later matrices of the same run. */
    private int first;

    public Fallbacks(Choice choice, Traits traits, long budget, Ledger ledger) {
        this.attempts = choice.attempts();
        this.traits = traits;
        this.budget = budget;
        this.ledger = ledger;
    }

    @Override
    public SetUp setUp(Matrix matrix, NullSpace nullSpace) {
        return new Ready(matrix, nullSpace);
    }

    @Override
    public void exchange(Archive archive) {
        first = archive.index(first);
    }

    private final class Ready implements SetUp {
        private final @Nullable FieldUnits units;
        private Judge judge;
        private final NullSpace nullSpace;
        private int current = first;
        private @Nullable LinearSolver solver;

        Ready(Matrix matrix, NullSpace nullSpace) {
            judge = new Judge(matrix);
            units = matrix instanceof BlockMatrix coupled ? new FieldUnits(coupled) : null;
            this.nullSpace = nullSpace;
        }

        @Override
        public Outcome solve(double[] b, double[] x) {
            return solve(b, x, attempts.get(0).options().rule());
        }

        @Override
        public Outcome solve(double[] b, double[] x, double tolerance) {
            return solve(
                    b,
                    x,
                    StoppingRule.residual(
                            tolerance, attempts.get(0).options().rule().maxIterations()));
        }

        private Outcome solve(double[] b, double[] x, StoppingRule rule) {
            if (units == null || rule.criterion() != StoppingRule.Criterion.RESIDUAL) {
                return attempt(b, x, rule);
            }
            if (units.fit(b)) {
                judge = new Judge(units.matrix());
                solver = null;
            }
            return units.solve(b, x, (rightSide, unknowns) -> attempt(rightSide, unknowns, rule));
        }

        private Outcome attempt(double[] b, double[] x, StoppingRule rule) {
            double[] start = Vectors.isZero(x) ? new double[0] : x.clone();
            Outcome failure = null;
            for (; current < attempts.size(); current++) {
                Choice.Attempt attempt = attempts.get(current);
                if (solver == null && !attempt.suits().test(judge.matrix())) {
                    continue;
                }
                if (failure != null && traits.size() * Memory.linear(traits, attempt.options()) > budget) {
                    continue;
                }
                if (failure != null && !(failure.residual() < 1)) {
                    restore(x, start);
                }
                Outcome outcome = run(attempt, b, x, rule.atMost(attempt.iterations()));
                if (!outcome.succeeded() && !Vectors.isFinite(x)) {
                    restore(x, start);
                }
                if (outcome.succeeded()) {
                    if (failure != null && failure.reason() == Reason.SINGULAR) {
                        ledger.warn("The matrix is singular, and this is one of many solutions.");
                    }
                    first = failure == null ? first : current;
                    return outcome;
                }
                // A limit that the user set is no reason to try something else.
                if (attempts.size() == 1
                        || (outcome.reason() == Reason.MAX_ITERATIONS
                                && rule.maxIterations() <= attempt.iterations())) {
                    return outcome;
                }
                ledger.note(
                        attempt.options().label() + " was tried and ended with '" + Names.of(outcome.reason()) + "'.");
                failure = failure != null && failure.reason() == Reason.SINGULAR ? failure : outcome;
                solver = null;
            }
            current = first;
            return requireNonNull(failure);
        }

        private static void restore(double[] x, double[] start) {
            if (start.length == 0) {
                Vectors.clear(x);
            } else {
                Vectors.copy(x, start);
            }
        }

        private Outcome run(Choice.Attempt attempt, double[] b, double[] x, StoppingRule rule) {
            ledger.method(attempt.options());
            // The set-up waits for the first iteration, which a start that already solves the problem never asks for.
            LinearSolver lazy = (rhs, guess, monitor) -> {
                if (solver == null) {
                    if (attempts.size() > 1
                            && attempt.options().preconditioner() == SolverOptions.PreconditionerName.JACOBI) {
                        ledger.note("Where a step was short, the diagonal alone preconditioned it.");
                    }
                    solver = Catalogue.of(attempt.options().method())
                            .factory()
                            .apply(new Parts(judge.matrix(), nullSpace, attempt.options(), traits, budget, ledger));
                }
                solver.iterate(rhs, guess, monitor);
            };
            try {
                DefectCorrection.Solve monitored = (rightSide, unknowns, until, from) -> Monitor.solve(
                        lazy,
                        judge.matrix(),
                        rightSide,
                        unknowns,
                        until,
                        residual -> ledger.iteration(from * residual));
                return ledger.solved(DefectCorrection.solve(judge, monitored, b, x, rule));
            } catch (Halt halt) {
                if (halt.isInterruption()) {
                    throw halt;
                }
                return Outcome.of(halt.reason(), halt.explanation(), 0, Double.NaN);
            }
        }
    }
}
