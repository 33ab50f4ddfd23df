package dev.residuum.core.plan.accuracy;

import dev.residuum.core.grid.Axis;
import dev.residuum.core.plan.Summary;
import dev.residuum.core.problem.ModeOptions;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.problem.TimeOptions.Scheme;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Estimates the error of a run. Grids of a half and a quarter of its intervals cost a third of it in two dimensions, and a
 * smooth steady field makes do with a quarter and an eighth. If they are too coarse to behave as theory has it, and the
 * problem is small, finer grids are taken.
 */
final class Estimator {
    /** The least intervals along each axis for coarser grids to be tried, and to be enough. */
    private static final int FEWEST_INTERVALS = 12;

    private static final int AMPLE_INTERVALS = 24;
    /** A finer grid may have so many unknowns, and so many unknowns times steps: a few seconds of work. */
    static final double MOST_UNKNOWNS = 300_000;

    private static final double MOST_WORK = 4e7;

    /** With so many intervals along each axis, a steady problem is first tried on a quarter and an eighth of them. */
    private static final int WIDE_INTERVALS = 128;

    /** The greatest {@link Ladder#misfit} on those, and by what factor they may miss the sharpest bend of a field. */
    private static final double WIDE_MISFIT = 0.2;

    private static final double WIDE_BEND = 1.5;

    /** A run of so many steps may be compared with one of half as many, if no field then moves by more than this part of its range. */
    private static final int AMPLE_STEPS = 32;

    private static final double MOST_MOVE = 0.05;

    private final Solution main;
    private final Reruns reruns;
    private final boolean hyperbolic;
    private final Pins pins;

    Estimator(Solution main, Reruns reruns) {
        this.main = main;
        this.reruns = reruns;
        hyperbolic = main.isHyperbolic();
        pins = Pins.of(main.problem(), main);
    }

    /** It halts only if the job is cancelled. */
    Estimate estimate() {
        int intervals =
                main.grid().axes().stream().mapToInt(Axis::intervals).min().orElseThrow();
        boolean line = main.grid().dimensions() == 1 && affords(3, 1);
        Supplier<Optional<Estimate>> coarser = () -> intervals < FEWEST_INTERVALS
                ? Optional.empty()
                : Reruns.attempt(() -> main.problem().time() == null ? steady(intervals) : judge(marched()));
        Optional<Estimate> found = line ? Optional.empty() : coarser.get();
        boolean lacking = found.filter(own -> own.verdicts().stream().allMatch(Verdict::exists))
                .isEmpty();
        boolean sure = intervals >= AMPLE_INTERVALS
                && found.filter(own -> own.verdicts().stream().allMatch(Verdict::asymptotic))
                        .isPresent();
        Optional<Estimate> closer =
                !sure && affords(1, lacking ? 1 : stepCost()) ? Reruns.attempt(() -> judge(finer())) : Optional.empty();
        return closer.or(line ? coarser : () -> found).orElse(new Estimate(main, null, List.of(Verdict.none(1))));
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
        return pins.halved(axes, main.problem().discretization().degree());
    }

    /** The ladder down from the run, whose coarsest steps are so many times its own. */
    private Ladder below(Solution middle, Solution coarse, double factor) {
        return new Ladder(
                main,
                middle,
                coarse,
                0,
                null,
                pins.mended(coarse.grid().axes())
                        .map(axes -> new Ladder.Shift(coarse, reruns.on(axes, factor, coarse)))
                        .orElse(null));
    }

    private Estimate steady(int intervals) {
        List<Axis> half = halved(main.grid().axes());
        if (intervals < WIDE_INTERVALS
                || main.problem().solver().rule().tolerance()
                        > SolverOptions.DEFAULT.rule().tolerance()) {
            Solution middle = reruns.on(half, 1, main);
            return judge(below(middle, reruns.on(halved(half), 1, middle), 1));
        }
        Solution quarter = reruns.on(halved(half), 1, main);
        Optional<Ladder> wide = main.fields().keySet().stream().allMatch(name -> bendsAlike(name, quarter))
                ? Reruns.attempt(() -> below(quarter, reruns.on(halved(halved(half)), 1, quarter), 1))
                : Optional.empty();
        return wide.map(this::judge)
                .filter(this::isRegular)
                .orElseGet(() -> judge(below(reruns.on(half, 1, main), quarter, 1)));
    }

    /** A ripple or a spike that falls between a coarser grid's nodes would have an error that the comparison cannot see. */
    private boolean bendsAlike(String name, Solution coarser) {
        return main.sharpest(name) * Math.pow(Ladder.ratio(main, coarser), 2)
                <= WIDE_BEND * coarser.sharpest(name) + 1e-12 * main.scale(name);
    }

    /** A corner lowers an eigenvalue's order, but leaves it regular. */
    private boolean isRegular(Estimate estimate) {
        Ladder ladder = Objects.requireNonNull(estimate.ladder());
        List<String> names = List.copyOf(main.fields().keySet());
        return IntStream.range(0, estimate.verdicts().size()).allMatch(index -> {
            Verdict verdict = estimate.verdicts().get(index);
            return verdict.asymptotic()
                    && !verdict.mean()
                    && (Double.isNaN(verdict.observed())
                            || (names.isEmpty()
                                    ? verdict.observed() > 1
                                    : ladder.misfit(names.get(index)) <= WIDE_MISFIT));
        });
    }

    /** Where stability sets the step it grows with the spacing. Elsewhere all grids take the run's own steps, and so have its error in time. */
    private Ladder marched() {
        List<Axis> half = halved(main.grid().axes());
        double growth = hyperbolic ? 2 : 1;
        Solution middle = reruns.on(half, growth, main);
        Solution coarse = reruns.on(halved(half), growth * growth, middle);
        Ladder inSpace = below(middle, coarse, growth * growth);
        if (verdicts(inSpace).stream().noneMatch(Verdict::exists)) {
            return inSpace;
        }
        int order = timeOrder(main.summary());
        double share = Richardson.share(2, order);
        return new Ladder(
                main,
                middle,
                coarse,
                0,
                withLongerSteps(coarse)
                        .map(longer -> new Ladder.Halving(longer, coarse, share, false))
                        .orElseGet(() -> new Ladder.Halving(
                                coarse,
                                reruns.on(coarse.grid().axes(), growth * growth / 2, coarse),
                                (1 + share) / Math.pow(growth, 2 * order),
                                hyperbolic)),
                inSpace.shift());
    }

    /**
     * Steps of twice the length cost a quarter of those of half the length, and tell as much while they are still short. Not so
     * with a scheme whose order is above two and varies, since the difference would be mostly the longer steps' own error.
     */
    private Optional<Solution> withLongerSteps(Solution coarse) {
        return hyperbolic
                        || main.pace().schemes.containsValue(Scheme.ETDRK4)
                        || main.pace().schemes.containsValue(Scheme.SSPRK43)
                        || main.summary().steps() < AMPLE_STEPS
                ? Optional.empty()
                : Reruns.attempt(() -> reruns.on(coarse.grid().axes(), 2, coarse))
                        .filter(longer -> longer.summary().steps()
                                        <= 0.6 * (double) coarse.summary().steps()
                                && main.fields().keySet().stream()
                                        .allMatch(name ->
                                                Ladder.distance(coarse, longer, name) <= MOST_MOVE * main.scale(name)));
    }

    /** The run's own grid is solved again more closely, in time or by the solver, and so are those beside it. */
    private Ladder finer() {
        List<Axis> own = pins.moved(main.grid().axes());
        Solution placed = pins.areOff() ? reruns.on(own, 1, main) : main;
        Ladder.Shift shift = pins.areOff() ? new Ladder.Shift(main, placed) : null;
        double part = hyperbolic ? 0.5 : 0.25;
        double shrinkage = hyperbolic ? 0.5 : 1;
        boolean exact = main.problem().time() == null && main.problem().solver().equals(SolverOptions.DEFAULT);
        Solution closer = exact ? placed : reruns.on(own, part, main);
        Ladder.Halving time = exact
                ? null
                : new Ladder.Halving(
                        placed,
                        closer,
                        main.problem().time() == null ? 1 : 1 + Richardson.share(1 / part, timeOrder(main.summary())),
                        false);
        Solution finer = reruns.on(pins.doubled(own), part * shrinkage, closer);
        return affords(2, stepCost()) || own.stream().anyMatch(axis -> axis.intervals() < 4)
                ? new Ladder(
                        reruns.on(pins.doubled(finer.grid().axes()), part * shrinkage * shrinkage, finer),
                        finer,
                        closer,
                        2,
                        time,
                        shift)
                : new Ladder(
                        finer,
                        closer,
                        reruns.on(pins.moved(halved(main.grid().axes())), part / shrinkage, closer),
                        1,
                        time,
                        shift);
    }

    static int timeOrder(Summary summary) {
        return Set.of("ftcs", "backward-euler", "taylor-galerkin", "lax", "upwind", "godunov")
                        .contains(String.valueOf(summary.scheme()))
                ? 1
                : 2;
    }

    private Estimate judge(Ladder ladder) {
        return new Estimate(main, ladder, verdicts(ladder));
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
}
