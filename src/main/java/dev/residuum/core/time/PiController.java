package dev.residuum.core.time;

import dev.residuum.core.kernel.Archive;

/** Chooses the next step from the errors of the last two, by the PI.4.2 rule (Gustafsson, 1991; Söderlind, 2003). */
final class PiController {
    /** Steps aim at this part of the tolerance, since their errors add up, and are refused only past the whole of it. */
    static final double AIM = 0.2;

    private static final double MOST_GROWTH = 5;
    private static final double MOST_SHRINKAGE = 1.0 / 16;

    /** A scheme with a set-up keeps its step within these factors of the best one, and then goes a little beyond that. */
    private static final double KEPT_FROM = 0.75;

    private static final double KEPT_TO = 1.3;
    private static final double OVERSHOOT = 1.25;

    /** The length that would just meet the aim. */
    double best;

    private double previousRatio = Double.NaN;
    private double previousDt;
    private boolean rejected;

    PiController(double firstDt) {
        best = firstDt;
    }

    /** The length to try next. */
    double wanted(boolean steady) {
        if (!steady || previousDt == 0 || rejected) {
            return best;
        }
        return best >= KEPT_FROM * previousDt && best <= KEPT_TO * previousDt
                ? previousDt
                : best > previousDt ? OVERSHOOT * best : best;
    }

    /** Takes note of a step whose error was within the tolerance. */
    void accept(double dt, double ratio, boolean steady) {
        double surplus = AIM / ratio;
        boolean settled = !steady && surplus < 8 && AIM / previousRatio < 8;
        double factor =
                settled ? Math.pow(surplus, 0.6 / 3) * Math.pow(previousRatio / AIM, 0.2 / 3) : Math.cbrt(surplus);
        // A step that something else has cut short says little against a longer one.
        best = Math.min(dt * factor, rejected ? dt : Math.max(best, MOST_GROWTH * dt));
        previousRatio = ratio;
        previousDt = dt;
        rejected = false;
    }

    void reject(double dt, double ratio) {
        best = dt * (Double.isFinite(ratio) ? Math.max(MOST_SHRINKAGE, Math.cbrt(AIM / ratio)) : 0.25);
        previousRatio = Double.NaN;
        rejected = true;
    }

    /** Another scheme goes on, with a length to try first. */
    void restart(double dt) {
        best = dt;
        previousRatio = Double.NaN;
        previousDt = 0;
    }

    void exchange(Archive archive) {
        best = archive.number(best);
        previousRatio = archive.number(previousRatio);
        previousDt = archive.number(previousDt);
        rejected = archive.flag(rejected);
    }
}
