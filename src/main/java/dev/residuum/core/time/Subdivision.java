package dev.residuum.core.time;

import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Reason;

/** Takes a given step whose equations cannot be solved as several shorter ones. */
final class Subdivision {
    private static final double SHORTEST_PART = 0x1p-30;
    private static final int MOST_FAILURES = 2000;

    private final FieldStepper stepper;
    private final double[] saved;
    /** The steps that had to be cut. */
    long count;

    Subdivision(FieldStepper stepper) {
        this.stepper = stepper;
        saved = new double[stepper.u.length];
    }

    /** The parts are powers of two, so they add up exactly. */
    void step(double time, double dt) {
        int failures = 0;
        for (double done = 0, part = 1; done < 1; ) {
            Vectors.copy(saved, stepper.u);
            try {
                stepper.step(time + done * dt, part * dt);
                done += part;
                part *= done % (2 * part) == 0 ? 2 : 1;
            } catch (Halt halt) {
                Vectors.copy(stepper.u, saved);
                if (halt.isInterruption()
                        || halt.reason() == Reason.INVALID
                        || part <= SHORTEST_PART
                        || ++failures > MOST_FAILURES) {
                    throw halt;
                }
                part /= 2;
            }
            Checkpoint.pass();
        }
        count += failures > 0 ? 1 : 0;
    }
}
