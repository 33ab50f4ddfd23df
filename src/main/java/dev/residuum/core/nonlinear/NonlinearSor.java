package dev.residuum.core.nonlinear;

import dev.residuum.core.linear.Matrix;
import org.jspecify.annotations.Nullable;
import dev.residuum.core.linear.relaxation.OptimalOmega;
import dev.residuum.core.linear.relaxation.Sor;
import dev.residuum.core.kernel.Vectors;
/** One SOR sweep on the linearized equations in each step. */
public final class NonlinearSor extends NonlinearMethod {
    private final boolean coloured;
    private final boolean chosenHere;
    private double omega;

    /** Without an omega, it is the best for the first linearization, and is lowered if the residual grows. */
    public NonlinearSor(@Nullable Double omega, boolean coloured) {
        this.omega = omega == null ? Double.NaN : omega;
        this.chosenHere = omega == null;
        this.coloured = coloured;
    }

    @Override void advance(Iterate iterate) {
        Matrix matrix = iterate.forSweeps();
        if (Double.isNaN(omega)) { omega = OptimalOmega.sor(matrix); }
        double before = iterate.norm;
        Vectors.clear(iterate.step);
        new Sor(matrix, omega, coloured).forward(iterate.r, iterate.step);
        if (chosenHere && omega > 1.01 && iterate.attempt(1) > 3 * before) {
            iterate.attempt(0);
            omega = 1 + 0.8 * (omega - 1);
        } else { iterate.take(1); }
    }

    @Override int patience() { return 2000; }
}
