package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.TimeOptions.Scheme;
import java.util.Arrays;

/** Centered in time and space. A Lax–Wendroff step starts it, and starts it again when the step changes. */
record LawLeapfrog(ConservationLaw law) implements LawScheme {
    @Override
    public void step(double time, double dt) {
        if (dt == law.previousDt) {
            leap(time, dt);
        } else {
            new LaxWendroff(law).step(time, dt);
        }
    }

    /** Damping terms at the middle level would feed the false mode, so they act on the mean of the outer two. */
    private void leap(double time, double dt) {
        double[] u = law.state();
        double[] next = law.next;
        double[] stage = law.stage;
        double[] rate = law.rate;
        double[] older = law.older;

        Vectors.copy(next, older);
        law.transport.faces.forEach(across -> law.transport.subtract(across, Scheme.LEAPFROG, time, u, 2 * dt, next));
        Vectors.copy(stage, next);
        law.addOthers(time, older, 2 * dt, stage);
        Vectors.combine(stage, 0.5, stage, 0.5, older);
        law.discretization().impose(stage, time, 0);
        law.addOthers(time, stage, 2 * dt, next);
        // For the same reason a node on an open side steps from the middle level, upwind.
        for (Faces across :
                law.transport.faces.stream().filter(each -> !each.periodic).toList()) {
            Vectors.copy(rate, u);
            law.transport.faces.forEach(each -> law.transport.subtract(each, Scheme.UPWIND, time, u, dt, rate));
            law.transport.faces.forEach(each -> law.transport.subtractAtSides(each, time, u, dt, rate));
            law.addOthers(time, u, dt, rate);
            across.forEach((node, before, after, i) -> next[node] =
                    (before == node || after == node) && !law.transport.isWall(across, node) ? rate[node] : next[node]);
        }
    }

    @Override
    public double fastestRate(double time, double[] courant, double spreading) {
        return 2 * spreading + Arrays.stream(courant).sum();
    }
}
