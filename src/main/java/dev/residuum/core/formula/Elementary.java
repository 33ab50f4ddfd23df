package dev.residuum.core.formula;

import static dev.residuum.core.formula.Expr.call;
import static dev.residuum.core.formula.Expr.constant;

import com.sun.management.HotSpotDiagnosticMXBean;
import dev.residuum.core.kernel.LoopCompiler;
import java.lang.management.ManagementFactory;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/**
 * Rewrites the common functions as arithmetic, which fused loops do several times as fast as the scalar library. Each
 * reduces its argument as Cody and Waite do and sums a series, and is right to a few units in the last place. The JVM's own
 * vector functions would change their last bits when they are optimized, in the middle of a run.
 */
public final class Elementary {
    /** Adding this rounds to a whole number, and leaves that in the last bits. */
    private static final double ROUNDER = 0x1.8p52;

    private static final double BIAS = 1023;

    /** What ln 2 and π have beyond their doubles. */
    private static final double LN2_REST = 2.3190468138462996e-17;

    private static final double PI_REST = 1.2246467991473532e-16;

    /** The arguments between which e^x is a normal double, but for the last half binade. */
    private static final double LEAST_EXPONENT = -708;

    private static final double GREATEST_EXPONENT = 709.4;

    private static final int HIGHEST_POWER = 16;

    private static final boolean PAYS = LoopCompiler.LANES > 0
            && Boolean.parseBoolean(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .getVMOption("UseFMA")
                    .getValue());

    private final IntPredicate varying;
    private final Map<Expr, Expr> done = new HashMap<>();

    /** Only functions of the varying variables are rewritten. */
    public Elementary(IntPredicate varying) {
        this.varying = varying;
    }

    public Expr expand(Expr expr) {
        if (!PAYS || expr.op == null || expr.op == Op.MEAN || !expr.usesAny(varying)) {
            return expr;
        }
        Expr known = done.get(expr);
        if (known != null) {
            return known;
        }
        Expr[] arguments = expr.arguments.stream().map(this::expand).toArray(Expr[]::new);
        Expr x = arguments[0];
        Expr expanded = switch (expr.op) {
            case EXP -> exp(x);
            case LOG -> log(x);
            case SIN -> sine(x, 0);
            case COS -> sine(x, 0.5);
            case TANH -> tanh(x);
            case DIVIDE ->
                arguments[1].isConstant() && Double.isFinite(1 / arguments[1].value())
                        ? x.times(1 / arguments[1].value())
                        : x.over(arguments[1]);
            case POW -> power(x, arguments[1]);
            default -> call(expr.op, arguments);
        };
        done.put(expr, expanded);
        return expanded;
    }

    private static Expr fma(Expr a, double b, Expr c) {
        return call(Op.FMA, a, constant(b), c);
    }

    /** Σ coefficient(k) xᵏ for k below a count, by Horner's rule. */
    private static Expr series(Expr x, int count, IntToDoubleFunction coefficient) {
        Expr sum = constant(coefficient.applyAsDouble(count - 1));
        for (int k = count - 2; k >= 0; k--) {
            sum = call(Op.FMA, sum, x, constant(coefficient.applyAsDouble(k)));
        }
        return sum;
    }

    private static double factorial(int n) {
        return n < 2 ? 1 : n * factorial(n - 1);
    }

    /** e^x as scale (1 + rest), where the scale is a power of two. */
    private record Exponential(Expr scale, Expr rest) {
        static Exponential of(Expr x) {
            Expr rounded = fma(x, 1 / Math.log(2), constant(ROUNDER + BIAS));
            Expr k = rounded.minus(constant(ROUNDER + BIAS));
            Expr r = fma(k, -LN2_REST, fma(k, -Math.log(2), x));
            return new Exponential(call(Op.TWO_TO, rounded), r.times(series(r, 12, n -> 1 / factorial(n + 1))));
        }
    }

    private static Expr exp(Expr x) {
        Exponential e = Exponential.of(x);
        return x.ifBelow(
                constant(LEAST_EXPONENT),
                Expr.ZERO,
                constant(GREATEST_EXPONENT)
                        .ifBelow(x, constant(Double.POSITIVE_INFINITY), call(Op.FMA, e.rest, e.scale, e.scale)));
    }

    /** (e^2x − 1) / (e^2x + 1), which is ±1 to rounding past ±20. */
    private static Expr tanh(Expr x) {
        Exponential e = Exponential.of(call(Op.MAX, call(Op.MIN, x.plus(x), constant(40)), constant(-40)));
        Expr less = call(Op.FMA, e.rest, e.scale, e.scale.minus(Expr.ONE));
        return less.over(less.plus(constant(2)));
    }

    /** k ln 2 + 2 artanh((m − 1) / (m + 1)), for x = 2ᵏ m with m near 1. A subnormal x counts as zero. */
    private static Expr log(Expr x) {
        Expr k = call(Op.EXPONENT, x.times(Math.sqrt(0.5))).minus(constant(0x1p52 + BIAS - 1));
        Expr m =
                x.times(0.25).times(call(Op.TWO_TO, constant(ROUNDER + BIAS + 2).minus(k)));
        Expr s = m.minus(Expr.ONE).over(m.plus(Expr.ONE));
        Expr value = fma(k, Math.log(2), s.times(series(s.times(s), 10, n -> 2.0 / (2 * n + 1))));
        Expr small = x.ifBelow(Expr.ZERO, constant(Double.NaN), constant(Double.NEGATIVE_INFINITY));
        return x.ifBelow(
                constant(8 * Double.MIN_NORMAL), small, x.ifBelow(constant(Double.POSITIVE_INFINITY), value, x));
    }

    /** sin(x + π shift), as ±sin r for the r within a quarter turn of zero. */
    private static Expr sine(Expr x, double shift) {
        Expr k = fma(x, 1 / Math.PI, constant(shift)).plus(constant(ROUNDER)).minus(constant(ROUNDER));
        Expr turns = k.minus(constant(shift));
        Expr r = fma(turns, -PI_REST, fma(turns, -Math.PI, x));
        Expr odd = call(Op.ABS, fma(fma(k, 0.5, constant(ROUNDER)).minus(constant(ROUNDER)), -2, k));
        return fma(odd, -2, Expr.ONE)
                .times(r)
                .times(series(r.times(r), 11, n -> (n % 2 == 0 ? 1 : -1) / factorial(2 * n + 1)));
    }

    /** Whole and half powers are products. Another positive one is e^(b ln x), whose error grows with that exponent. */
    private static Expr power(Expr x, Expr exponent) {
        double b = exponent.isConstant() ? exponent.value() : Double.NaN;
        if (Math.abs(b) <= HIGHEST_POWER && 2 * b == Math.rint(2 * b)) {
            Expr product = b == Math.rint(b) ? Expr.ONE : call(Op.SQRT, x);
            Expr square = x;
            for (int rest = (int) Math.abs(b); rest > 0; rest /= 2, square = square.times(square)) {
                product = rest % 2 == 1 ? product.times(square) : product;
            }
            return b < 0 ? Expr.ONE.over(product) : product;
        }
        return Double.isFinite(b) && b != Math.rint(b) ? exp(log(x).times(b)) : call(Op.POW, x, exponent);
    }
}
