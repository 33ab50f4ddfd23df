package dev.residuum.core.plan.choice;

import dev.residuum.core.formula.Names;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.nonlinear.Fas;
import dev.residuum.core.nonlinear.Homotopy;
import dev.residuum.core.nonlinear.Newton;
import dev.residuum.core.nonlinear.NonlinearIteration;
import dev.residuum.core.nonlinear.NonlinearMethod;
import dev.residuum.core.nonlinear.NonlinearSor;
import dev.residuum.core.nonlinear.NonlinearSystem;
import dev.residuum.core.nonlinear.Picard;
import dev.residuum.core.nonlinear.PseudoTransient;
import dev.residuum.core.plan.Ledger;
import dev.residuum.core.problem.NonlinearOptions;
import dev.residuum.core.problem.NonlinearOptions.Strategy;
import dev.residuum.core.problem.SolverOptions;
import java.util.List;
import java.util.function.Predicate;

/** Runs the nonlinear method that was asked for or, for {@code auto}, Newton and then the others. */
public final class NonlinearChoice {
    private static final int NEAR_ITERATIONS = 20;

    private double tolerance;
    private final SolverOptions solver;
    private final NonlinearOptions options;
    private final LinearMethod inner;
    private final Ledger ledger;

    public NonlinearChoice(SolverOptions solver, LinearMethod inner, Ledger ledger) {
        this.solver = solver;
        this.options = solver.nonlinear();
        this.inner = inner;
        tolerance = options.tolerance();
        this.ledger = ledger;
    }

    /** The method that is tried first. */
    public static Strategy first(NonlinearOptions options) {
        return options.method() == Strategy.AUTO ? Strategy.NEWTON : options.method();
    }

    /** Runs the first method only, and Newton's for few iterations: the caller can shorten its step instead. A failure's message is a sentence. */
    public Outcome solveNear(NonlinearSystem system, double[] u) {
        Strategy strategy = first(options);
        try {
            Outcome outcome = run(
                    strategy,
                    system,
                    u,
                    strategy == Strategy.NEWTON && options.relaxation() == null && options.maxIterations() == null
                            ? NEAR_ITERATIONS
                            : limit(strategy));
            return outcome.succeeded()
                    ? outcome
                    : Outcome.of(
                            outcome.reason(),
                            "'" + Names.of(strategy) + "' stopped because " + outcome.message() + ".",
                            outcome.iterations(),
                            outcome.residual());
        } catch (Halt halt) {
            if (halt.isInterruption()) {
                throw halt;
            }
            return Outcome.of(halt.reason(), halt.explanation(), 0, Double.NaN);
        }
    }

    /** Takes a solution further than the tolerance asked; if that fails, it is left as it was. */
    public void tighten(NonlinearSystem system, double[] u) {
        double[] before = u.clone();
        tolerance *= 1e-3;
        if (!solveNear(system, u).succeeded()) {
            Vectors.copy(u, before);
        }
    }

    /** For fields that cannot be solved for one by one. Under {@code auto}, the load is stepped up if Newton's method fails from the start. */
    public Outcome solveCoupled(NonlinearSystem system, double[] u, Predicate<double[]> rescue) {
        if (options.method() != Strategy.AUTO
                || options.maxIterations() != null
                || options.relaxation() != null
                || system.hasConstantJacobian()) {
            return solve(system, u, rescue);
        }
        double[] start = u.clone();
        Outcome outcome = newtonNearby(system, u);
        if (!outcome.succeeded()) {
            ledger.note("Newton's method did not converge from the start, so the load was stepped up.");
            Vectors.copy(u, start);
            outcome = Homotopy.walk(system, u, this::newtonNearby);
        }
        if (!outcome.succeeded()) {
            Vectors.copy(u, start);
            outcome = solve(system, u, rescue);
        }
        return outcome;
    }

    private Outcome newtonNearby(NonlinearSystem system, double[] u) {
        ledger.nonlinearMethod(Strategy.NEWTON);
        return NonlinearIteration.run(
                system, u, Newton.nearby(inner), tolerance, NEAR_ITERATIONS, ledger::nonlinearIteration);
    }

    /** The rescue, which may do nothing and return false, moves u to a better start for Newton. */
    public Outcome solve(NonlinearSystem system, double[] u, Predicate<double[]> rescue) {
        double[] start = options.method() == Strategy.AUTO ? u.clone() : u;
        Outcome outcome = run(first(options), system, u, limit(first(options)));
        String tried = "'" + Names.of(first(options)) + "' stopped because " + outcome.message();
        Reason reason = outcome.reason();
        boolean limited = reason == Reason.MAX_ITERATIONS && options.maxIterations() != null;
        for (Strategy next : options.method() == Strategy.AUTO && !limited
                ? List.of(Strategy.NEWTON, Strategy.PICARD, Strategy.PSEUDO_TRANSIENT)
                : List.<Strategy>of()) {
            if (outcome.succeeded()) {
                break;
            }
            Vectors.copy(u, start);
            if (next == Strategy.NEWTON && !rescue.test(u)) {
                continue;
            }
            String name = "'" + Names.of(next) + "'"
                    + (next == Strategy.NEWTON ? " from the solution with a constant diffusivity" : "");
            ledger.note("Newton's method did not converge from the start, so " + name + " was tried.");
            outcome = run(next, system, u, Math.min(limit(next), 200));
            tried += "; " + name + " stopped because " + outcome.message();
        }
        return outcome.succeeded()
                ? outcome
                : Outcome.of(
                        reason,
                        "No solution was found: " + tried
                                + ". There may be none; if there is, give an 'initial' near it, or walk a parameter with solver.nonlinear.continuation.",
                        outcome.iterations(),
                        outcome.residual());
    }

    private int limit(Strategy strategy) {
        return options.maxIterations() != null
                ? options.maxIterations()
                : strategy == Strategy.NONLINEAR_SOR ? 100_000 : 1000;
    }

    private Outcome run(Strategy strategy, NonlinearSystem system, double[] u, int maxSteps) {
        Double relaxation = options.relaxation();
        NonlinearMethod method = switch (strategy) {
            case AUTO, NEWTON -> new Newton(inner, relaxation);
            case PICARD ->
                new Picard(inner, relaxation != null ? relaxation : options.method() == Strategy.AUTO ? 0.6 : 1);
            case PSEUDO_TRANSIENT -> new PseudoTransient(inner, options.step());
            case FAS -> new Fas();
            case NONLINEAR_SOR ->
                new NonlinearSor(
                        relaxation != null ? relaxation : solver.omega(),
                        solver.ordering() == SolverOptions.Ordering.RED_BLACK);
        };
        ledger.nonlinearMethod(strategy);
        return NonlinearIteration.run(system, u, method, tolerance, maxSteps, ledger::nonlinearIteration);
    }
}
