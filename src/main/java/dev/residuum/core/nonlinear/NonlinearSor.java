package dev.residuum.core.nonlinear;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.relaxation.OptimalOmega;
import dev.residuum.core.linear.relaxation.Sor;
import org.jspecify.annotations.Nullable;

/** One SOR sweep on the linearized equations in each step. */
public final class NonlinearSor extends NonlinearMethod {
    private final boolean coloured;
    private final @Nullable Double given;
    private double best = Double.NaN;
    private int sweeps;

    /** Without an omega, it rises from 1 to the best for the first linearization: bold early sweeps outrun the coefficients. */
    public NonlinearSor(@Nullable Double omega, boolean coloured) {
        this.given = omega;
        this.coloured = coloured;
    }

    @Override
    void advance(Iterate iterate) {
        if (given == null && Double.isNaN(best)) {
            best = OptimalOmega.sor(iterate.system.frozen(iterate.u));
        }
        double omega = given != null ? given : Math.min(best, 2 - 10.0 / (10 + sweeps++));
        Vectors.clear(iterate.step);
        new Sor(iterate.forSweeps(true), omega, coloured).forward(iterate.r, iterate.step);
        iterate.take(1);
    }

    @Override
    int patience() {
        return 2000;
    }
}
