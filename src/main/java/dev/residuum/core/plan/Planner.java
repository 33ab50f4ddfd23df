package dev.residuum.core.plan;

import java.util.ArrayList;
import dev.residuum.core.discretization.CoefficientException;
import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Fault;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.linear.LinearMethod;
import java.util.List;
import dev.residuum.core.formula.Names;
import dev.residuum.core.problem.NonlinearOptions;
import org.jspecify.annotations.Nullable;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.discretization.State;
import dev.residuum.core.discretization.MatrixAssembly.Linearization;
import dev.residuum.core.problem.NonlinearOptions.Strategy;
import dev.residuum.core.problem.SolverOptions.PreconditionerName;

/** Turns a problem into a plan, or refuses it with every reason that can be found without solving. */
public final class Planner {
    /** Coefficients are checked beforehand on a grid of at most so many nodes. */
    static final int CHECKED_NODES = 70_000;

    private final Problem problem;
    private final Limits limits;
    private final Traits traits;
    private final List<String> warnings = new ArrayList<>();

    private Planner(Problem problem, Limits limits) {
        this.problem = problem;
        this.limits = limits;
        Grid grid = problem.givenGrid();
        double nodes = grid == null ? 0 : grid.nodeCount() * problem.equation().fields().size();
        if (nodes > limits.unknowns()) {
            throw new InvalidProblemException("/grid", "The grid has " + Names.number(nodes, 4) + " unknowns, and the limit is " + limits.unknowns() + ". Use fewer points.");
        }
        traits = Traits.of(problem);
    }

    public static Plan plan(Problem problem, Limits limits) { return new Planner(problem, limits).steady(); }

    private Plan steady() {
        NonlinearOptions nonlinear = problem.solver().nonlinear();
        boolean iterated = problem.givenGrid() != null && (problem.usesUnknowns() || nonlinear.method() != Strategy.AUTO || nonlinear.continuation() != null);
        boolean ownSweeps = iterated && (nonlinear.method() == Strategy.FAS || nonlinear.method() == Strategy.NONLINEAR_SOR);
        Choice choice = choose(iterated, ownSweeps ? "'" + Names.of(nonlinear.method()) + "'" : null);
        SolverOptions first = choice.attempts().get(0).options();
        long memory = require(iterated ? 64 + (ownSweeps ? 8 * Memory.rows(traits) : Memory.linear(traits, first) + 8 * traits.entries()) : Memory.linear(traits, first));
        checkCoefficients();
        String nonlinearMethod = iterated ? Names.of(NonlinearChoice.first(nonlinear)) : null;
        return new Plan(problem, ownSweeps ? Names.of(nonlinear.method()) : Names.of(first.method()), ownSweeps ? null : preconditioner(first), nonlinearMethod, null,
                ownSweeps ? "It was asked for." : choice.why(), (long) traits.size(), memory, null, warnings, new Plan.Starter(ledger -> {
                    LinearMethod method = new Fallbacks(choice, traits, limits.memory(), ledger);
                    if (problem.equation() instanceof Equation.LinearSystem system) { return new MatrixRun(system, method, ledger); }
                    return iterated ? new NonlinearRun(problem, method, ledger) : new LinearRun(problem, traits, method, ledger);
                }));
    }

    private static @Nullable String preconditioner(SolverOptions options) { return options.preconditioner() == PreconditionerName.NONE ? null : Names.of(options.preconditioner()); }

    /** If something else, named here, does all the solving, a linear method that was asked for is refused. */
    private Choice choose(boolean inner, @Nullable String instead) {
        Choice choice = Choice.of(problem, traits, inner);
        SolverOptions first = choice.attempts().get(0).options();
        if (instead != null && problem.solver().method() != SolverOptions.MethodName.AUTO) {
            warnings.add("solver.method has no effect, because " + instead + " makes no linear solves of that kind.");
        } else if (instead == null) {
            List<Fault> faults = Validation.faults(first, traits);
            if (!faults.isEmpty()) { throw new InvalidProblemException(faults); }
            warnings.addAll(Validation.unused(first));
        }
        return choice;
    }

    /** The bytes of the whole run, which must fit. */
    private long require(double solverBytes) {
        double bytes = Memory.total(problem, traits, solverBytes);
        if (bytes > limits.memory()) {
            throw new InvalidProblemException(problem.givenGrid() == null ? "/equation/matrix" : "/grid", "The problem needs about " + Names.number(bytes / 1e6, 3) + " MB, and a job may have "
                    + Names.number(limits.memory() / 1e6, 3) + " MB. Use fewer points or a leaner method, or give the service a larger heap.");
        }
        return (long) bytes;
    }

    /**
     * Evaluates all that does not depend on the solution. A large grid is thinned for this, and its points are then not the
     * job's own: a wrong sign there is wrong anyway, but a pole may be one that the real grid misses.
     */
    private void checkCoefficients() {
        if (problem.givenGrid() == null) { return; }
        Grid grid = problem.grid().thinned((double) CHECKED_NODES / (problem.discretization().elements() ? 8 * problem.discretization().degree() : 1));
        boolean same = grid.nodeCount() == problem.grid().nodeCount();
        try {
            Discretization whole = new Discretization(problem.on(grid));
            State state = State.at(0, problem.parameter(), whole.initial(problem.parameter()));
            if (!problem.usesUnknowns()) {
                whole.matrix(Role.equation(), Linearization.PICARD).assemble(state, problem.time() == null ? 0 : 1);
                if (problem.time() == null) { whole.data(Role.steady()).add(state, 1, new double[whole.size()]); }
            }
        } catch (CoefficientException wrong) {
            if (same || wrong.reason() != Reason.NON_FINITE) { throw new InvalidProblemException(List.of(wrong.fault())); }
        } catch (InvalidProblemException invalid) {
            if (same || !invalid.faults().get(0).pointer().equals("/grid/inside")) { throw invalid; }
        } catch (Halt overflow) { throw new InvalidProblemException("/equation", overflow.explanation()); }
    }
}
