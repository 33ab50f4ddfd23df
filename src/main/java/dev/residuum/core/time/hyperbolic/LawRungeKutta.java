package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.TimeOptions.Scheme;

/** Three Euler steps of half the length, averaged with the start: second order, and as free of new extrema as each. */
record LawRungeKutta(ConservationLaw law, Scheme flux) implements LawScheme {
    @Override
    public void step(double time, double dt) {
        LawEuler euler = new LawEuler(law, flux);
        euler.step(time, dt / 2, law.state(), law.next);
        euler.step(time + dt / 2, dt / 2, law.next, law.stage);
        if (law.fuses(FusedGodunov.Result.AVERAGE, time + dt, dt / 2, law.stage, law.next)) {
            return;
        }
        euler.step(time + dt, dt / 2, law.stage, law.next);
        Vectors.add(law.next, -1, law.state());
        Vectors.combine(law.next, 2.0 / 3, law.next, 1, law.state());
    }
}
