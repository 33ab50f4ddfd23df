package dev.residuum.core.plan.accuracy;

import dev.residuum.core.formula.Names;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.linear.StoppingRule;
import dev.residuum.core.plan.Limits;
import dev.residuum.core.plan.Plan;
import dev.residuum.core.plan.Planner;
import dev.residuum.core.plan.Summary;
import dev.residuum.core.problem.AccuracyOptions;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.problem.TimeOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Solves a problem and estimates its error; and with a tolerance, refines its grid and its steps until that is met. */
public final class Accuracy {
    private static final int MOST_LEVELS = 12;
    /** A level aims at this part of the tolerance, so that the prediction need not be exact. */
    private static final double AIM = 0.6;
    /** One level has at most so many times the unknowns of the last, since a coarse grid's order is not to be trusted far. */
    private static final double MOST_GROWTH = 256;
    /** A level and its estimate are taken to need so many times their predicted time. */
    private static final double CAUTION = 2.5;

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
                : own + Math.min(own * finer, 1000 * finer * once.nodes()) * (finer < 2 ? 0 : 1);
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
            if (!solution.succeeded()) {
                return solution.summary();
            }
            Estimator.Estimate estimate;
            try {
                estimate = new Estimator(
                                solution, axes -> on(axes, solution.problem()), limits, check, tolerance != null)
                        .estimate();
            } catch (Halt cancelled) {
                return Summary.without(
                        cancelled.reason(),
                        cancelled.explanation(),
                        solution.summary().method());
            }
            if (tolerance == null) {
                return estimate.summary();
            }
            double reached = estimate.verdicts().stream()
                    .mapToDouble(Verdict::relative)
                    .max()
                    .orElse(0);
            observer.level((long) solution.grid().nodeCount(), reached);
            List<Integer> points =
                    solution.grid().axes().stream().map(Axis::size).toList();
            course.add(points.stream().map(String::valueOf).collect(Collectors.joining(" × ")));
            String told = "The tolerance took " + String.join(", then ", course) + " points.";
            if (reached <= tolerance) {
                return estimate.summary()
                        .refined(estimate.summary().reason(), estimate.summary().message(), told, points, seconds());
            }
            Optional<Plan> next = level == MOST_LEVELS
                    ? Optional.empty()
                    : next(solution, estimate.verdicts(), tolerance, seconds() - before);
            if (next.isEmpty()) {
                return estimate.summary()
                        .refined(
                                Names.of(Reason.INACCURATE),
                                "The tolerance of " + Names.number(tolerance, 3)
                                        + " cannot be met within the limits on memory, time and rounding. The result is the best that was reached, "
                                        + (Double.isNaN(reached)
                                                ? "and has no estimate"
                                                : "with an estimated error of " + Names.number(reached, 2)
                                                        + " of its range")
                                        + ". Use a larger tolerance, or crowd the nodes where the solution changes fast.",
                                told,
                                points,
                                seconds());
            }
            plan = next.get();
            observer.restart(plan.problem().grid());
        }
    }

    /** The level that is predicted to meet the tolerance or, if that is past a limit, the finest that is not and still gains something. */
    private Optional<Plan> next(Solution last, List<Verdict> verdicts, double tolerance, double lastSeconds) {
        TimeOptions time = last.problem().time();
        boolean hyperbolic = last.problem().equation().type().isHyperbolic();
        double goal = AIM * tolerance / (time == null || hyperbolic ? 1 : 2);
        int dimensions = last.grid().dimensions();
        double finer = Math.min(
                Math.pow(MOST_GROWTH, 1.0 / Math.max(2, dimensions)),
                verdicts.stream()
                        .mapToDouble(verdict -> !verdict.exists()
                                ? 2
                                : Math.pow(
                                        (time == null || (hyperbolic && verdict.time() < 4 * verdict.space())
                                                        ? verdict.error()
                                                        : verdict.space())
                                                / (goal * verdict.scale()),
                                        1 / verdict.order()))
                        .filter(factor -> factor > 1)
                        .max()
                        .orElse(1));
        double shorter = time == null
                ? 1
                : Math.min(
                        MOST_GROWTH / 4,
                        verdicts.stream()
                                .filter(verdict -> !hyperbolic || verdict.time() >= 4 * verdict.space())
                                .mapToDouble(verdict -> !verdict.exists()
                                        ? 2
                                        : Math.pow(
                                                verdict.time() / (goal * verdict.scale()),
                                                1.0 / Estimator.timeOrder(last.summary())))
                                .filter(factor -> factor > 1)
                                .max()
                                .orElse(1));
        boolean rounding = verdicts.stream().allMatch(verdict -> verdict.relative() < 1e-12);
        for (double power = 1;
                !rounding && (power == 1 || Math.pow(Math.max(finer, shorter), power) > 1.3);
                power *= 0.85) {
            double space = Math.pow(finer, power);
            double steps = Math.pow(shorter, power);
            double work = Math.pow(space, dimensions) * (time == null ? 1 : Math.max(steps, space));
            Optional<Plan> plan =
                    seconds() + CAUTION * lastSeconds * work * (lastSeconds < 1 ? 0.1 : 1) > limits.seconds()
                            ? Optional.empty()
                            : plan(last, space, steps, tolerance);
            if (plan.isPresent()) {
                return plan;
            }
        }
        return Optional.empty();
    }

    /** An even axis gets a number of intervals that can be halved often, and a stretched one a whole multiple of its own. */
    private static Axis finer(Axis axis, double factor) {
        if (factor <= 1) {
            return axis;
        }
        if (!axis.isUniform()) {
            int parts = (int) Math.ceil(factor);
            return Axis.through(
                    IntStream.rangeClosed(0, parts * axis.intervals())
                            .mapToDouble(i -> axis.node(i / parts)
                                    + (i % parts == 0 ? 0 : axis.spacing(i / parts) * (i % parts) / parts))
                            .toArray(),
                    axis.periodic());
        }
        int wanted = (int) Math.min(1e9, Math.ceil(factor * axis.intervals()));
        int unit = Math.max(4, Integer.highestOneBit(wanted) / 8);
        return axis.coarsened((wanted + unit - 1) / unit * unit);
    }

    private Optional<Plan> plan(Solution last, double space, double steps, double tolerance) {
        List<Axis> axes =
                last.grid().axes().stream().map(axis -> finer(axis, space)).toList();
        if (axes.stream().mapToDouble(Axis::size).reduce(1, (a, b) -> a * b)
                > Math.min((double) limits.unknowns(), limits.memory() / 50.0)) {
            return Optional.empty();
        }
        Problem problem = on(axes, last.problem());
        SolverOptions given = problem.solver();
        StoppingRule rule = given.rule();
        SolverOptions solver = problem.time() != null || rule.tolerance() <= 1e-3 * tolerance
                ? given
                : given.with(StoppingRule.residual(1e-3 * tolerance, rule.maxIterations()), given.nonlinear());
        TimeOptions time = problem.time();
        Equation equation = time == null && given.nonlinear().continuation() == null
                ? last.asStartOf(problem.equation())
                : problem.equation();
        double grown = (double) axes.get(0).intervals() / last.grid().axis(0).intervals();
        // An explicit step that was given must shrink with the spacing, or with its square.
        for (double least : time == null ? new double[] {1} : new double[] {1, grown, 1.1 * grown * grown}) {
            try {
                return Optional.of(Planner.plan(
                        problem.once(
                                equation,
                                time == null ? null : shortened(time, last, Math.max(steps, least), grown),
                                solver),
                        new Limits(limits.memory() * 4 / 5, limits.unknowns(), limits.steps())));
            } catch (InvalidProblemException pastLimit) {
                if (!pastLimit.faults().get(0).pointer().equals("/time/step")) {
                    break;
                }
            }
        }
        return Optional.empty();
    }

    /** Under error control a step goes with the root of the tolerance that is one above the scheme's order. */
    private static TimeOptions shortened(TimeOptions time, Solution last, double factor, double grown) {
        Double given = time.step();
        boolean controlled = last.problem().equation().type().diffuses() && time.scheme() != TimeOptions.Scheme.FTCS;
        if (given == null && (controlled || factor <= grown)) {
            return time.stepping(
                    time.scheme(),
                    null,
                    Math.max(1e-12, time.tolerance() / Math.pow(factor, Estimator.timeOrder(last.summary()) + 1)));
        }
        return time.stepping(
                time.scheme(),
                (given != null ? given : time.end() / (double) last.summary().steps()) / factor,
                time.tolerance());
    }
}
