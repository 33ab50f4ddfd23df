package dev.residuum.core.grid;

import dev.residuum.core.formula.Enclosure;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Margin;
import dev.residuum.core.formula.PointProgram;
import java.util.List;

/** Where a condition on the place holds, probed at points, along lines and over boxes. For one thread. */
public final class Region {
    /** What is known of a box. */
    public enum Verdict {
        WITHIN,
        BEYOND,
        OPEN
    }

    /** A crossing is found to this part of its line. */
    private static final double CLOSE = 1e-12;

    private static final int MOST_PROBES = 100;

    private final Grid grid;
    private final PointProgram evaluator;
    private final Enclosure bounds;
    private final boolean wraps;

    /** That of the point that was last probed. */
    private double margin;

    public Region(Grid grid, Expr condition) {
        this.grid = grid;
        evaluator = new PointProgram(List.of(condition, Margin.of(condition)));
        bounds = new Enclosure(List.of(condition), 0);
        wraps = grid.shape().anyPeriodic();
    }

    public boolean holds(double[] point) {
        double[] place = wraps ? grid.confine(point) : point;
        evaluator.run(place[0], place[1], place[2]);
        margin = Math.abs(evaluator.output(1));
        double value = evaluator.output(0);
        return value != 0 && !Double.isNaN(value);
    }

    /** How far a comparison is from changing at a point, in its own units. */
    double margin(double[] point) {
        holds(point);
        return margin;
    }

    /** The margin, positive where the condition holds and negative elsewhere. */
    double depth(double[] point) {
        return holds(point) ? margin : -margin;
    }

    /** Whether the condition is false only because one of its sides has no value. */
    boolean isUndefinedAt(double[] point) {
        return !holds(point) && Double.isNaN(margin);
    }

    public static double[] between(double[] from, double[] to, double share) {
        return new double[] {
            from[0] + share * (to[0] - from[0]),
            from[1] + share * (to[1] - from[1]),
            from[2] + share * (to[2] - from[2])
        };
    }

    /** The last part of the way from a point within to one beyond at which the condition holds, by the Illinois rule on the margin. */
    double crossing(double[] within, double[] beyond) {
        double[] ends = {0, 1};
        double[] margins = new double[2];
        double[] weights = {1, 1};
        holds(within);
        margins[0] = margin;
        holds(beyond);
        margins[1] = margin;
        for (int probe = 0, last = -1; probe < MOST_PROBES && ends[1] - ends[0] > CLOSE; probe++) {
            double share = weights[0] * margins[0] / (weights[0] * margins[0] + weights[1] * margins[1]);
            double guess = ends[0]
                    + (ends[1] - ends[0]) * (Double.isNaN(share) || (probe > 12 && probe % 4 != 0) ? 0.5 : share);
            guess = Math.max(ends[0] + CLOSE / 4, Math.min(ends[1] - CLOSE / 4, guess));
            int moved = holds(between(within, beyond, guess)) ? 0 : 1;
            weights[1 - moved] *= moved == last && margin != margins[moved] ? 0.5 : 1;
            weights[moved] = 1;
            ends[moved] = guess;
            margins[moved] = margin;
            last = moved;
        }
        return ends[0];
    }

    /** By interval arithmetic, for the box between two corners. It may reach past an end of a periodic axis. */
    public Verdict over(double[] corner, double[] opposite) {
        double[] low = new double[3];
        double[] high = new double[3];
        for (int d = 0; d < 3; d++) {
            low[d] = Math.min(corner[d], opposite[d]);
            high[d] = Math.max(corner[d], opposite[d]);
        }
        return over(low, high, wraps ? 0 : 3);
    }

    private Verdict over(double[] low, double[] high, int d) {
        if (d == 3) {
            for (int each = 0; each < 3; each++) {
                bounds.set(each, low[each], high[each]);
            }
            bounds.run();
            return bounds.low(0) > 0 || bounds.high(0) < 0
                    ? Verdict.WITHIN
                    : bounds.magnitude(0) == 0 ? Verdict.BEYOND : Verdict.OPEN;
        }
        Axis axis = grid.axis(d);
        if (!axis.periodic() || (low[d] >= axis.from() && high[d] <= axis.to())) {
            return over(low, high, d + 1);
        }
        double from = axis.confine(low[d]);
        double to = axis.confine(high[d]);
        boolean split = from > to || high[d] - low[d] >= axis.to() - axis.from();
        Verdict first = over(with(low, d, from), with(high, d, split ? axis.to() : to), d + 1);
        return !split
                        || first
                                == over(
                                        with(low, d, axis.from()),
                                        with(high, d, Math.max(to, from > to ? to : from)),
                                        d + 1)
                ? first
                : Verdict.OPEN;
    }

    public static double[] with(double[] point, int axis, double place) {
        double[] moved = point.clone();
        moved[axis] = place;
        return moved;
    }
}
