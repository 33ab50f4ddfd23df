package dev.residuum.core.nonlinear;

import dev.residuum.core.linear.LinearMethod;

/** Picard's method: A(u) u⁺ = b(u), with the coefficients of the last iterate. */
public final class Picard extends NonlinearMethod {
    private final LinearMethod inner;
    private final double relaxation;

    public Picard(LinearMethod inner, double relaxation) {
        this.inner = inner;
        this.relaxation = relaxation;
    }

    @Override
    void advance(Iterate iterate) {
        iterate.solve(inner, iterate.system.frozen(iterate.u), false);
        iterate.take(relaxation);
    }

    @Override
    int patience() {
        return (int) (20 / Math.min(1, relaxation));
    }
}
