package dev.residuum.core.plan.accuracy;

import dev.residuum.core.formula.Names;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.plan.Limits;
import dev.residuum.core.plan.Plan;
import dev.residuum.core.plan.Summary;
import dev.residuum.core.problem.AccuracyOptions;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Solves a problem and estimates its error; and with a tolerance, refines its grid and its steps until that is met. */
public final class Accuracy {
    private static final int MOST_LEVELS = 12;

    /** The first grids may be too coarse to be solved at all. So many are doubled, within so many seconds. */
    private static final int MOST_FAILURES = 3;

    private static final double PATIENCE = 20;

    /** The finer grids of a small problem may have so many bytes, however much each node needs. */
    private static final double ROOM = 32e6;

    private final Plan first;
    private final AccuracyOptions options;
    private final Limits limits;
    private final Runnable check;
    private final long started = System.nanoTime();

    public Accuracy(Plan first, Limits limits, Runnable check) {
        this.first = first;
        this.limits = limits;
        this.check = check;
        options = Objects.requireNonNull(first.problem().accuracy());
    }

    /** The bytes to set aside: for the finer grids of a small problem, or for a tolerance half of what a job may have. */
    public static long memory(Plan once, Limits limits) {
        double own = once.memoryBytes() + 24.0 * once.nodes();
        double finer = Math.min(Math.pow(4, once.problem().grid().dimensions()) * once.nodes(), Estimator.MOST_UNKNOWNS)
                / once.nodes();
        double wanted = Objects.requireNonNull(once.problem().accuracy()).tolerance() != null
                ? Math.max(own, limits.memory() / 2.0)
                : own + Math.min(1.25 * own * finer, Math.max(ROOM, 1000 * finer * once.nodes())) * (finer < 2 ? 0 : 1);
        return (long) Math.min(limits.memory(), wanted);
    }

    /** The problem on other axes. Its data are sampled anew if they can be, and if it then reads as the same kind of equation. */
    private Problem on(List<Axis> axes, Problem like) {
        Grid grid = like.grid();
        Problem moved = options.regrid()
                .apply(axes)
                .filter(read -> read.equation().getClass() == like.equation().getClass())
                .orElseGet(() -> first.problem()
                        .on(new Grid(
                                axes,
                                grid.coordinates(),
                                first.problem().grid().inside(),
                                first.problem().grid().outlines())));
        return moved.once(moved.equation(), like.time(), like.solver());
    }

    private double seconds() {
        return (System.nanoTime() - started) / 1e9;
    }

    public Summary run(Observer observer) {
        Double tolerance = options.tolerance();
        Plan plan = first;
        List<String> course = new ArrayList<>();
        for (int level = 1; ; level++) {
            double before = seconds();
            Solution solution = Solution.of(plan, observer, tolerance == null, check);
            Function<List<Axis>, Problem> regrid = axes -> on(axes, solution.problem());
            if (!solution.succeeded()) {
                Optional<Plan> again =
                        tolerance != null && course.isEmpty() && level <= MOST_FAILURES && solution.mayBeTooCoarse()
                                ? new NextLevel(solution, tolerance, regrid, limits)
                                        .plan(
                                                List.of(Verdict.none(1)),
                                                seconds() - before,
                                                Math.min(PATIENCE, limits.seconds()) - seconds())
                                : Optional.empty();
                if (again.isEmpty()) {
                    return solution.summary();
                }
                plan = again.get();
                observer.restart(plan.problem().grid());
                continue;
            }
            double solved = seconds();
            Estimate estimate;
            try {
                estimate = new Estimator(solution, new Reruns(solution, regrid, limits, check)).estimate();
            } catch (Halt cancelled) {
                return Summary.without(
                        cancelled.reason(),
                        cancelled.explanation(),
                        solution.summary().method());
            }
            Summary summary =
                    estimate.summary(tolerance == null ? List.of() : fadedWarning(solution), seconds() - solved);
            if (tolerance == null) {
                return summary;
            }
            double reached = estimate.relative();
            observer.level((long) solution.grid().nodeCount(), reached);
            List<Integer> points =
                    solution.grid().axes().stream().map(Axis::size).toList();
            course.add(points.stream().map(String::valueOf).collect(Collectors.joining(" × ")));
            String told = "The tolerance took " + String.join(", then ", course) + " points.";
            NextLevel ahead = new NextLevel(solution, tolerance, regrid, limits);
            double spent = seconds() - before;
            double left = level == MOST_LEVELS ? 0 : limits.seconds() - seconds();
            Optional<Plan> next = ahead.resolving(spent, left);
            if (next.isEmpty() && reached <= tolerance) {
                return summary.refined(summary.reason(), summary.message(), told, points, seconds());
            }
            next = next.or(() -> left > 0 ? ahead.plan(estimate.verdicts(), spent, left) : Optional.empty());
            if (next.isEmpty()) {
                return summary.refined(Names.of(Reason.INACCURATE), unmet(tolerance, reached), told, points, seconds());
            }
            plan = next.get();
            observer.restart(plan.problem().grid());
        }
    }

    private static String unmet(double tolerance, double reached) {
        return "The tolerance of " + Names.number(tolerance, 3)
                + " cannot be met within the limits on memory, time and rounding. The result is the best that was reached, "
                + (Double.isNaN(reached)
                        ? "and has no estimate"
                        : "with an estimated error of " + Names.number(reached, 2) + " of its range")
                + ". Use a larger tolerance, or crowd the nodes where the solution changes fast.";
    }

    private static List<String> fadedWarning(Solution solution) {
        List<String> faded =
                solution.fields().keySet().stream().filter(solution::hasFaded).toList();
        return faded.isEmpty()
                ? List.of()
                : List.of(
                        "Nearly nothing is left of " + Estimate.quoted(faded)
                                + " at the last time, so the tolerance was held against 1e-4 of the widest range during the run.");
    }
}
