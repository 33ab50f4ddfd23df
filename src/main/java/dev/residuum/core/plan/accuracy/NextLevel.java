package dev.residuum.core.plan.accuracy;

import dev.residuum.core.grid.Axis;
import dev.residuum.core.linear.StoppingRule;
import dev.residuum.core.plan.Limits;
import dev.residuum.core.plan.Plan;
import dev.residuum.core.plan.Planner;
import dev.residuum.core.plan.estimate.Resolution;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.problem.TimeOptions;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Predicts the grid and the steps with which a run would have met a tolerance. */
record NextLevel(Solution last, double tolerance, Function<List<Axis>, Problem> regrid, Limits limits) {

    /** A level aims at this part of the tolerance, so that the prediction need not be exact. */
    private static final double AIM = 0.6;
    /** One level has at most so many times the unknowns of the last, since a coarse grid's order is not to be trusted far. */
    private static final double MOST_GROWTH = 256;
    /** A level and its estimate are taken to need so many times their predicted time. */
    private static final double CAUTION = 2.5;

    /** A feature that needs more nodes than this is left to its warning. It may be a pole, which no grid resolves. */
    private static final double MOST_FOR_A_FEATURE = 4e6;

    /**
     * The level that is predicted to meet the tolerance or, if that is past a limit, the finest that is not and still gains something.
     * It is moved onto the {@link Pins}, and if the last level was not, that is all that changes.
     */
    Optional<Plan> plan(List<Verdict> verdicts, double lastSeconds, double secondsLeft) {
        Optional<Plan> moved = last.succeeded() ? moved(last.grid().axes(), 1) : Optional.empty();
        if (moved.isPresent()) {
            return moved;
        }
        TimeOptions time = last.problem().time();
        boolean hyperbolic = last.isHyperbolic();
        double goal = AIM * tolerance / (time == null || hyperbolic ? 1 : 2);
        int dimensions = last.grid().dimensions();
        Predicate<Verdict> stepsApart =
                verdict -> time != null && (!hyperbolic || verdict.time() >= 4 * verdict.space());
        double finer = Math.min(
                Math.pow(MOST_GROWTH, 1.0 / Math.max(2, dimensions)),
                factor(
                        verdicts.stream(),
                        goal,
                        verdict -> stepsApart.test(verdict) ? verdict.space() : verdict.error(),
                        Verdict::order));
        double shorter = Math.min(
                MOST_GROWTH / 4,
                factor(
                        verdicts.stream().filter(stepsApart),
                        goal,
                        Verdict::time,
                        verdict -> Estimator.timeOrder(last.summary())));
        boolean rounding = verdicts.stream().allMatch(verdict -> verdict.relative() < 1e-12);
        for (double power = 1;
                !rounding && (power == 1 || Math.pow(Math.max(finer, shorter), power) > 1.3);
                power *= 0.85) {
            Optional<Plan> plan = inTime(Math.pow(finer, power), Math.pow(shorter, power), lastSeconds, secondsLeft);
            if (plan.isPresent()) {
                return plan;
            }
        }
        return Optional.empty();
    }

    /** The level that sees a narrow feature which the last one missed, and of which its estimate therefore knows nothing. */
    Optional<Plan> resolving(double lastSeconds, double secondsLeft) {
        double shortfall = Resolution.shortfall(last.problem());
        return shortfall > 1
                        && last.grid().nodeCount()
                                        * Math.pow(shortfall, last.grid().dimensions())
                                <= MOST_FOR_A_FEATURE
                ? inTime(shortfall, 1, lastSeconds, secondsLeft)
                : Optional.empty();
    }

    private Optional<Plan> inTime(double space, double steps, double lastSeconds, double secondsLeft) {
        double work = Math.pow(space, last.grid().dimensions())
                * (last.problem().time() == null ? 1 : Math.max(steps, space));
        return CAUTION * lastSeconds * work * (lastSeconds < 1 ? 0.1 : 1) > secondsLeft
                ? Optional.empty()
                : refined(space, steps);
    }

    /** By what a spacing or a step must be divided for every error to fall to a part of its range. Where one is not known, by 2. */
    private static double factor(
            Stream<Verdict> verdicts, double goal, ToDoubleFunction<Verdict> error, ToDoubleFunction<Verdict> order) {
        return verdicts.mapToDouble(verdict -> verdict.exists()
                        ? Math.pow(
                                error.applyAsDouble(verdict) / (goal * verdict.scale()),
                                1 / order.applyAsDouble(verdict))
                        : 2)
                .filter(factor -> factor > 1)
                .max()
                .orElse(1);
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

    private Optional<Plan> refined(double space, double steps) {
        List<Axis> axes =
                last.grid().axes().stream().map(axis -> finer(axis, space)).toList();
        if (axes.stream().mapToDouble(Axis::size).reduce(1, (a, b) -> a * b)
                > Math.min((double) limits.unknowns(), limits.memory() / 50.0)) {
            return Optional.empty();
        }
        return moved(axes, steps).or(() -> planned(axes, steps));
    }

    /** Nothing, if no pin is off or a method that was asked for needs even axes. */
    private Optional<Plan> moved(List<Axis> axes, double steps) {
        Pins pins = Pins.of(regrid.apply(axes), last);
        return pins.areOff() ? planned(pins.moved(axes), steps) : Optional.empty();
    }

    private Optional<Plan> planned(List<Axis> axes, double steps) {
        Problem problem = regrid.apply(axes);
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
                                equation, time == null ? null : shortened(time, Math.max(steps, least), grown), solver),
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
    private TimeOptions shortened(TimeOptions time, double factor, double grown) {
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
