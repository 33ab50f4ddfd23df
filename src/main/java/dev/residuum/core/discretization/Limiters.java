package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.problem.TimeOptions;

/** The slope limiters, as expressions of the slopes on a node's two sides. Each is zero where those differ in sign. */
public final class Limiters {
    private Limiters() {}

    /** Half of the limited slope, which is what a face takes. */
    public static Expr half(TimeOptions.Limiter limiter, Expr behind, Expr ahead) {
        Expr least = minmod(behind, ahead);
        return switch (limiter) {
            case MINMOD -> least.times(0.5);
            case VAN_LEER -> Expr.ZERO.ifBelow(least.abs(), behind.times(ahead.over(behind.plus(ahead))), Expr.ZERO);
            case MC -> monotonizedCentral(behind, ahead);
            case SUPERBEE -> minmod(least, behind.plus(ahead).minus(least).times(0.5));
        };
    }

    /** Both slopes are turned so that the one ahead is positive, which the two sides of a face share. m + |m| is twice the positive part of m. */
    private static Expr monotonizedCentral(Expr behind, Expr ahead) {
        Expr sign = ahead.ifBelow(Expr.ZERO, Expr.constant(-1), Expr.ONE);
        Expr turned = behind.times(sign);
        Expr least = turned.lesser(ahead.abs()).lesser(turned.plus(ahead.abs()).times(0.25));
        return least.plus(least.abs()).times(sign.times(0.5));
    }

    /** The slope of third order on the way from upstream to a face. */
    static Expr thirdOrder(Expr upstream, Expr own) {
        return upstream.plus(own).plus(own).times(1.0 / 3);
    }

    /** Koren's limiter (1993), which keeps to that slope wherever it makes no new extremum. */
    static Expr koren(Expr upstream, Expr own) {
        return minmod(minmod(upstream, own).times(2), thirdOrder(upstream, own));
    }

    private static Expr minmod(Expr a, Expr b) {
        return Expr.call(Op.MINMOD, a, b);
    }
}
