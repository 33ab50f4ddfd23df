package dev.residuum.core.time;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import org.jspecify.annotations.Nullable;

/** Chooses steps for a scheme without an estimate of its own: one long step is compared with two of half the length. Lengths change by powers of two, so that set-ups are reused. */
final class StepDoubling {
    private final FieldStepper stepper;
    private final ErrorScale scale;
    private final double[] start;
    private final double[] error;

    /** The state after the first of the two steps. */
    final double[] middle;

    /** The length to try next. */
    double wanted;

    /** Why the last trial could not be made, if it could not. */
    @Nullable
    Halt failure;

    StepDoubling(FieldStepper stepper, ErrorScale scale, double firstDt) {
        this.stepper = stepper;
        this.scale = scale;
        start = new double[stepper.u.length];
        error = new double[start.length];
        middle = new double[start.length];
        wanted = firstDt;
    }

    /** Takes two steps of a length and returns true, or leaves the state as it was; either way it revises {@link #wanted}. */
    boolean tryTwo(double time, double dt) {
        Vectors.copy(start, stepper.u);
        double ratio = Double.POSITIVE_INFINITY;
        try {
            failure = null;
            stepper.step(time, 2 * dt);
            Vectors.copy(error, stepper.u);
            Vectors.copy(stepper.u, start);
            stepper.step(time, dt);
            Vectors.copy(middle, stepper.u);
            stepper.step(time + dt, dt);
            Vectors.add(error, -1, stepper.u);
            ratio = scale.ratio(stepper.u, error) / ((1 << stepper.order()) - 1);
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
            scale.accept();
            return true;
        }
        wanted = Math.scalb(dt, Math.max(-4, Math.getExponent(allowed)));
        Vectors.copy(stepper.u, start);
        return false;
    }
}
