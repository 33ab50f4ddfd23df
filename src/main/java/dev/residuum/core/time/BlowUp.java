package dev.residuum.core.time;

import dev.residuum.core.formula.Names;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Reason;
import org.jspecify.annotations.Nullable;

/** Tells a solution that has blown up from one that merely grows. */
final class BlowUp {
    private final Stepper stepper;
    private double usualSize;
    /** What was wrong with the step, if the user allowed an unstable one. */
    @Nullable
    String instability;

    BlowUp(Stepper stepper) {
        this.stepper = stepper;
    }

    void start() {
        usualSize = Vectors.maxAbs(stepper.state());
    }

    /** Whether every step must be looked at: the scheme is unstable, or the solution has no size yet. */
    boolean isWatchful() {
        return usualSize == 0 || instability != null;
    }

    boolean hasGrown() {
        return !(Vectors.maxAbs(stepper.state()) < 1e3 * usualSize);
    }

    /** A stable run may grow as it likes within the doubles; an unstable one has blown up once it has grown by a factor. */
    void requireBounded(double time, double factor) {
        double size = Vectors.maxAbs(stepper.state());
        usualSize = usualSize == 0 && size < 1e150 ? size : usualSize;
        if (!(size < Math.max(1e150, 1e10 * usualSize)) || (instability != null && size > factor * usualSize)) {
            throw at(time);
        }
    }

    Halt at(double time) {
        return new Halt(
                Reason.DIVERGED,
                "The solution blew up by t = " + Names.number(time, 6) + ". "
                        + (instability != null
                                ? instability
                                : "Use a shorter step or another scheme; if that changes nothing, the equation's own solution blows up."));
    }

    void exchange(Archive archive) {
        usualSize = archive.number(usualSize);
        instability = archive.optional(instability);
    }
}
