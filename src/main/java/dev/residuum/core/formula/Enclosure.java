package dev.residuum.core.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Bounds on expressions while each variable ranges over an interval, by Moore's interval arithmetic. They hold to rounding,
 * and close in on the true range as the intervals shrink. For one thread.
 */
public final class Enclosure {
    private static final double INFINITY = Double.POSITIVE_INFINITY;

    private record Step(Expr expr, int a, int b, int c, boolean watched) {}

    private final List<Step> steps = new ArrayList<>();
    private final Map<Expr, Integer> registerOf = new HashMap<>();
    private final int[] outputs;
    private final int[] registerOfSlot;
    private final double[] low;
    private final double[] high;
    /** For each register: 0 if it is smooth in the watched variable, 1 if it may have a kink, 2 if it may jump. */
    private final int[] roughness;

    /** Jumps and kinks are reported for one watched variable. */
    public Enclosure(List<Expr> expressions, int watched) {
        outputs = expressions.stream().mapToInt(expr -> compile(expr, watched)).toArray();
        registerOfSlot = new int
                [1 + steps.stream().mapToInt(step -> step.expr.slot).max().orElse(-1)];
        Arrays.setAll(registerOfSlot, slot -> registerOf.getOrDefault(Expr.variable(slot), -1));
        low = steps.stream().mapToDouble(step -> step.expr.value).toArray();
        high = low.clone();
        roughness = new int[low.length];
    }

    private int compile(Expr expr, int watched) {
        Integer known = registerOf.get(expr);
        if (known != null) {
            return known;
        }
        int[] from = new int[3];
        for (int i = 0; i < 3 && !expr.arguments.isEmpty(); i++) {
            from[i] = i < expr.arguments.size() ? compile(expr.arguments.get(i), watched) : from[0];
        }
        steps.add(new Step(expr, from[0], from[1], from[2], expr.uses(watched)));
        registerOf.put(expr, steps.size() - 1);
        return steps.size() - 1;
    }

    /** The operations of one {@link #run}. */
    public int cost() {
        return steps.size();
    }

    public void set(int slot, double from, double to) {
        if (slot < registerOfSlot.length && registerOfSlot[slot] >= 0) {
            put(registerOfSlot[slot], from, to);
        }
    }

    public double low(int output) {
        return low[outputs[output]];
    }

    public double high(int output) {
        return high[outputs[output]];
    }

    public double magnitude(int output) {
        return Math.max(-low(output), high(output));
    }

    public boolean mayJump(int output) {
        return roughness[outputs[output]] == 2;
    }

    public boolean isSmooth(int output) {
        return roughness[outputs[output]] == 0;
    }

    public void run() {
        for (int r = 0; r < low.length; r++) {
            Step step = steps.get(r);
            Op op = step.expr.op;
            if (step.expr.arguments.isEmpty()) {
                continue;
            }
            roughness[r] = 0;
            if (step.expr.table instanceof Curve curve) {
                Curve.Bounds bounds = curve.over(low[step.a], high[step.a]);
                put(r, bounds.low(), bounds.high());
                roughness[r] = step.watched && low[r] < high[r] ? Math.max(roughness[step.a], bounds.roughness()) : 0;
            } else if (op == null || op == Op.MEAN) {
                put(r, -INFINITY, INFINITY);
            } else if (low[step.a] == high[step.a] && low[step.b] == high[step.b] && low[step.c] == high[step.c]) {
                double value = op.apply(low[step.a], low[step.b], low[step.c]);
                put(r, value, value);
            } else {
                roughness[r] = Math.max(roughness[step.a], Math.max(roughness[step.b], roughness[step.c]));
                bound(r, op, step);
                roughness[r] = step.watched && low[r] < high[r] ? roughness[r] : 0;
            }
        }
    }

    /** The interval between two numbers in either order; what is undefined could be anything. */
    private void put(int r, double p, double q) {
        boolean undefined = Double.isNaN(p) || Double.isNaN(q);
        low[r] = undefined ? -INFINITY : p < q ? p : q;
        high[r] = undefined ? INFINITY : p < q ? q : p;
    }

    private void roughen(int r, boolean when, int level) {
        roughness[r] = Math.max(roughness[r], when ? level : 0);
    }

    private void bound(int r, Op op, Step step) {
        double a0 = low[step.a];
        double a1 = high[step.a];
        double b0 = low[step.b];
        double b1 = high[step.b];
        switch (op) {
            case ADD -> put(r, a0 + b0, a1 + b1);
            case SUBTRACT -> put(r, a0 - b1, a1 - b0);
            case MULTIPLY -> {
                if (step.a == step.b) {
                    put(r, nearest(a0, a1) * nearest(a0, a1), Math.max(a0 * a0, a1 * a1));
                } else {
                    product(r, a0, a1, b0, b1);
                }
            }
            case DIVIDE -> {
                if (b0 < 0 && b1 > 0) {
                    put(r, -INFINITY, INFINITY);
                } else {
                    product(r, a0, a1, b1 == 0 ? -INFINITY : 1 / b1, b0 == 0 ? INFINITY : 1 / b0);
                }
            }
            case LESS -> truth(r, a1 < b0, a0 >= b1);
            case LESS_OR_EQUAL -> truth(r, a1 <= b0, a0 > b1);
            case EQUAL -> truth(r, false, a1 < b0 || b1 < a0);
            case AND -> truth(r, isTrue(step.a) && isTrue(step.b), isFalse(step.a) || isFalse(step.b));
            case OR -> truth(r, isTrue(step.a) || isTrue(step.b), isFalse(step.a) && isFalse(step.b));
            case NOT -> truth(r, isFalse(step.a), isTrue(step.a));
            case IF -> branch(r, step);
            case FINITE, NOT_NEGATIVE -> put(r, a0, a1);
            case SIN, COS -> wave(r, op, a0, a1);
            case TAN -> {
                boolean pole = !(Math.floor(a0 / Math.PI + 0.5) == Math.floor(a1 / Math.PI + 0.5));
                put(r, pole ? Double.NaN : Math.tan(a0), Math.tan(a1));
            }
            case ABS, COSH -> {
                put(r, op.apply(nearest(a0, a1), 0, 0), op.apply(Math.max(-a0, a1), 0, 0));
                roughen(r, op == Op.ABS && a0 < 0 && a1 >= 0, 1);
            }
            case HYPOT -> {
                put(r, Math.hypot(nearest(a0, a1), nearest(b0, b1)), Math.hypot(Math.max(-a0, a1), Math.max(-b0, b1)));
                roughen(r, low[r] == 0, 1);
            }
            case MIN, MAX -> {
                put(r, op.apply(a0, b0, 0), op.apply(a1, b1, 0));
                roughen(r, a0 < b1 && b0 <= a1, 1);
            }
            case SQRT, LOG, LOG10 -> put(r, op.apply(Math.max(0, a0), 0, 0), op.apply(a1, 0, 0));
            case ASIN, ACOS -> put(r, op.apply(Math.max(-1, a0), 0, 0), op.apply(Math.min(1, a1), 0, 0));
            case POW -> power(r, a0, a1, b0, b1);
            case ATAN2 -> {
                boolean acrossCut = a0 <= 0 && a1 >= 0 && b0 <= 0;
                if (acrossCut) {
                    put(r, -Math.PI, Math.PI);
                } else {
                    hull(r, Math.atan2(a0, b0), Math.atan2(a0, b1), Math.atan2(a1, b0), Math.atan2(a1, b1));
                }
                roughen(r, acrossCut, 2);
            }
            case MOD -> {
                boolean onePeriod = b0 == b1 && Math.floor(a0 / b0) == Math.floor(a1 / b0);
                put(
                        r,
                        onePeriod ? op.apply(a0, b0, 0) : Math.min(0, b0),
                        onePeriod ? op.apply(a1, b0, 0) : Math.max(0, b1));
                roughen(r, !onePeriod, 2);
            }
            // The rest are monotone.
            default -> {
                put(r, op.apply(a0, 0, 0), op.apply(a1, 0, 0));
                roughen(r, op.jumps(), 2);
            }
        }
    }

    /** The least magnitude in an interval. */
    private static double nearest(double from, double to) {
        return from > 0 ? from : to < 0 ? -to : 0;
    }

    private boolean isTrue(int r) {
        return low[r] > 0 || high[r] < 0;
    }

    private boolean isFalse(int r) {
        return low[r] == 0 && high[r] == 0;
    }

    private void truth(int r, boolean always, boolean never) {
        put(r, always ? 1 : 0, never ? 0 : 1);
        roughness[r] = 2;
    }

    private void branch(int r, Step step) {
        int first = isFalse(step.a) ? step.c : step.b;
        int second = isTrue(step.a) ? step.b : step.c;
        hull(r, low[first], high[first], low[second], high[second]);
        roughness[r] = first != second && steps.get(step.a).watched ? 2 : Math.max(roughness[first], roughness[second]);
    }

    private void hull(int r, double p, double q, double s, double t) {
        put(r, Math.min(Math.min(p, q), Math.min(s, t)), Math.max(Math.max(p, q), Math.max(s, t)));
    }

    private void product(int r, double a0, double a1, double b0, double b1) {
        hull(r, times(a0, b0), times(a0, b1), times(a1, b0), times(a1, b1));
    }

    /** An infinite bound is never reached, so zero times it is zero. */
    private static double times(double a, double b) {
        return a == 0 || b == 0 ? 0 : a * b;
    }

    private void wave(int r, Op op, double from, double to) {
        double crest = op == Op.SIN ? Math.PI / 2 : 0;
        double first = op.apply(from, 0, 0);
        double last = op.apply(to, 0, 0);
        put(
                r,
                passes(from, to, crest + Math.PI) ? -1 : Math.min(first, last),
                passes(from, to, crest) ? 1 : Math.max(first, last));
    }

    private static boolean passes(double from, double to, double phase) {
        return Math.floor((to - phase) / (2 * Math.PI)) >= Math.ceil((from - phase) / (2 * Math.PI));
    }

    /** A power is monotone in each argument on either side of a zero base, and a negative base has only whole exponents. */
    private void power(int r, double a0, double a1, double b0, double b1) {
        boolean whole = b0 == b1 && b0 == Math.rint(b0);
        if (!whole || a0 >= 0 || a1 < 0) {
            double base = whole ? a0 : Math.max(0, a0);
            hull(r, Math.pow(base, b0), Math.pow(base, b1), Math.pow(a1, b0), Math.pow(a1, b1));
        } else {
            hull(r, Math.pow(a0, b0), Math.pow(a1, b0), Math.pow(0.0, b0), Math.pow(-0.0, b0));
        }
    }
}
