package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.TimeOptions.Scheme;
import java.util.Arrays;

/** Richtmyer's two-step form of the scheme of Lax and Wendroff (1960). */
record LaxWendroff(ConservationLaw law) implements LawScheme {
    @Override
    public void step(double time, double dt) {
        double[] u = law.state();
        double[] next = law.next;
        double[] stage = law.stage;
        double[] rate = law.rate;

        Vectors.clear(stage);
        law.addOthers(time, u, 1, stage);
        law.transport.faces.forEach(across -> law.transport.subtract(across, Scheme.FTCS, time, u, 1, stage));
        Vectors.clear(stage, law.discretization().fixed());
        Vectors.copy(next, u);
        for (Faces across : law.transport.faces) {
            Vectors.copy(rate, stage);
            law.transport.subtract(across, Scheme.FTCS, time, u, -1, rate);
            // A held node has no rate of its own, and lends the face its neighbour's.
            across.forEach((node, before, after, i) -> {
                if (law.discretization().fixed().get(node) && (before == node || after == node)) {
                    rate[node] = rate[before == node ? after : before];
                }
            });
            law.transport.subtractLaxWendroff(across, time, dt, u, rate, next);
        }
        Vectors.combine(stage, 1, u, dt / 2, stage);
        law.discretization().impose(stage, time + dt / 2, 0);
        law.addOthers(time + dt / 2, stage, dt, next);
    }

    @Override
    public double fastestRate(double time, double[] courant, double spreading) {
        return spreading
                + Math.pow(Arrays.stream(courant).map(c -> Math.pow(c, 2.0 / 3)).sum(), 1.5);
    }
}
