package dev.residuum.core.plan;

import dev.residuum.core.formula.Names;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.NullSpace;
import dev.residuum.core.linear.direct.SparseLu;
import dev.residuum.core.plan.accuracy.Accuracy;
import dev.residuum.core.plan.choice.Choice;
import dev.residuum.core.plan.choice.Fallbacks;
import dev.residuum.core.plan.choice.NonlinearChoice;
import dev.residuum.core.plan.choice.Validation;
import dev.residuum.core.plan.estimate.Memory;
import dev.residuum.core.plan.estimate.Preview;
import dev.residuum.core.plan.estimate.Resolution;
import dev.residuum.core.plan.run.LinearRun;
import dev.residuum.core.plan.run.MatrixRun;
import dev.residuum.core.plan.run.ModalRun;
import dev.residuum.core.plan.run.NonlinearRun;
import dev.residuum.core.plan.run.TransientRun;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Fault;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.ModeOptions;
import dev.residuum.core.problem.NonlinearOptions;
import dev.residuum.core.problem.NonlinearOptions.Strategy;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.problem.SolverOptions.PreconditionerName;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.problem.TimeOptions.Scheme;
import dev.residuum.core.time.Clock;
import dev.residuum.core.time.Pacing;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a problem into a plan, or refuses it with every reason that can be found without solving. */
public final class Planner {

    private final Problem problem;
    private final Limits limits;
    private final Traits traits;
    private final boolean previews;
    private final @Nullable Pacing pace;
    private final List<String> warnings = new ArrayList<>();

    private Planner(Problem problem, Limits limits, boolean previews, @Nullable Pacing pace) {
        this.previews = previews;
        this.pace = pace;
        this.problem = problem;
        this.limits = limits;
        Grid grid = problem.givenGrid();
        double nodes = grid == null
                ? 0
                : grid.nodeCount() * problem.equation().fields().size();
        if (nodes > limits.unknowns()) {
            throw new InvalidProblemException(
                    "/grid",
                    "The grid has " + Names.number(nodes, 4) + " unknowns, and the limit is " + limits.unknowns()
                            + ". Use fewer points.");
        }
        traits = Traits.of(problem);
    }

    public static Plan plan(Problem problem, Limits limits) {
        Plan once = new Planner(problem, limits, true, null).once();
        if (problem.accuracy() == null) {
            return once;
        }
        long memory = Accuracy.memory(once, limits);
        Limits within = new Limits(memory, limits.unknowns(), limits.steps(), limits.seconds());
        return new Plan(
                problem,
                once.method(),
                once.preconditioner(),
                once.nonlinearMethod(),
                once.scheme(),
                once.why(),
                once.nodes(),
                memory,
                once.step(),
                once.warnings(),
                new Plan.Starter((observer, check) -> new Accuracy(once, within, check).run(observer)));
    }

    /** For a run that only checks another, and so needs no preview. In time, the pace gives its step at each time. */
    public static Plan aside(Problem problem, Limits limits, @Nullable Pacing pace) {
        return new Planner(problem, limits, false, pace).once();
    }

    private Plan once() {
        TimeOptions time = problem.time();
        ModeOptions modes = problem.modes();
        return modes != null ? modal(modes) : time == null ? steady() : marching(time);
    }

    private void preview() {
        if (previews) {
            Preview.checkCoefficients(problem);
            warnings.addAll(Resolution.warnings(problem));
        }
    }

    private Plan modal(ModeOptions modes) {
        ModeOptions.Method method = ModalRun.method(problem, modes, traits);
        boolean cycles = method == ModeOptions.Method.LOBPCG;
        SolverOptions options = problem.solver().using(SolverOptions.MethodName.CG, PreconditionerName.MULTIGRID);
        long memory = require(ModalRun.bytes(problem, modes)
                + 24 * traits.entries()
                + (cycles ? Memory.multigrid(traits, options) : Memory.factors(traits)));
        preview();
        return new Plan(
                problem,
                Names.of(method),
                cycles ? preconditioner(options) : null,
                null,
                null,
                modes.method() != ModeOptions.Method.AUTO
                        ? "It was asked for."
                        : cycles
                                ? "The lowest modes of one field need only multigrid cycles."
                                : "Elimination finds the modes nearest to a shift.",
                (long) traits.size(),
                memory,
                null,
                warnings,
                new Plan.Starter(ledger -> new ModalRun(
                        problem,
                        cycles,
                        matrix -> cycles
                                ? new Parts(matrix, NullSpace.NONE, options, traits, limits.memory(), ledger)
                                        .preconditioner()
                                : SparseLu.of(matrix.sparse(), limits.memory()),
                        ledger)));
    }

    private Plan marching(TimeOptions time) {
        TimeScheme entry = SchemeCatalogue.of(problem);
        Scheme scheme = entry.name();
        List<Fault> faults = entry.faults(problem);
        if (!faults.isEmpty()) {
            throw new InvalidProblemException(faults);
        }
        boolean solves = entry.stepping().solves;
        Choice choice = choose(true, solves ? null : "'" + Names.of(scheme) + "'");
        SolverOptions first = choice.attempts().get(0).options();
        // Error control keeps two set-ups, and an attempt that suits only short steps may give way to the next.
        double solver = choice.attempts().stream()
                .limit(traits.dimensions() == 1 ? 1 : 2)
                .mapToDouble(attempt -> Memory.linear(traits, attempt.options()))
                .max()
                .orElseThrow();
        long memory = require(entry.bytes().applyAsDouble(problem, traits)
                + (solves
                        ? solver
                                * ((time.step() == null && scheme != Scheme.TR_BDF2 ? 2 : 1)
                                        + (scheme == Scheme.STRANG ? 1 : 0))
                        : 0));
        preview();
        Double step = previews ? step(time, entry.stepping()) : null;
        SolverOptions named = choice.attempts()
                .get(Math.min(
                        first.preconditioner() == PreconditionerName.JACOBI ? 1 : 0,
                        choice.attempts().size() - 1))
                .options();
        return new Plan(
                problem,
                Names.of(solves ? named.method() : scheme),
                solves ? preconditioner(named) : null,
                solves && problem.usesUnknowns()
                        ? Names.of(NonlinearChoice.first(problem.solver().nonlinear()))
                        : null,
                Names.of(scheme),
                (new Integrators(problem).chooses()
                                ? "The run measures its stiffness, and takes a scheme that solves nothing wherever that costs less than 'tr-bdf2'."
                                : time.scheme() == Scheme.AUTO
                                        ? "'" + Names.of(scheme) + "' " + entry.merit() + "."
                                        : "The scheme was asked for.")
                        + (solves ? " " + choice.why() : ""),
                (long) traits.size(),
                memory,
                step,
                warnings,
                new Plan.Starter(ledger -> new TransientRun(
                                problem,
                                pace != null && pace.schemes().size() > 1
                                        ? (same, solvers) ->
                                                new Integrators(same, true).stepper(TimeOptions.Scheme.TR_BDF2, solvers)
                                        : entry.factory(),
                                new Fallbacks(choice, traits, limits.memory(), ledger),
                                limits,
                                ledger)
                        .paced(pace)));
    }

    /** The step that was given or, for an explicit scheme, about the one that will be taken; refused if unstable or too many. */
    private @Nullable Double step(TimeOptions time, TimeScheme.Stepping stepping) {
        Double given = time.step();
        double limit = stepping.hasLimit ? Preview.stabilityLimit(problem) : Double.NaN;
        if (!time.allowUnstable()
                && (limit == 0 || (given != null && !Double.isNaN(limit) && !Clock.isStable(given, limit)))) {
            throw new InvalidProblemException(
                    limit == 0 ? "/time/scheme" : "/time/step", Clock.unstable(given == null ? 0 : given, limit));
        }
        Double step = given != null
                ? given
                : limit > 0 && Double.isFinite(limit) && !stepping.solves
                        ? Double.valueOf(Math.min(time.end(), limit))
                        : null;
        if (step != null && time.end() / step > limits.steps()) {
            throw new InvalidProblemException(
                    given == null ? "/time/end" : "/time/step",
                    "The run would take at least " + Names.number(time.end() / step, 3) + " steps, and the limit is "
                            + limits.steps() + ". Use a longer step, an earlier end, or an implicit scheme.");
        }
        return step;
    }

    private Plan steady() {
        NonlinearOptions nonlinear = problem.solver().nonlinear();
        boolean iterated = problem.givenGrid() != null
                && (problem.usesUnknowns() || nonlinear.method() != Strategy.AUTO || nonlinear.continuation() != null);
        boolean ownSweeps =
                iterated && (nonlinear.method() == Strategy.FAS || nonlinear.method() == Strategy.NONLINEAR_SOR);
        Choice choice = choose(iterated, ownSweeps ? "'" + Names.of(nonlinear.method()) + "'" : null);
        SolverOptions first = choice.attempts().get(0).options();
        long memory = require(
                iterated
                        ? 112
                                + (ownSweeps
                                        ? 8 * Memory.rows(traits)
                                        : Memory.linear(traits, first) + 8 * traits.entries())
                        : Memory.linear(traits, first));
        preview();
        String nonlinearMethod = iterated ? Names.of(NonlinearChoice.first(nonlinear)) : null;
        return new Plan(
                problem,
                ownSweeps ? Names.of(nonlinear.method()) : Names.of(first.method()),
                ownSweeps ? null : preconditioner(first),
                nonlinearMethod,
                null,
                ownSweeps ? "It was asked for." : choice.why(),
                (long) traits.size(),
                memory,
                null,
                warnings,
                new Plan.Starter(ledger -> {
                    LinearMethod method = new Fallbacks(choice, traits, limits.memory(), ledger);
                    if (problem.equation() instanceof Equation.LinearSystem system) {
                        return new MatrixRun(system, problem.solver().rule(), method, ledger);
                    }
                    return iterated
                            ? new NonlinearRun(problem, method, ledger)
                            : new LinearRun(problem, traits, method, ledger);
                }));
    }

    private static @Nullable String preconditioner(SolverOptions options) {
        return options.preconditioner() == PreconditionerName.NONE ? null : Names.of(options.preconditioner());
    }

    /** If something else, named here, does all the solving, a linear method that was asked for is refused. */
    private Choice choose(boolean inner, @Nullable String instead) {
        Choice choice = Choice.of(problem, traits, inner);
        SolverOptions first = choice.attempts().get(0).options();
        if (instead != null && problem.solver().method() != SolverOptions.MethodName.AUTO) {
            warnings.add("solver.method has no effect, because " + instead + " makes no linear solves of that kind.");
        } else if (instead == null) {
            List<Fault> faults = Validation.faults(first, traits);
            if (!faults.isEmpty()) {
                throw new InvalidProblemException(faults);
            }
            warnings.addAll(Validation.unused(first));
        }
        return choice;
    }

    /** The bytes of the whole run, which must fit. */
    private long require(double solverBytes) {
        double bytes = Memory.total(problem, traits, solverBytes);
        if (bytes > limits.memory()) {
            throw new InvalidProblemException(
                    problem.givenGrid() == null ? "/equation/matrix" : "/grid",
                    "The problem needs about " + Names.number(bytes / 1e6, 3) + " MB, and a job may have "
                            + Names.number(limits.memory() / 1e6, 3)
                            + " MB. Use fewer points or a leaner method, or give the service a larger heap.");
        }
        return (long) bytes;
    }
}
