package dev.residuum.core.nonlinear;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Reason;
import org.jspecify.annotations.Nullable;

/** Linearized implicit Euler steps, (V / Δt + J) δ = r, whose length grows as the residual falls until they are Newton's. */
public final class PseudoTransient extends NonlinearMethod {
    private final LinearMethod inner;
    private double length;

    /** Without a first step, it is thirty times the time that diffusion takes to cross a cell. */
    public PseudoTransient(LinearMethod inner, @Nullable Double firstStep) {
        this.inner = inner;
        length = firstStep == null ? Double.NaN : firstStep;
    }

    @Override
    void advance(Iterate iterate) {
        Matrix jacobian = iterate.system.jacobian(iterate.u);
        double[] volumes = iterate.system.volumes();
        if (Double.isNaN(length)) {
            double[] diagonal = jacobian.diagonal();
            Vectors.clear(diagonal, jacobian.fixed());
            length = Vectors.norm(diagonal) > 0 ? 30 * Vectors.norm(volumes) / Vectors.norm(diagonal) : 1;
        }
        double before = iterate.norm;
        double[] inertia = new double[volumes.length];
        for (int tries = 0; tries < 25; tries++) {
            Vectors.scale(inertia, 1 / length, volumes);
            iterate.solve(inner, jacobian.plusDiagonal(inertia), true);
            double after = iterate.attempt(1);
            if (after < 2 * before) {
                iterate.accept();
                length *= after <= before ? Math.min(1e3, 1.5 * before / after) : before / after;
                return;
            }
            iterate.attempt(0);
            length /= 4;
        }
        throw new Halt(Reason.STAGNATED, "even the shortest pseudo time step raises the residual");
    }

    @Override
    int patience() {
        return 50;
    }
}
