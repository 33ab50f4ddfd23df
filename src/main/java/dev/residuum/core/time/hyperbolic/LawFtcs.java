package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.grid.StateFormula;
import dev.residuum.core.problem.TimeOptions.Scheme;
import java.util.Arrays;

/** Forward in time and centered in space. Only diffusion makes it stable: Δt ≤ 2k / speed². */
record LawFtcs(ConservationLaw law) implements LawScheme {
    @Override
    public void step(double time, double dt) {
        new LawEuler(law, Scheme.FTCS).step(time, dt);
    }

    @Override
    public double fastestRate(double time, double[] courant, double spreading) {
        return Math.max(
                spreading,
                law.transport.faces.stream()
                        .filter(across -> courant[across.axis] != 0)
                        .mapToDouble(across -> Math.pow(courant[across.axis] * across.smallest, 2)
                                / (2 * leastDiffusivity(across, time)))
                        .sum());
    }

    private double leastDiffusivity(Faces across, double time) {
        Discretization discretization = law.discretization();
        new StateFormula(
                        discretization.grid(),
                        discretization
                                .fields()
                                .get(0)
                                .diffusivity()
                                .get(across.axis)
                                .expr(),
                        across.axis)
                .evaluate(time, 0, law.state(), law.rate);
        return Math.max(0, Arrays.stream(law.rate).min().orElseThrow());
    }
}
