package dev.residuum.core.formula;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.numbers.gamma.Erf;
import org.apache.commons.numbers.gamma.Erfc;

/** The operators and functions of formulas, each defined on numbers and on rows of numbers. */
public enum Op {
    ADD(2),
    SUBTRACT(2),
    MULTIPLY(2),
    DIVIDE(2),
    NEGATE(1),
    LESS(2),
    LESS_OR_EQUAL(2),
    EQUAL(2),
    AND(2),
    OR(2),
    NOT(1),
    /** Its argument where that is finite, else 0: keeps derivatives finite at kinks. */
    FINITE(1),
    /** Its argument unless that is negative, else NaN: makes a coefficient of the wrong sign show. */
    NOT_NEGATIVE(1),
    /** The mean of its first argument over the interval that has the second as its centre and the third as half its width. */
    MEAN(3),
    /** a b + c, rounded once. */
    FMA(3),
    /** The double whose exponent field is the last bits of the argument. */
    TWO_TO(1),
    /** 2⁵² plus the argument's sign and exponent fields. */
    EXPONENT(1),
    /** The smaller of two numbers of one sign, and zero if they differ in it. */
    MINMOD(2),
    SIN(1),
    COS(1),
    TAN(1),
    ASIN(1),
    ACOS(1),
    ATAN(1),
    ATAN2(2),
    SINH(1),
    COSH(1),
    TANH(1),
    EXP(1),
    LOG(1),
    LOG10(1),
    SQRT(1),
    ABS(1),
    SIGN(1),
    MIN(2),
    MAX(2),
    POW(2),
    HYPOT(2),
    FLOOR(1),
    CEIL(1),
    MOD(2),
    ERF(1),
    ERFC(1),
    IF(3);

    private final int arity;

    Op(int arity) {
        this.arity = arity;
    }

    int arity() {
        return arity;
    }

    /** The functions that a formula can call, by name. */
    static Map<String, Op> functions() {
        Map<String, Op> functions = new LinkedHashMap<>();
        EnumSet.complementOf(EnumSet.of(
                        ADD,
                        SUBTRACT,
                        MULTIPLY,
                        DIVIDE,
                        NEGATE,
                        LESS,
                        LESS_OR_EQUAL,
                        EQUAL,
                        AND,
                        OR,
                        NOT,
                        FINITE,
                        NOT_NEGATIVE,
                        MEAN,
                        FMA,
                        TWO_TO,
                        EXPONENT,
                        MINMOD))
                .forEach(op -> functions.put(Names.of(op), op));
        functions.put("ln", LOG);
        return functions;
    }

    /** Whether the result can jump while the arguments change smoothly. */
    boolean jumps() {
        return switch (this) {
            case LESS, LESS_OR_EQUAL, EQUAL, AND, OR, NOT, SIGN, FLOOR, CEIL, MOD, IF -> true;
            default -> false;
        };
    }

    double apply(double a, double b, double c) {
        return switch (this) {
            case ADD -> a + b;
            case SUBTRACT -> a - b;
            case MULTIPLY -> a * b;
            case DIVIDE -> a / b;
            case NEGATE -> -a;
            case LESS -> a < b ? 1 : 0;
            case LESS_OR_EQUAL -> a <= b ? 1 : 0;
            case EQUAL -> a == b ? 1 : 0;
            case AND -> a != 0 && b != 0 ? 1 : 0;
            case OR -> a != 0 || b != 0 ? 1 : 0;
            case NOT -> a == 0 ? 1 : 0;
            case FINITE -> Double.isFinite(a) ? a : 0;
            case NOT_NEGATIVE -> a < 0 ? Double.NaN : a;
            case MEAN -> throw new IllegalStateException("a mean needs its integrand, and not one value of it");
            case FMA -> Math.fma(a, b, c);
            case TWO_TO -> Double.longBitsToDouble(Double.doubleToRawLongBits(a) << 52);
            case EXPONENT -> 0x1p52 + (double) (Double.doubleToRawLongBits(a) >>> 52);
            case MINMOD -> minmod(a, b);
            case SIN -> Math.sin(a);
            case COS -> Math.cos(a);
            case TAN -> Math.tan(a);
            case ASIN -> Math.asin(a);
            case ACOS -> Math.acos(a);
            case ATAN -> Math.atan(a);
            case ATAN2 -> Math.atan2(a, b);
            case SINH -> Math.sinh(a);
            case COSH -> Math.cosh(a);
            case TANH -> Math.tanh(a);
            case EXP -> Math.exp(a);
            case LOG -> Math.log(a);
            case LOG10 -> Math.log10(a);
            case SQRT -> Math.sqrt(a);
            case ABS -> Math.abs(a);
            case SIGN -> Math.signum(a);
            case MIN -> Math.min(a, b);
            case MAX -> Math.max(a, b);
            case POW -> Math.pow(a, b);
            case HYPOT -> Math.hypot(a, b);
            case FLOOR -> Math.floor(a);
            case CEIL -> Math.ceil(a);
            case MOD -> a - b * Math.floor(a / b);
            case ERF -> Erf.value(a);
            case ERFC -> Erfc.value(a);
            case IF -> Double.isNaN(a) ? a : a != 0 ? b : c;
        };
    }

    /** The common operations have a loop of their own, which the compiler vectorizes. */
    void apply(double[] a, double[] b, double[] c, double[] out, int n) {
        switch (this) {
            case ADD -> {
                for (int i = 0; i < n; i++) {
                    out[i] = a[i] + b[i];
                }
            }
            case SUBTRACT -> {
                for (int i = 0; i < n; i++) {
                    out[i] = a[i] - b[i];
                }
            }
            case MULTIPLY -> {
                for (int i = 0; i < n; i++) {
                    out[i] = a[i] * b[i];
                }
            }
            case DIVIDE -> {
                for (int i = 0; i < n; i++) {
                    out[i] = a[i] / b[i];
                }
            }
            case NEGATE -> {
                for (int i = 0; i < n; i++) {
                    out[i] = -a[i];
                }
            }
            case ABS -> {
                for (int i = 0; i < n; i++) {
                    out[i] = Math.abs(a[i]);
                }
            }
            case SQRT -> {
                for (int i = 0; i < n; i++) {
                    out[i] = Math.sqrt(a[i]);
                }
            }
            case MIN -> {
                for (int i = 0; i < n; i++) {
                    out[i] = Math.min(a[i], b[i]);
                }
            }
            case MAX -> {
                for (int i = 0; i < n; i++) {
                    out[i] = Math.max(a[i], b[i]);
                }
            }
            case NOT_NEGATIVE -> {
                for (int i = 0; i < n; i++) {
                    out[i] = a[i] < 0 ? Double.NaN : a[i];
                }
            }
            case LESS -> {
                for (int i = 0; i < n; i++) {
                    out[i] = a[i] < b[i] ? 1 : 0;
                }
            }
            case LESS_OR_EQUAL -> {
                for (int i = 0; i < n; i++) {
                    out[i] = a[i] <= b[i] ? 1 : 0;
                }
            }
            case AND -> {
                for (int i = 0; i < n; i++) {
                    out[i] = a[i] != 0 && b[i] != 0 ? 1 : 0;
                }
            }
            case OR -> {
                for (int i = 0; i < n; i++) {
                    out[i] = a[i] != 0 || b[i] != 0 ? 1 : 0;
                }
            }
            case FINITE -> {
                for (int i = 0; i < n; i++) {
                    out[i] = Double.isFinite(a[i]) ? a[i] : 0;
                }
            }
            case IF -> {
                for (int i = 0; i < n; i++) {
                    out[i] = Double.isNaN(a[i]) ? a[i] : a[i] != 0 ? b[i] : c[i];
                }
            }
            case FMA -> {
                for (int i = 0; i < n; i++) {
                    out[i] = Math.fma(a[i], b[i], c[i]);
                }
            }
            case EQUAL -> {
                for (int i = 0; i < n; i++) {
                    out[i] = a[i] == b[i] ? 1 : 0;
                }
            }
            case MINMOD -> {
                for (int i = 0; i < n; i++) {
                    out[i] = minmod(a[i], b[i]);
                }
            }
            case EXP -> {
                for (int i = 0; i < n; i++) {
                    out[i] = Math.exp(a[i]);
                }
            }
            default -> {
                for (int i = 0; i < n; i++) {
                    out[i] = apply(a[i], b[i], c[i]);
                }
            }
        }
    }

    /** Positive doubles are ordered as their bits are, and the bits of negative ones are negative. */
    private static double minmod(double a, double b) {
        long first = Double.doubleToRawLongBits(a);
        long sign = first & Long.MIN_VALUE;
        return Double.longBitsToDouble(
                Math.max(0, Math.min(first ^ sign, Double.doubleToRawLongBits(b) ^ sign)) ^ sign);
    }
}
