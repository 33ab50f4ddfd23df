package dev.residuum.core.time;

import dev.residuum.core.problem.TimeOptions;
import java.util.HashSet;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.DoubleStream;

/** The times that steps land on: the snapshots and, if steps are chosen, the jumps of the formulas and the times of tables. */
final class Landings {
    /** Jumps closer together than this part of the run are one, and so are a table's time and another landing. */
    private static final double APART = 1e-12;

    private static final double KNOTS_APART = 1e-9;

    private final NavigableSet<Double> targets;
    private final Set<Double> jumps = new HashSet<>();
    private final double apart;

    Landings(TimeOptions options, TimeFeatures features) {
        targets = new TreeSet<>(options.snapshots());
        apart = APART * options.end();
        (options.step() == null ? features.jumps() : DoubleStream.empty())
                .sorted()
                .forEach(jump -> {
                    Double known = targets.ceiling(jump - apart);
                    double landing = known != null && known < jump + apart ? known : jump < apart ? 0 : jump;
                    targets.add(landing);
                    jumps.add(landing);
                });
        (options.step() == null ? features.knots() : DoubleStream.empty()).forEach(knot -> {
            if (knot > KNOTS_APART * options.end()
                    && targets.subSet(knot - KNOTS_APART * options.end(), knot + KNOTS_APART * options.end())
                            .isEmpty()) {
                targets.add(knot);
            }
        });
    }

    /** Those after a time; at the start, all. */
    NavigableSet<Double> after(double time, boolean started) {
        return started ? targets.tailSet(time, false) : targets;
    }

    double before(double target) {
        return Objects.requireNonNullElse(targets.lower(target), 0.0);
    }

    /** The instant just past a landing at which a formula jumps, or else the landing itself. */
    double pastJump(double target) {
        Double next = targets.higher(target);
        return jumps.contains(target) && next != null && target + apart < next ? target + apart : target;
    }
}
