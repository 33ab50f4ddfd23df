package dev.residuum.core.plan.run;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.formula.Names;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.plan.Ledger;
import dev.residuum.core.plan.Limits;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.Observer.Output;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.time.FieldStepper;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds out whether a given implicit step was far too long. It watches how much each step changes; only if that could add up
 * to a large error, the stretch of time in question is run again on a small grid, with the step and with half of it.
 */
final class StepCheck {
    private static final int WATCHED_NODES = 2048;
    /** A step that changes a field by a part p of its range errs by about p^(order + 1). This sum of those is worth a look. */
    private static final double SUSPICIOUS = 0.05;
    /** The step is far too long if halving it changes a field by this part of its variation, in the mean square. */
    private static final double FAR = 0.05;
    /** The reruns go on for so many steps past the suspicious ones, since diffusion forgets an early error. */
    private static final int SETTLING_STEPS = 12;

    private final Problem problem;
    private final FieldStepper stepper;
    private final int[] watched;
    private final double[][] last;
    private final DoubleSummaryStatistics[] values;

    private final double[] sums;
    /** The sums after 1, 2, 4, … steps, by time. */
    private final TreeMap<Double, double[]> milestones = new TreeMap<>();

    private long steps;

    StepCheck(Problem problem, FieldStepper stepper) {
        this.problem = problem;
        this.stepper = stepper;
        int nodes = problem.grid().shape().nodes();
        int fields = problem.equation().names().size();
        watched = (nodes <= WATCHED_NODES
                        ? IntStream.range(0, nodes)
                        : new SplittableRandom(1).ints(WATCHED_NODES, 0, nodes).sorted())
                .filter(node -> !stepper.domain().outside().get(node))
                .toArray();
        last = IntStream.range(0, fields).mapToObj(this::sample).toArray(double[][]::new);
        values = Arrays.stream(last)
                .map(field -> Arrays.stream(field).summaryStatistics())
                .toArray(DoubleSummaryStatistics[]::new);
        sums = new double[fields];
    }

    private double[] sample(int field) {
        return Arrays.stream(watched)
                .mapToDouble(node -> stepper.value(field, node))
                .toArray();
    }

    /** Takes note of the state after a step. */
    void look(double time) {
        for (int f = 0; f < last.length; f++) {
            double[] now = sample(f);
            Vectors.add(last[f], -1, now);
            sums[f] += Math.pow(Vectors.maxAbs(last[f]), stepper.order() + 1);
            values[f].combine(Arrays.stream(now).summaryStatistics());
            last[f] = now;
        }
        if (Long.bitCount(++steps) == 1) {
            milestones.put(time, sums.clone());
        }
    }

    void exchange(Archive archive) {
        steps = archive.count(steps);
        archive.vector(sums);
        for (int f = 0; f < last.length; f++) {
            archive.vector(last[f]);
            DoubleStream.of(archive.number(values[f].getMin()), archive.number(values[f].getMax()))
                    .forEach(values[f]);
        }
        List<Double> times = new ArrayList<>(milestones.keySet());
        archive.items(times, 0.0, archive::number);
        times.forEach(time -> archive.vector(milestones.computeIfAbsent(time, any -> sums.clone())));
    }

    Optional<String> warning(Limits limits, Ledger ledger) {
        TimeOptions time = requireNonNull(problem.time());
        double step = Math.min(requireNonNull(time.step()), time.end());
        double until = IntStream.range(0, sums.length)
                .filter(this::isSuspicious)
                .mapToDouble(this::mostlyOverAt)
                .max()
                .orElse(0);
        if (until == 0) {
            return Optional.empty();
        }
        double horizon = Math.min(time.end(), until + SETTLING_STEPS * step);
        try {
            List<List<double[]>> given = rerun(step, horizon, limits, ledger);
            List<List<double[]>> halved =
                    rerun(time.end() / steps < step / 2 ? time.end() / steps / 2 : step / 2, horizon, limits, ledger);
            double worst = IntStream.range(0, sums.length)
                    .mapToDouble(f -> difference(given, halved, f))
                    .max()
                    .orElseThrow();
            return worst > FAR
                    ? Optional.of("The step of " + Names.number(step, 3)
                            + " is far too long for this problem: on a trial grid, halving it changes the answer by about "
                            + Names.number(100 * worst, 2) + "%. Use a shorter time.step, or leave it out.")
                    : Optional.empty();
        } catch (Halt halt) {
            if (halt.isInterruption()) {
                throw halt;
            }
            return Optional.of(
                    "The step of " + Names.number(step, 3)
                            + " changes the solution by a large part of its range, and could not be checked. Try a shorter time.step, or leave it out.");
        } catch (InvalidProblemException tooCoarse) {
            return Optional.empty();
        }
    }

    private boolean isSuspicious(int field) {
        double range = values[field].getMax() - values[field].getMin();
        return range > 1e-10 * Math.abs(values[field].getMax())
                && sums[field] > SUSPICIOUS * Math.pow(range, stepper.order() + 1);
    }

    private double mostlyOverAt(int field) {
        double allowed = SUSPICIOUS * Math.pow(values[field].getMax() - values[field].getMin(), stepper.order() + 1);
        return milestones.entrySet().stream()
                .filter(milestone -> sums[field] - milestone.getValue()[field] <= allowed)
                .mapToDouble(Map.Entry::getKey)
                .findFirst()
                .orElse(Double.POSITIVE_INFINITY);
    }

    /** The fields at the start, at the snapshots before the horizon, and at the horizon. */
    private List<List<double[]>> rerun(double step, double horizon, Limits limits, Ledger ledger) {
        TimeOptions time = requireNonNull(problem.time());
        List<Double> times = Stream.of(
                        Stream.of(0.0),
                        time.snapshots().stream().filter(kept -> kept > 0 && kept < horizon),
                        Stream.of(horizon))
                .flatMap(some -> some)
                .toList();
        List<List<double[]>> states = new ArrayList<>();
        Ledger aside = ledger.aside(new Observer() {
            @Override
            public void snapshot(double at, List<Output> fields) {
                states.add(fields.stream()
                        .map(field -> Arrays.stream(field.values(), field.start(), field.start() + field.length())
                                .filter(Double::isFinite)
                                .toArray())
                        .toList());
            }
        });
        TransientRun run = Trial.of(problem, step, times, limits, aside);
        run.report(run.advance());
        return states;
    }

    /** The greatest difference of two runs, over the greatest departure of either from its mean at the start. */
    private static double difference(List<List<double[]>> given, List<List<double[]>> halved, int field) {
        double mean = Arrays.stream(given.get(0).get(field)).average().orElse(0);
        double difference = 0;
        double variation = 1e-10 * Math.abs(mean);
        for (int k = 0; k < Math.min(given.size(), halved.size()); k++) {
            double[] finer = halved.get(k).get(field);
            double[] apart = given.get(k).get(field).clone();
            Vectors.add(apart, -1, finer);
            difference = Math.max(difference, Vectors.norm(apart));
            variation = Math.max(
                    variation,
                    Vectors.norm(Arrays.stream(finer).map(value -> value - mean).toArray()));
        }
        return difference == 0 ? 0 : difference / variation;
    }
}
