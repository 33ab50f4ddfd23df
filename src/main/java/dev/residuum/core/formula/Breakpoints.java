package dev.residuum.core.formula;

import java.util.List;
import java.util.stream.DoubleStream;

/** The values of one variable at which a formula jumps or has a kink, whatever the other variables are. */
final class Breakpoints {
    private static final double FARTHEST = 1e100;
    /** Enough for some thirty of them. */
    private static final int MOST_BISECTIONS = 2000;

    private final Enclosure bounds;
    private final int variable;
    private final DoubleStream.Builder found = DoubleStream.builder();
    private int bisections;

    private Breakpoints(Expr formula, int variable) {
        this.variable = variable;
        bounds = new Enclosure(List.of(formula), variable);
        formula.slots().forEach(slot -> bounds.set(slot, -FARTHEST, FARTHEST));
    }

    /** In rising order, the last double before each; none if they are too many, or move with another variable. */
    static double[] of(Expr formula, int variable) {
        Breakpoints search = new Breakpoints(formula, variable);
        search.bisect(-Double.doubleToLongBits(FARTHEST), 0);
        search.bisect(0, Double.doubleToLongBits(FARTHEST));
        return search.bisections > MOST_BISECTIONS
                ? new double[0]
                : search.found.build().toArray();
    }

    /** The doubles are taken by their rank, so that any is reached in 63 halvings. */
    private void bisect(long from, long to) {
        bounds.set(variable, value(from), value(to));
        bounds.run();
        if (bounds.isSmooth(0) || ++bisections > MOST_BISECTIONS) {
            return;
        }
        if (to - from == 1) {
            found.add(value(from));
        } else {
            bisect(from, from + (to - from) / 2);
            bisect(from + (to - from) / 2, to);
        }
    }

    private static double value(long rank) {
        return Math.copySign(Double.longBitsToDouble(Math.abs(rank)), (double) rank);
    }
}
