package dev.residuum.core.plan.accuracy;

import dev.residuum.core.formula.Names;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.linear.StoppingRule;
import dev.residuum.core.plan.Limits;
import dev.residuum.core.plan.Plan;
import dev.residuum.core.plan.Planner;
import dev.residuum.core.plan.Summary;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.NonlinearOptions;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.time.Pacing;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Solves the problem of a run again, on other grids and with other steps. */
final class Reruns {

    private final Solution main;
    private final Function<List<Axis>, Problem> regrid;
    private final Limits limits;
    private final Runnable check;

    Reruns(Solution main, Function<List<Axis>, Problem> regrid, Limits limits, Runnable check) {
        this.main = main;
        this.regrid = regrid;
        this.limits = limits;
        this.check = check;
    }

    /** What some runs give, unless one is refused or fails. It halts only if the job is cancelled. */
    static <T> Optional<T> attempt(Supplier<T> runs) {
        try {
            return Optional.of(runs.get());
        } catch (InvalidProblemException refused) {
            return Optional.empty();
        } catch (Halt failed) {
            if (failed.reason() == Reason.CANCELLED) {
                throw failed;
            }
            return Optional.empty();
        }
    }

    /** On some axes, with the main run's steps times a factor. A nonlinear steady problem starts from a neighbour, and so keeps to its branch. */
    Solution on(List<Axis> axes, double factor, Solution neighbour) {
        Problem problem = regrid.apply(axes);
        SolverOptions given = problem.solver();
        boolean walks = given.nonlinear().continuation() != null;
        SolverOptions solver =
                given.rule().tolerance() >= SolverOptions.DEFAULT.rule().tolerance() && !walks
                        ? SolverOptions.DEFAULT
                        : SolverOptions.DEFAULT.with(
                                StoppingRule.residual(
                                        Math.min(
                                                given.rule().tolerance(),
                                                SolverOptions.DEFAULT.rule().tolerance()),
                                        SolverOptions.DEFAULT.rule().maxIterations()),
                                walks ? given.nonlinear() : NonlinearOptions.DEFAULT);
        TimeOptions time = problem.time();
        Plan plan = time == null
                ? Planner.aside(
                        problem.once(
                                problem.usesUnknowns() && !walks
                                        ? neighbour.asStartOf(problem.equation())
                                        : problem.equation(),
                                null,
                                solver),
                        limits,
                        null)
                : Planner.aside(
                        problem.once(
                                problem.equation(),
                                time.unrecorded().stepping(scheme(time), null, time.tolerance()),
                                solver),
                        limits,
                        new Pacing(
                                main.pace().times(factor),
                                Math.max(
                                        1,
                                        Math.pow(
                                                        main.grid().nodeCount()
                                                                / problem.grid().nodeCount(),
                                                        2.0 / axes.size())
                                                / factor),
                                main.pace().schemes));
        Solution solution = Solution.of(plan, new Observer() {}, false, check);
        if (!solution.succeeded()) {
            throw new Halt(
                    solution.summary().endedWith(Reason.CANCELLED::equals) ? Reason.CANCELLED : Reason.INACCURATE,
                    solution.summary().message());
        }
        return solution;
    }

    /** What {@code auto} took, if that was one scheme. Between several, the pace chooses. */
    private TimeOptions.Scheme scheme(TimeOptions time) {
        Summary summary = main.summary();
        return time.scheme() != TimeOptions.Scheme.AUTO
                        || main.isHyperbolic()
                        || main.pace().schemes.size() > 1
                ? time.scheme()
                : TimeOptions.Scheme.of(Equation.Type.DIFFUSION).stream()
                        .filter(scheme -> Names.of(scheme).equals(summary.method())
                                && summary.method().equals(summary.scheme()))
                        .findFirst()
                        .orElse(TimeOptions.Scheme.TR_BDF2);
    }
}
