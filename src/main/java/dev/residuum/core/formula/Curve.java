package dev.residuum.core.formula;

import java.util.stream.IntStream;

/**
 * A piecewise linear function of one argument, which keeps its end values beyond its ends. A knot that is given twice is a jump.
 *
 * @param slope whether it stands for the function's derivative
 */
public record Curve(String name, double[] knots, double[] values, boolean slope) implements Table {
    /** A curve with its argument. */
    public record Call(Curve curve, Expr argument) {}

    public Curve(String name, double[] knots, double[] values) {
        this(name, knots, values, false);
    }

    /** How many knots are at or before a place. */
    private int rank(double place) {
        // Most tables are evenly spaced, so the first guess is usually right.
        int guess = 1 + (int) ((place - knots[0]) / (knots[knots.length - 1] - knots[0]) * (knots.length - 1));
        if (guess > 0 && guess < knots.length && knots[guess - 1] <= place && place < knots[guess]) {
            return guess;
        }
        int low = 0;
        for (int high = knots.length; low < high; ) {
            int middle = (low + high) >>> 1;
            if (knots[middle] <= place) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    @Override
    public double at(double x, double y, double z) {
        return Double.isNaN(x) ? x : on(rank(x), x);
    }

    /** On the piece that ends at a knot. */
    private double on(int piece, double x) {
        if (piece == 0 || piece == knots.length) {
            return slope ? 0 : values[Math.max(0, piece - 1)];
        }
        double rise = knots[piece] == knots[piece - 1]
                ? 0
                : (values[piece] - values[piece - 1]) / (knots[piece] - knots[piece - 1]);
        return slope ? rise : values[piece - 1] + rise * (x - knots[piece - 1]);
    }

    @Override
    public Table reciprocal() {
        throw new UnsupportedOperationException("a curve is a formula, and has no harmonic form");
    }

    Expr derivativeAt(Expr argument) {
        return slope ? Expr.ZERO : Expr.of(new Curve(name, knots, values, true), argument);
    }

    boolean jumps() {
        return slope || IntStream.range(1, knots.length).anyMatch(k -> knots[k] == knots[k - 1]);
    }

    /** The least and the greatest value over an interval, and 0, 1 or 2 as it is smooth there, has a kink, or jumps. */
    record Bounds(double low, double high, int roughness) {}

    Bounds over(double from, double to) {
        int first = rank(from);
        int last = rank(to);
        double low = Math.min(on(first, from), on(last, to));
        double high = Math.max(on(first, from), on(last, to));
        boolean jump = slope;
        for (int k = first; k < last; k++) {
            double value = slope ? on(k, from) : values[k];
            low = Math.min(low, value);
            high = Math.max(high, value);
            jump |= k > first && knots[k] == knots[k - 1];
        }
        return new Bounds(low, high, first == last ? 0 : jump ? 2 : 1);
    }
}
