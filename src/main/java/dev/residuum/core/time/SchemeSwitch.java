package dev.residuum.core.time;

import dev.residuum.core.kernel.Archive;
import dev.residuum.core.problem.TimeOptions.Scheme;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses among integrators by what a unit of time costs with each, at the step that accuracy allows the present one. That
 * step may not suit another, so a change is on trial: if it turns out dearer, the run goes back, and thinks less of it until
 * as much again has been spent as so far.
 */
final class SchemeSwitch {
    /** Another scheme must promise this part of the present cost. */
    private static final double WORTHWHILE = 0.7;

    /** The attempts that a scheme on trial has to find its step, and those over which it is then measured. */
    private static final int SETTLING = 3;

    private static final int WINDOW = 6;

    /** A scheme that is left, with the cost of its unit of time and the step that it would have tried. */
    private record Departure(int scheme, double rate, double dt, double promised) {}

    private final List<Integrator> schemes;

    /** By what each one's promise is multiplied, and until how much has been spent. */
    private final double[] doubt;

    private final double[] doubtUntil;

    private int present;
    private @Nullable Departure trial;
    private double spent;
    private int attempts;
    private double windowNanos;
    private double windowTime;
    private double measuredRate = Double.NaN;

    SchemeSwitch(List<Integrator> schemes) {
        this.schemes = schemes;
        doubt = new double[schemes.size()];
        doubtUntil = new double[schemes.size()];
    }

    Integrator present() {
        return schemes.get(present);
    }

    /** Takes note of an attempt, which got so far. */
    void record(double dt, double advance) {
        double nanos = present().nanos(dt);
        spent += nanos;
        if (++attempts > SETTLING) {
            windowNanos += nanos;
            windowTime += advance;
        }
        if (isWindowFull()) {
            measuredRate = windowNanos / windowTime;
            windowNanos = 0;
            windowTime = 0;
        }
    }

    private boolean isWindowFull() {
        return attempts > SETTLING && (attempts - SETTLING) % WINDOW == 0;
    }

    private void distrust(double factor) {
        doubt[present] = factor;
        doubtUntil[present] = 2 * spent;
        trial = null;
    }

    /** Leaves the present scheme for the last, which is always stable. */
    void abandon() {
        if (present < schemes.size() - 1) {
            distrust(Double.POSITIVE_INFINITY);
            Arrays.fill(doubt, 0, schemes.size() - 1, doubt[present]);
            Arrays.fill(
                    doubtUntil,
                    0,
                    schemes.size() - 1,
                    2 * spent + schemes.get(schemes.size() - 1).nanos(0));
            take(schemes.size() - 1);
        }
    }

    /**
     * Changes the scheme if that pays, and returns the step to go on with.
     *
     * @param accurate the step that accuracy allows the present scheme
     * @param longest what the clock allows any
     * @param whole whether a step cannot be cut to a scheme's limit
     */
    double choose(double accurate, double longest, double remaining, boolean whole) {
        double dt = Math.min(accurate, longest);
        Departure left = trial;
        if (left != null && present().suits() && !(whole && dt > present().limit())) {
            if (Double.isNaN(measuredRate)) {
                return accurate;
            }
            trial = null;
            if (measuredRate > left.rate && rate(present, dt, whole) > left.rate / 2) {
                distrust(2 * Math.min(1e6, measuredRate / left.promised));
                take(left.scheme);
                return Math.max(accurate, left.dt);
            }
        }
        double own = rate(present, dt, whole);
        int best = present;
        double least = attempts == 0 && spent == 0 ? own : WORTHWHILE * own;
        for (int other = 0; other < schemes.size(); other++) {
            double promised =
                    rate(other, dt, whole) * doubt(other) + schemes.get(other).entryNanos() / remaining;
            if (other != present && promised < least) {
                best = other;
                least = promised;
            }
        }
        if (best != present) {
            trial = spent == 0 || whole
                    ? null
                    : new Departure(
                            present,
                            Double.isNaN(measuredRate) ? own : Math.max(own, Math.min(measuredRate, 2 * own)),
                            accurate,
                            rate(best, dt, whole));
            take(best);
        }
        return accurate;
    }

    /** Takes a named scheme if it is there and can take a step; else the last. */
    void impose(Scheme name, double dt) {
        int wanted = IntStream.range(0, schemes.size())
                .filter(index -> schemes.get(index).name() == name
                        && dt <= schemes.get(index).limit())
                .findFirst()
                .orElse(schemes.size() - 1);
        if (wanted != present) {
            take(wanted);
        }
    }

    private double doubt(int scheme) {
        return spent < doubtUntil[scheme] ? doubt[scheme] : 1;
    }

    private double rate(int index, double dt, boolean whole) {
        Integrator scheme = schemes.get(index);
        double step = Math.min(dt, scheme.limit());
        return !scheme.suits() || !(step > 0) || (whole && step < dt)
                ? Double.POSITIVE_INFINITY
                : scheme.nanos(step) / step;
    }

    private void take(int scheme) {
        present().reset();
        present = scheme;
        attempts = 0;
        windowNanos = 0;
        windowTime = 0;
        measuredRate = Double.NaN;
    }

    void exchange(Archive archive) {
        archive.vector(doubt);
        archive.vector(doubtUntil);
        present = archive.index(present);
        Departure left = Objects.requireNonNullElse(trial, new Departure(0, 0, 0, 0));
        trial = archive.flag(trial != null)
                ? new Departure(
                        archive.index(left.scheme),
                        archive.number(left.rate),
                        archive.number(left.dt),
                        archive.number(left.promised))
                : null;
        spent = archive.number(spent);
        attempts = archive.index(attempts);
        windowNanos = archive.number(windowNanos);
        windowTime = archive.number(windowTime);
        measuredRate = archive.number(measuredRate);
    }
}
