package dev.residuum.core.equation;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Side;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A few places of a grid with the fields as they start there, at which the signs of coefficients are read. */
record Samples(Grid grid, List<Expr> starts, double parameter) {
    private static final double[][] PARTS = {
        {0.51, 0.47, 0.53}, {0.13, 0.83, 0.29}, {0.87, 0.19, 0.71}, {0.29, 0.31, 0.11}, {0.73, 0.77, 0.89}
    };

    static int count() {
        return PARTS.length;
    }

    /** An expression at the start. On a side, the place is moved onto it. */
    double at(Expr expr, int sample, @Nullable Side side) {
        return at(expr, sample, side, 0);
    }

    /** A disturbance moves every field and slope away from the start, where a coefficient may vanish. */
    double at(Expr expr, int sample, @Nullable Side side, double disturbance) {
        double[] place = new double[3];
        for (int d = 0; d < grid.dimensions(); d++) {
            Axis axis = grid.axis(d);
            place[d] = axis.from()
                    + (axis.to() - axis.from())
                            * (side != null && side.axis() == d ? (1 + side.outward()) / 2.0 : PARTS[sample][d]);
        }
        return expr.substitute(slot -> {
                    if (!Slots.isField(slot)) {
                        return Expr.constant(
                                slot < 3
                                        ? place[slot]
                                        : slot == Slots.PARAMETER
                                                ? parameter
                                                : slot == Slots.TIME ? disturbance : slot >= Slots.normal(0) ? 0.6 : 0);
                    }
                    Expr start = Slots.field(slot) < starts.size() && !Slots.isRate(slot)
                            ? starts.get(Slots.field(slot))
                            : Expr.ZERO;
                    double value = (Slots.isSlope(slot) ? start.derivative(Slots.axis(slot)) : start).at(place);
                    return Expr.constant(value + disturbance * (1 + Math.abs(value)) / (1 + slot % 7));
                })
                .value();
    }

    /** The values at the start, and then in two disturbed states. */
    DoubleStream all(Expr expr, @Nullable Side side) {
        return DoubleStream.of(0, 0.37, 0.83)
                .flatMap(disturbance ->
                        IntStream.range(0, count()).mapToDouble(sample -> at(expr, sample, side, disturbance)));
    }

    /** The sign of the first value that has one; 0 if none has. */
    int sign(Expr expr) {
        return (int) Math.signum(all(expr, null)
                .filter(value -> value != 0 && Double.isFinite(value))
                .findFirst()
                .orElse(0));
    }

    /** The constant that one expression is times another; NaN if there is none. */
    double ratio(Expr expr, Expr other, Side side) {
        if (expr.equals(other) || expr.equals(other.negate()) || expr.negate().equals(other)) {
            return expr.equals(other) ? 1 : -1;
        }
        if (expr.mayJump()
                || other.mayJump()
                || !Arrays.equals(expr.slots().toArray(), other.slots().toArray())) {
            return Double.NaN;
        }
        DoubleSummaryStatistics ratios =
                all(expr.over(other), side).filter(Double::isFinite).summaryStatistics();
        return ratios.getCount() > 0 && ratios.getMax() - ratios.getMin() <= 1e-14 * Math.abs(ratios.getMax())
                ? ratios.getMax()
                : Double.NaN;
    }
}
