package dev.residuum.core.time;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses steps by doubling: one long step is compared with two of half the length. Lengths change by powers of two, so
 * that set-ups are reused.
 */
final class ErrorControl {
    private final FieldStepper stepper;
    private final double tolerance;
    private final int fields;
    private final double[] start;
    private final double[] rough;
    /** The state after the first of the two steps. */
    final double[] middle;
    /** For each field, the values that it has had, and a small part of the range that it is expected to reach. */
    private final List<DoubleSummaryStatistics> history;

    private final double[] foreseen;
    /** The length to try next. */
    double wanted;
    /** Why the last trial could not be made, if it could not. */
    @Nullable
    Halt failure;

    ErrorControl(FieldStepper stepper, double tolerance, double firstLength) {
        this.stepper = stepper;
        this.tolerance = tolerance;
        fields = stepper.discretization.fields().size();
        start = new double[stepper.u.length];
        rough = new double[start.length];
        middle = new double[start.length];
        history = IntStream.range(0, fields).mapToObj(this::values).toList();
        foreseen = new double[fields];
        wanted = firstLength;
    }

    /**
     * A field that starts flat has no range for an error to be relative to, and the first stirrings of a pulse would be
     * followed from the smallest doubles up. A rough run through the whole time finds the scale that matters.
     */
    void lookAhead(double end) {
        int steps = 100;
        if (history.stream().allMatch(values -> width(values) > 0) || stepper.limit(0) < end / steps) {
            return;
        }
        Vectors.copy(start, stepper.u);
        try {
            for (int step = 0; step < steps; step++) {
                stepper.step(end * step / steps, end / steps);
                Arrays.setAll(foreseen, f -> {
                    DoubleSummaryStatistics values = values(f);
                    values.combine(history.get(f));
                    return width(history.get(f)) > 0 ? 0 : Math.max(foreseen[f], 1e-5 * width(values));
                });
            }
        } catch (Halt halt) {
            if (halt.isInterruption()) {
                throw halt;
            }
            Arrays.fill(foreseen, 0);
        } finally {
            Vectors.copy(stepper.u, start);
        }
    }

    /** Takes two steps of a length and returns true, or leaves the state as it was; either way it revises {@link #wanted}. */
    boolean tryTwo(double time, double dt) {
        Vectors.copy(start, stepper.u);
        double ratio = Double.POSITIVE_INFINITY;
        try {
            failure = null;
            stepper.step(time, 2 * dt);
            Vectors.copy(rough, stepper.u);
            Vectors.copy(stepper.u, start);
            stepper.step(time, dt);
            Vectors.copy(middle, stepper.u);
            stepper.step(time + dt, dt);
            // A hidden field is a derivative, whose ripples say nothing of the error that a user sees.
            ratio = IntStream.range(0, fields)
                    .filter(f ->
                            !stepper.discretization.fields().get(f).coupling().hidden())
                    .mapToDouble(this::errorRatio)
                    .max()
                    .orElseThrow();
        } catch (Halt halt) {
            Vectors.copy(stepper.u, start);
            if (halt.isInterruption()) {
                throw halt;
            }
            failure = halt;
        }
        double allowed = Double.isFinite(ratio) ? 0.85 * Math.pow(ratio, -1.0 / (stepper.order() + 1)) : 0.25;
        if (ratio <= 1) {
            wanted = allowed < 2 ? wanted : Math.max(wanted, dt * (allowed < 4 ? 2 : 4));
            IntStream.range(0, fields).forEach(f -> history.get(f).combine(values(f)));
            return true;
        }
        wanted = Math.scalb(dt, Math.max(-4, Math.getExponent(allowed)));
        Vectors.copy(stepper.u, start);
        return false;
    }

    /**
     * A field's error over what is allowed. Where it is nearly flat, the step's own change and a hundredth of its whole course so far stand in for its range.
     */
    private double errorRatio(int field) {
        int nodes = start.length / fields;
        double error = 0;
        double change = 0;
        double size = 0;
        for (int at = field * nodes; at < (field + 1) * nodes; at++) {
            error = Math.max(error, Math.abs(stepper.u[at] - rough[at]));
            change = Math.max(change, Math.abs(stepper.u[at] - start[at]));
            size = Math.max(size, Math.abs(stepper.u[at]));
        }
        double scale = Math.max(width(values(field)), change);
        // What starts from nothing looks the same at every length of step, so its first trial sets a floor.
        foreseen[field] = foreseen[field] == 0 && error <= 100 * scale && width(history.get(field)) == 0
                ? 1e-5 * scale
                : foreseen[field];
        double allowed = tolerance * Math.max(scale, Math.max(0.01 * width(history.get(field)), foreseen[field]))
                + 16 * Math.ulp(size);
        return error / ((1 << stepper.order()) - 1) / allowed;
    }

    private DoubleSummaryStatistics values(int field) {
        return IntStream.range(0, start.length / fields)
                .mapToDouble(node -> stepper.value(field, node))
                .filter(value -> !Double.isNaN(value))
                .summaryStatistics();
    }

    private static double width(DoubleSummaryStatistics values) {
        return values.getMax() - values.getMin();
    }
}
