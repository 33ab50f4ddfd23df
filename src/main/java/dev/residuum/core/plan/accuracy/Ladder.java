package dev.residuum.core.plan.accuracy;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.TimeOptions;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs of one problem whose differences tell the error of one of them.
 *
 * @param fine with {@code middle} and {@code coarse}, on three grids with the same error in time
 * @param judged which of those, counted from the finest, has the grid of the run in question
 * @param time two runs on one grid that differ in their steps or their solver; absent if there are no such
 * @param shift absent unless a formula steps
 */
record Ladder(
        Solution fine,
        Solution middle,
        Solution coarse,
        int judged,
        @Nullable Halving time,
        @Nullable Shift shift) {
    /** A run, and the same with nodes moved onto the {@link Pins}. Their difference is an error that the three grids do not show. */
    record Shift(Solution sampled, Solution placed) {}

    /**
     * The error in time is a multiple of the difference of two runs.
     *
     * @param included whether the grids' steps grow with their spacing, so that their differences hold this error already
     */
    record Halving(Solution longer, Solution shorter, double multiple, boolean included) {}

    /** The estimates are made so much greater, which puts them in the middle of the range that they promise. */
    private static final double MARGIN = 1.5;
    /** Differences that fall more slowly than this say nothing of the limit. */
    private static final double LEAST_ORDER = 0.35;
    /** A difference below this part of a field's range may be the solver's, and needs no order. */
    private static final double NOISE = 3e-8;
    /** One above this part shows that the grid does not resolve the field. */
    private static final double UNRESOLVED = 0.3;
    /** Errors in space and in time are not trusted to cancel to less than this part of their sum. */
    private static final double LEAST_SUM = 0.15;

    /** The mean ratio of two grids' spacings. */
    static double ratio(Solution finer, Solution coarser) {
        return Math.exp(IntStream.range(0, finer.grid().dimensions())
                .mapToDouble(axis -> Math.log((double) finer.grid().axis(axis).intervals()
                        / coarser.grid().axis(axis).intervals()))
                .average()
                .orElseThrow());
    }

    /** The coarser less the finer, at the coarser one's nodes. */
    private static double[] difference(Solution finer, Solution coarser, String field) {
        double[] difference = Restriction.of(finer.field(field), finer.grid(), coarser.grid());
        Vectors.combine(difference, 1, coarser.field(field), -1, difference);
        return difference;
    }

    /** The greatest difference of a field between two runs. */
    static double distance(Solution finer, Solution coarser, String field) {
        return norm(difference(finer, coarser, field), false);
    }

    private static double norm(double[] values, boolean mean) {
        double sum = 0;
        double most = 0;
        int count = 0;
        for (double value : values) {
            if (!Double.isNaN(value)) {
                sum += Math.abs(value);
                most = Math.abs(value) > most ? Math.abs(value) : most;
                count++;
            }
        }
        return count == 0 ? Double.NaN : mean ? sum / count : most;
    }

    /** The highest order that the discretization can have; a higher one that is observed is chance. */
    double bestOrder() {
        Problem problem = fine.problem();
        return problem.discretization().degree() == 2
                ? 4
                : problem.time() != null && problem.time().scheme() == TimeOptions.Scheme.WENO5 ? 5 : 2;
    }

    private double order(double finer, double coarser) {
        return Richardson.order(finer, coarser, ratio(fine, middle), ratio(middle, coarse));
    }

    /** The judged grid's error, for each unit of the difference that is nearest to it. */
    private double share(double order) {
        return (judged == 0 ? 0 : 1)
                + Richardson.share(
                        judged == 2 ? ratio(middle, coarse) : ratio(fine, middle), Math.min(order, bestOrder()));
    }

    private static double margin(double order) {
        return order < 1.5 ? 1 + (MARGIN - 1) * order / 1.5 : MARGIN;
    }

    /** A rise between neighbours that does not shrink with the spacing. */
    private boolean jumps(String field, double order) {
        boolean law = fine.isHyperbolic();
        if (!law && order >= LEAST_ORDER) {
            return false;
        }
        // A moving shore is a kink that no grid resolves.
        if (fine.problem().equation() instanceof Equation.ShallowWater water
                && water.nonlinear()
                && !(order >= LEAST_ORDER)
                && fine.about("h").min() == 0) {
            return true;
        }
        double steepest = fine.steepest(field);
        return steepest > 0.02 * fine.scale(field)
                && steepest > (law ? 0.62 : 0.7) * middle.steepest(field)
                && (order < 1.3 || steepest > 0.8 * middle.steepest(field));
    }

    /**
     * By what part the two differences of a field fail to have one shape and the best order. A lesser error of lower order
     * shows here, wherever it lies, while their greatest values may hide it.
     */
    double misfit(String name) {
        double[] coarser = difference(middle, coarse, name);
        double[] rest = Restriction.of(difference(fine, middle, name), middle.grid(), coarse.grid());
        double growth = (1 + Richardson.share(ratio(fine, middle), bestOrder()))
                / Richardson.share(ratio(middle, coarse), bestOrder());
        Vectors.combine(rest, 1, coarser, -growth, rest);
        return norm(rest, false) / norm(coarser, false);
    }

    /** The size of the sum of two errors, which was found on nodes that may miss the first one's peak. */
    private static double joined(double sum, double first, double second) {
        return Math.max(Math.max(sum, first - second), LEAST_SUM * (first + second));
    }

    Verdict field(String name, double scale) {
        double[] finer = difference(fine, middle, name);
        double[] coarser = difference(middle, coarse, name);
        boolean mean = jumps(name, order(norm(finer, false), norm(coarser, false)));
        double observed = order(norm(finer, mean), norm(coarser, mean));
        double[] nearest = judged == 2 ? coarser : finer;
        double size = norm(nearest, mean);
        double[] misplaced = shift == null ? new double[0] : difference(shift.placed, shift.sampled, name);
        double misplacement = shift == null ? 0 : norm(misplaced, mean);
        boolean noise = size
                        <= NOISE * scale
                                + 0.1 * misplacement
                                + 1e-13
                                        * Vectors.maxAbs(new double[] {
                                            fine.about(name).min(),
                                            fine.about(name).max()
                                        })
                && !(observed > 1);
        // A layer that is thinner than every grid's cells looks the same on all of them.
        boolean hidden = mean
                && fine.problem().equation().type().diffuses()
                && size < 1e-3 * fine.steepest(name) / fine.grid().nodeCount();
        if (hidden || (!noise && !(observed >= LEAST_ORDER && size <= UNRESOLVED * scale))) {
            return Verdict.none(scale);
        }
        double order = noise ? 1 : mean ? Math.min(observed, 1) : Math.min(observed, bestOrder());
        double space = share(order) * size;
        Function<Solution, double[]> spatial = on -> {
            double[] error = Restriction.of(nearest, (judged == 2 ? coarse : middle).grid(), on.grid());
            Vectors.combine(error, share(order), error, shift == null ? 0 : 1, shift == null ? error : misplaced);
            return error;
        };
        if (shift != null) {
            space = joined(norm(spatial.apply(judged == 0 ? coarse : shift.placed), mean), space, misplacement);
        }
        double total = space;
        double temporal = 0;
        if (time != null) {
            double[] sum = difference(time.shorter, time.longer, name);
            temporal = time.multiple * norm(sum, mean);
            Vectors.combine(sum, time.included ? -time.multiple : time.multiple, sum, 1, spatial.apply(time.longer));
            if (time.included) {
                space = Math.max(norm(sum, mean), total - temporal);
            } else {
                total = joined(norm(sum, mean), space, temporal);
            }
        }
        if (!(total <= 2 * UNRESOLVED * scale || total == 0)) {
            return Verdict.none(scale);
        }
        boolean asymptotic = noise || mean || Math.abs(observed - bestOrder()) < 0.35 || temporal > 4 * space;
        double margin = margin(temporal > space ? 2 : order);
        return new Verdict(
                margin * total,
                margin * space,
                margin * temporal,
                noise ? Double.NaN : observed,
                order,
                mean,
                asymptotic,
                scale);
    }

    /**
     * One number of each run. A single difference may vanish by chance, so the next one sets a floor.
     *
     * @param usual the order of its field, for when it shows none of its own
     */
    Verdict number(ToDoubleFunction<Solution> value, double usual, double scale) {
        double finer = value.applyAsDouble(middle) - value.applyAsDouble(fine);
        double coarser = value.applyAsDouble(coarse) - value.applyAsDouble(middle);
        double observed = order(finer, coarser);
        boolean regular = observed > 2 * LEAST_ORDER && observed < bestOrder() + 0.7;
        double order = Math.min(regular ? observed : usual, bestOrder());
        double regridded = share(order) * (judged == 2 ? coarser : finer);
        double misplaced = shift == null ? 0 : value.applyAsDouble(shift.sampled) - value.applyAsDouble(shift.placed);
        double space = regridded + misplaced;
        double floor = regular
                ? 0
                : judged == 2
                        ? Math.abs(finer)
                        : share(order) * Math.abs(coarser) / Math.pow(ratio(middle, coarse), bestOrder() + 1);
        double temporal = time == null
                ? 0
                : time.multiple * (value.applyAsDouble(time.longer) - value.applyAsDouble(time.shorter));
        double added = time == null || time.included ? 0 : temporal;
        double total = Math.max(
                Math.max(Math.abs(space + added), floor),
                LEAST_SUM * (Math.abs(regridded) + Math.abs(misplaced) + Math.abs(added)));
        return new Verdict(
                margin(order) * total,
                margin(order) * Math.max(floor, Math.abs(space)),
                margin(order) * Math.abs(temporal),
                observed,
                order,
                false,
                regular || total <= NOISE * scale,
                scale);
    }
}
