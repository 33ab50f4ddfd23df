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
import dev.residuum.core.problem.ModeOptions;
import dev.residuum.core.problem.NonlinearOptions;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.time.Pacing;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the error of a run. Grids of a half and a quarter of its intervals cost a third of it in two dimensions. If
 * they are too coarse to behave as theory has it, and the problem is small, finer grids are taken.
 */
final class Estimator {
    /** The least intervals along each axis for coarser grids to be tried, and to be enough. */
    private static final int FEWEST_INTERVALS = 12;

    private static final int AMPLE_INTERVALS = 24;
    /** A finer grid may have so many unknowns, and so many unknowns times steps: a few seconds of work. */
    static final double MOST_UNKNOWNS = 300_000;

    private static final double MOST_WORK = 4e7;

    /** A run's summary with its estimates, and those that a tolerance is held against. */
    record Estimate(Summary summary, List<Verdict> verdicts) {}

    private final Solution main;
    private final Function<List<Axis>, Problem> regrid;
    private final Limits limits;
    private final Runnable check;
    private final boolean hyperbolic;
    private final boolean forTolerance;

    Estimator(
            Solution main, Function<List<Axis>, Problem> regrid, Limits limits, Runnable check, boolean forTolerance) {
        this.forTolerance = forTolerance;
        this.main = main;
        this.regrid = regrid;
        this.limits = limits;
        this.check = check;
        hyperbolic = main.problem().equation().type().isHyperbolic();
    }

    /** It halts only if the job is cancelled. */
    Estimate estimate() {
        long started = System.nanoTime();
        int intervals =
                main.grid().axes().stream().mapToInt(Axis::intervals).min().orElseThrow();
        boolean line = main.grid().dimensions() == 1 && affords(3, 1);
        Optional<Ladder> ladder = intervals < FEWEST_INTERVALS || line ? Optional.empty() : attempt(this::coarser);
        List<Verdict> verdicts = ladder.map(this::verdicts).orElse(List.of());
        boolean lacking = ladder.isEmpty() || !verdicts.stream().allMatch(Verdict::exists);
        if (affords(1, lacking ? 1 : stepCost())
                && (ladder.isEmpty()
                        || intervals < AMPLE_INTERVALS
                        || !verdicts.stream().allMatch(Verdict::asymptotic))) {
            Optional<Ladder> finer = attempt(this::finer);
            ladder = finer.isPresent() ? finer : ladder;
            verdicts = finer.map(this::verdicts).orElse(verdicts);
        }
        return ladder.isPresent()
                ? report(ladder.get(), verdicts, (System.nanoTime() - started) / 1e9)
                : new Estimate(
                        main.summary()
                                .estimated(
                                        main.summary().fields(),
                                        null,
                                        List.of(
                                                "There is no estimate of the error, because the problem could not be solved on other grids within the limits. The grid may be too coarse: use more points."),
                                        (System.nanoTime() - started) / 1e9),
                        List.of(Verdict.none(1)));
    }

    private Optional<Ladder> attempt(Supplier<Ladder> runs) {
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

    /** What a step costs for each unknown, in explicit steps. An implicit one sets up a solver, for a nonlinear problem several times. */
    private double stepCost() {
        Problem problem = main.problem();
        boolean solves = main.summary().iterations() > 0 || main.summary().nonlinearIterations() > 0;
        return main.grid().dimensions() == 1 || hyperbolic
                ? 1
                : (solves ? 10 : 2)
                        * (problem.usesUnknowns() ? 10 : 1)
                        * (problem.discretization().elements() ? 4 : 1);
    }

    private boolean affords(int halvings, double stepCost) {
        double unknowns = main.grid().nodeCount()
                * main.problem().equation().fields().size()
                * Math.pow(2, halvings * main.grid().dimensions());
        ModeOptions modes = main.problem().modes();
        return unknowns * (modes == null ? 1 : modes.count()) <= MOST_UNKNOWNS
                && unknowns * 4 * stepCost * (double) main.summary().steps() <= MOST_WORK;
    }

    /** Quadratic elements need an even number of intervals. */
    private List<Axis> halved(List<Axis> axes) {
        int unit = main.problem().discretization().degree();
        return axes.stream()
                .map(axis -> axis.coarsened(Math.max(2, unit * ((axis.intervals() / unit + 1) / 2))))
                .toList();
    }

    private static List<Axis> doubled(List<Axis> axes) {
        return axes.stream().map(Axis::refined).toList();
    }

    /** Where stability sets the step it grows with the spacing. Elsewhere all grids take the run's own steps, and so have its error in time. */
    private Ladder coarser() {
        List<Axis> half = halved(main.grid().axes());
        double growth = hyperbolic ? 2 : 1;
        Solution middle = run(half, growth, main);
        Solution coarse = run(halved(half), growth * growth, middle);
        if (main.problem().time() == null) {
            return new Ladder(main, middle, coarse, 0, null);
        }
        int order = timeOrder(main.summary());
        double multiple = (1 + Richardson.share(2, order)) / Math.pow(growth, 2 * order);
        return new Ladder(
                main,
                middle,
                coarse,
                0,
                new Ladder.Halving(
                        coarse, run(coarse.grid().axes(), growth * growth / 2, coarse), multiple, hyperbolic));
    }

    /** The run's own grid is solved again more closely, in time or by the solver, and so are those beside it. */
    private Ladder finer() {
        List<Axis> own = main.grid().axes();
        double part = hyperbolic ? 0.5 : 0.25;
        double shrinkage = hyperbolic ? 0.5 : 1;
        boolean exact = main.problem().time() == null && main.problem().solver().equals(SolverOptions.DEFAULT);
        Solution closer = exact ? main : run(own, part, main);
        Ladder.Halving time = exact
                ? null
                : new Ladder.Halving(
                        main,
                        closer,
                        main.problem().time() == null ? 1 : 1 + Richardson.share(1 / part, timeOrder(main.summary())),
                        false);
        Solution finer = run(doubled(own), part * shrinkage, closer);
        return affords(2, stepCost()) || own.stream().anyMatch(axis -> axis.intervals() < 4)
                ? new Ladder(run(doubled(doubled(own)), part * shrinkage * shrinkage, finer), finer, closer, 2, time)
                : new Ladder(finer, closer, run(halved(own), part / shrinkage, closer), 1, time);
    }

    static int timeOrder(Summary summary) {
        return Set.of("ftcs", "backward-euler", "taylor-galerkin", "lax", "upwind", "godunov")
                        .contains(String.valueOf(summary.scheme()))
                ? 1
                : 2;
    }

    /** On some axes, with the main run's steps times a factor. A nonlinear steady problem starts from a neighbour, and so keeps to its branch. */
    private Solution run(List<Axis> axes, double factor, Solution neighbour) {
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
                                                / factor)));
        Solution solution = Solution.of(plan, new Observer() {}, false, check);
        if (!solution.succeeded()) {
            throw new Halt(
                    solution.summary().endedWith(Reason.CANCELLED::equals) ? Reason.CANCELLED : Reason.INACCURATE,
                    solution.summary().message());
        }
        return solution;
    }

    /** What {@code auto} took: its implicit scheme if it solved anything, since that is stable at all the steps. */
    private TimeOptions.Scheme scheme(TimeOptions time) {
        Summary summary = main.summary();
        return time.scheme() != TimeOptions.Scheme.AUTO || hyperbolic
                ? time.scheme()
                : TimeOptions.Scheme.of(Equation.Type.DIFFUSION).stream()
                        .filter(scheme -> Names.of(scheme).equals(summary.method())
                                && summary.method().equals(summary.scheme()))
                        .findFirst()
                        .orElse(TimeOptions.Scheme.TR_BDF2);
    }

    private List<Verdict> verdicts(Ladder ladder) {
        List<Double> eigenvalues = main.summary().eigenvalues();
        if (eigenvalues == null) {
            return main.fields().keySet().stream()
                    .map(name -> ladder.field(name, main.scale(name)))
                    .toList();
        }
        double scale = eigenvalues.stream().mapToDouble(Math::abs).max().orElseThrow();
        return IntStream.range(0, eigenvalues.size())
                .mapToObj(mode -> ladder.number(run -> matching(run, mode), 1.5, scale))
                .toList();
    }

    /** Another grid's eigenvalue for a mode. Those nearest to a value need not be the same modes there, so the lists are aligned first. */
    private double matching(Solution run, int mode) {
        List<Double> own = Objects.requireNonNull(main.summary().eigenvalues());
        List<Double> other = Objects.requireNonNull(run.summary().eigenvalues());
        return Objects.requireNonNull(main.problem().modes()).near() == null
                ? other.get(mode)
                : other.stream()
                        .min(Comparator.comparingDouble(value -> Math.abs(value - own.get(mode))))
                        .orElseThrow();
    }

    private Estimate report(Ladder ladder, List<Verdict> verdicts, double seconds) {
        Map<String, Summary.FieldSummary> fields =
                new LinkedHashMap<>(main.summary().fields());
        List<String> unknown = new ArrayList<>();
        List<String> jumping = new ArrayList<>();
        List<String> names = List.copyOf(main.fields().keySet());
        for (int f = 0; f < names.size(); f++) {
            String name = names.get(f);
            Verdict verdict = verdicts.get(f);
            if (!verdict.exists()) {
                unknown.add("'" + name + "'");
                continue;
            }
            if (verdict.mean()) {
                jumping.add("'" + name + "'");
            }
            fields.put(name, main.about(name).estimated(verdict.error(), parts(ladder, name, verdict)));
        }
        List<String> warnings = new ArrayList<>();
        if (!unknown.isEmpty()) {
            warnings.add(
                    "There is no estimate of the error of " + String.join(", ", unknown)
                            + ": the values on other grids do not converge. The grid is probably too coarse, so use more points; or the solution has a pole, or the solver's tolerance is too loose.");
        }
        if (!jumping.isEmpty()) {
            warnings.add(
                    "There is a shock, a jump or a shore that no grid resolves in " + String.join(", ", jumping)
                            + ", so estimatedError is the mean error there. Next to a jump the error is a part of the jump itself.");
        }
        List<String> faded = names.stream()
                .filter(main::hasFaded)
                .map(name -> "'" + name + "'")
                .toList();
        if (!faded.isEmpty() && forTolerance) {
            warnings.add("Nearly nothing is left of " + String.join(", ", faded)
                    + " at the last time, so the tolerance was held against 1e-4 of the widest range during the run.");
        }
        boolean modal = main.summary().eigenvalues() != null;
        if (modal && verdicts.stream().anyMatch(verdict -> !verdict.asymptotic())) {
            warnings.add(
                    "Some eigenvalues do not converge regularly on other grids, so their estimated errors are rough. More points make them sure.");
        }
        return new Estimate(
                main.summary()
                        .estimated(
                                fields,
                                modal ? verdicts.stream().map(Verdict::error).toList() : null,
                                warnings,
                                seconds),
                verdicts);
    }

    private Summary.ErrorEstimate parts(Ladder ladder, String name, Verdict verdict) {
        Function<Function<Summary.FieldSummary, @Nullable Double>, @Nullable Double> errorOf = value -> {
            double error = ladder.number(
                            run -> Objects.requireNonNullElse(value.apply(run.about(name)), Double.NaN),
                            verdict.order(),
                            0)
                    .error();
            return Double.isFinite(error) ? error : null;
        };
        Map<String, Double> inflow = new LinkedHashMap<>();
        Objects.requireNonNullElse(main.about(name).inflow(), Map.<String, Double>of())
                .keySet()
                .forEach(side -> Optional.ofNullable(errorOf.apply(field ->
                                field.inflow() == null ? null : field.inflow().get(side)))
                        .ifPresent(error -> inflow.put(side, error)));
        boolean steady = main.problem().time() == null;
        return new Summary.ErrorEstimate(
                verdict.mean() ? "mean" : "max",
                Double.isFinite(verdict.observed()) ? verdict.observed() : null,
                verdict.space() >= verdict.time() ? "space" : steady ? "solver" : "time",
                verdict.space(),
                steady ? null : verdict.time(),
                errorOf.apply(Summary.FieldSummary::integral),
                inflow.isEmpty() ? null : inflow);
    }
}
