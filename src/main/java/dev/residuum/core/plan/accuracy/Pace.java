package dev.residuum.core.plan.accuracy;

import dev.residuum.core.kernel.Archive;
import dev.residuum.core.problem.TimeOptions.Scheme;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/** The lengths of a run's steps, by the times from which they hold. */
final class Pace {
    /** Past so many changes, only those of this part or more are kept. */
    private static final int MOST_EXACT = 50_000;

    private static final double COARSE_CHANGE = 0.02;

    private final TreeMap<Double, Double> lengths = new TreeMap<>();
    private double time;

    /** The schemes, likewise. They are told at the end, so no saved state holds them. */
    final NavigableMap<Double, Scheme> schemes = new TreeMap<>();

    void reached(double later) {
        double dt = later - time;
        if (lengths.isEmpty()
                || Math.abs(dt / lengths.lastEntry().getValue() - 1)
                        > (lengths.size() < MOST_EXACT ? 1e-7 : COARSE_CHANGE)) {
            lengths.put(time, dt);
        }
        time = later;
    }

    /** The step at each time, times a factor. A time that rounding leaves just short of a change is past it. */
    DoubleUnaryOperator times(double factor) {
        DoubleUnaryOperator at = when -> Objects.requireNonNullElse(lengths.floorEntry(when), lengths.firstEntry())
                .getValue();
        return when ->
                factor * at.applyAsDouble(when + 1e-3 * Math.min(1, factor) * at.applyAsDouble(when)) * (1 + 1e-7);
    }

    void exchange(Archive archive) {
        time = archive.number(time);
        List<Double> starts = new ArrayList<>(lengths.keySet());
        archive.items(starts, 0.0, archive::number);
        starts.forEach(start -> lengths.put(start, archive.number(lengths.getOrDefault(start, 0.0))));
    }
}
