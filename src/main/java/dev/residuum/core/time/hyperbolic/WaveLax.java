package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.grid.StateFormula;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.time.Rates;
import java.util.List;
import java.util.Set;

/**
 * Lax's scheme for the first-order system in p = ∂u/∂t and q = ∇u: each is replaced by the mean of its neighbours and
 * moved by centered differences. The same step for u keeps q equal to its centered gradient, so q is not stored.
 */
public final class WaveLax extends Wave {
    private final List<Faces> faces;
    private final StateFormula speedSquared;
    private final Rates forcing;
    private final double[][] work;

    public WaveLax(Discretization discretization, Equation.Wave equation) {
        super(discretization, equation);
        faces = Faces.of(discretization.cells(0), () -> acceleration.mass(State.at(0, 0, u)));
        speedSquared = new StateFormula(
                discretization.grid(), equation.field().diffusivity().get(0).expr(), -1);
        forcing = new Rates(discretization, discretization.terms(Set.of(Role.SOURCE, Role.INFLOW)), true);
        work = new double[5][u.length];
    }

    /** In more than one dimension, each axis gets only its share of the averaging. */
    @Override
    public double limit(double time) {
        speedSquared.evaluate(time, 0, u, work[0]);
        return Math.min(
                super.limit(time),
                faces.stream().mapToDouble(across -> across.smallest).min().orElseThrow()
                        / Math.sqrt(faces.size() * Vectors.maxAbs(work[0])));
    }

    @Override
    public void step(double time, double dt) {
        double[] p = companion;
        double[] nextU = work[0];
        double[] nextP = work[1];
        double[] stress = work[2];
        double[] flux = work[3];
        Vectors.copy(nextU, u);
        discretization.impose(nextU, time + dt, 0);
        discretization.fixed().stream().forEach(at -> p[at] = (nextU[at] - u[at]) / dt);
        Vectors.combine(nextU, 1, u, dt, p);
        Vectors.copy(nextP, p);
        speedSquared.evaluate(time, 0, u, work[4]);
        for (Faces across : faces) {

            across.forEach((node, before, after, i) -> stress[node] =
                    work[4][node] * (u[after] - u[before]) / (across.spacing[i] + across.spacing[across.previous(i)]));
            across.forEach((node, before, after, i) ->
                    flux[node] = across.averaging[i] / faces.size() * (p[after] - p[node]) / across.spacing[i]
                            + dt * (stress[node] + stress[after]) / 2);
            across.addDivergence(1, flux, nextP);
            across.forEach((node, before, after, i) ->
                    flux[node] = across.averaging[i] / faces.size() * (u[after] - u[node]) / across.spacing[i]);
            // A side's own condition sets the slope there, so its nodes are not averaged toward the inside.
            across.forEach((node, before, after, i) -> stress[node] = nextU[node]);
            across.addDivergence(1, flux, nextU);
            across.forEach((node, before, after, i) ->
                    nextU[node] = before == node || after == node ? stress[node] : nextU[node]);
        }
        forcing.evaluate(State.at(time, 0, u), 0, dt, 1, nextP);
        OpenSides open = open(time);
        open.damp(nextP, dt, 0, open.read(p));
        discretization.impose(nextU, time + dt, 0);
        Vectors.copy(u, nextU);
        Vectors.copy(p, nextP);
    }
}
