package dev.residuum.core.nonlinear;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Judge;
import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Reason;
import org.jspecify.annotations.Nullable;

/** Linearized implicit Euler steps, (V / Δt + J) δ = r, whose length grows as the residual falls until they are Newton's. */
public final class PseudoTransient extends NonlinearMethod {
    private final LinearMethod inner;
    private double dt;
    private double[] masses = {};

    /** Without a first step, it is thirty times the time that diffusion takes to cross a cell. */
    public PseudoTransient(LinearMethod inner, @Nullable Double firstStep) {
        this.inner = inner;
        dt = firstStep == null ? Double.NaN : firstStep;
    }

    @Override
    void advance(Iterate iterate) {
        Matrix jacobian = iterate.jacobian();
        if (masses.length == 0) {
            weigh(iterate);
        }
        double[] inertia = new double[masses.length];
        for (int tries = 0; tries < 25; tries++) {
            Vectors.scale(inertia, 1 / dt, masses);
            iterate.solve(inner, jacobian.plusDiagonal(inertia), true);
            iterate.linearized(jacobian);
            double before = iterate.norm;
            double after = iterate.attempt(1);
            if (after <= 2 * before || (iterate.atRounding && after < Double.POSITIVE_INFINITY)) {
                iterate.accept();
                dt *= after <= before || iterate.atRounding
                        ? Math.min(1e3, after == 0 ? 1e3 : 1.5 * before / after)
                        : before / after;
                return;
            }
            iterate.attempt(0);
            dt /= 4;
        }
        throw new Halt(Reason.STAGNATED, "even the shortest pseudo time step raises the residual");
    }

    /** Without a given step, each field gets the capacity that suits its own diffusion, whatever its units. */
    private void weigh(Iterate iterate) {
        masses = iterate.system.volumes();
        if (!Double.isNaN(dt)) {
            return;
        }
        dt = 30;
        Judge judge = iterate.judge();
        double[] diagonal = iterate.jacobian().diagonal();
        Vectors.clear(diagonal, iterate.jacobian().fixed());
        int nodes = masses.length / judge.fields();
        for (int f = 0; f < judge.fields(); f++) {
            double capacity = judge.norm(diagonal, f) / judge.norm(masses, f);
            for (int i = f * nodes; capacity > 0 && Double.isFinite(capacity) && i < (f + 1) * nodes; i++) {
                masses[i] *= capacity;
            }
        }
    }

    @Override
    int patience() {
        return 50;
    }
}
