package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.TimeOptions.Scheme;
import java.util.Arrays;

/** Centered differences from the mean of a node's neighbours (Lax, 1954). */
record LaxFriedrichs(ConservationLaw law) implements LawScheme {
    @Override
    public void step(double time, double dt) {
        Vectors.copy(law.next, law.state());
        law.transport.faces.forEach(
                across -> law.transport.subtract(across, Scheme.LAX, time, law.state(), dt, law.next));
        // The averaging leaves the finest mode no room for more diffusion, so that acts on the averaged state.
        law.discretization().impose(law.next, time + dt, 0);
        Vectors.copy(law.stage, law.next);
        law.addOthers(time, law.stage, dt, law.next);
    }

    @Override
    public double fastestRate(double time, double[] courant, double spreading) {
        return spreading + courant.length * Arrays.stream(courant).max().orElseThrow();
    }
}
