package dev.residuum.core.time.laws;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.problem.TimeOptions;

/** The waves from a face, between a slowest speed below zero and a fastest above it, and the numerical fluxes that follow. */
record RiemannFan(Expr slowest, Expr fastest) {
    /** Rusanov's flux is that of a symmetric fan. */
    static RiemannFan of(TimeOptions.NumericalFlux kind, Expr least, Expr greatest) {
        Expr ahead = greatest.greater(Reconstruction.TINY);
        Expr behind = least.lesser(Reconstruction.TINY.negate());
        Expr widest = ahead.greater(behind.negate());
        return kind == TimeOptions.NumericalFlux.RUSANOV
                ? new RiemannFan(widest.negate(), widest)
                : new RiemannFan(behind, ahead);
    }

    private Expr inverseWidth() {
        return Expr.ONE.over(fastest.minus(slowest));
    }

    /** The flux of Harten, Lax and van Leer (1983), given the jump of what is stored. */
    Expr hll(Reconstruction.Pair flux, Expr jump) {
        Expr fromLeft = fastest.times(inverseWidth());
        Expr fromRight = slowest.times(inverseWidth());
        return fromLeft.times(flux.left())
                .minus(fromRight.times(flux.right()))
                .plus(fastest.times(slowest).times(inverseWidth()).times(jump));
    }

    /**
     * HLL damps a wave of speed λ by the chord of |λ| across the fan. Taking 2 κ (λ − slowest)(fastest − λ) off that leaves
     * exactly |λ| at one more speed, so that a contact at that speed stays sharp, as in HLLEM (Einfeldt and others, 1991). This is κ.
     */
    Expr antidiffusion(Expr speed) {
        return inverseWidth()
                .times(speed.ifBelow(Expr.ZERO, fastest, slowest.negate())
                        .over(speed.ifBelow(Expr.ZERO, fastest.minus(speed), speed.minus(slowest))));
    }

    /** The greatest κ that damps no speed by less than |λ|, for waves whose speeds are not known (Castro and Fernández-Nieto, 2012). */
    Expr safeAntidiffusion() {
        return fastest.lesser(slowest.negate()).times(inverseWidth()).times(inverseWidth());
    }
}
