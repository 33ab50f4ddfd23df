package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.TimeOptions.Scheme;

/** A forward Euler step with a numerical flux: the upwind scheme, and Godunov's. */
record LawEuler(ConservationLaw law, Scheme flux) implements LawScheme {
    @Override
    public void step(double time, double dt) {
        step(time, dt, law.state(), law.next);
    }

    void step(double time, double dt, double[] from, double[] to) {
        if (!law.fuses(FusedGodunov.Result.STEP, time, dt, from, to)) {
            Vectors.copy(to, from);
            law.transport.faces.forEach(across -> law.transport.subtract(across, flux, time, from, dt, to));
            law.addOthers(time, from, dt, to);
        }
        law.discretization().impose(to, time + dt, 0);
    }
}
