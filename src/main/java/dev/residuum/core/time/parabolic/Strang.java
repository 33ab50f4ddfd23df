package dev.residuum.core.time.parabolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.time.FieldStepper;
import dev.residuum.core.time.Rates;
import java.util.Set;

/** Strang's splitting: half a step of convection and source by third-order Runge–Kutta, TR-BDF2 for the rest, and the other half. */
public final class Strang extends FieldStepper {
    private final Rates rates;
    private final ImplicitSteps diffusion;
    private final double[] first;
    private final double[] second;

    public Strang(Discretization whole, StageSolvers solvers) {
        super(whole);
        rates = new Rates(whole, whole.terms(Set.of(Role.CONVECTION, Role.SOURCE)), true);
        diffusion = new ImplicitSteps(whole, Set.of(Role.STORAGE, Role.DIFFUSION, Role.REACTION, Role.INFLOW), solvers);
        first = new double[u.length];
        second = new double[u.length];
    }

    @Override
    public int order() {
        return 2;
    }

    /** The Runge–Kutta method is stable within a half disc of radius √3. */
    @Override
    public double limit(double time) {
        return 2 * Math.sqrt(3) / rates.bounds(State.at(time, 0, u)).fastest();
    }

    @Override
    public boolean limitVaries() {
        return !rates.isConstant();
    }

    @Override
    public void step(double time, double length) {
        transport(time, length / 2);
        diffusion.trBdf2(u, time, length);
        transport(time + length / 2, length / 2);
    }

    /** Shu and Osher's three stages. */
    private void transport(double time, double length) {
        rates.evaluate(State.at(time, 0, u), 1, length, 0, first);
        rates.evaluate(State.at(time + length, 0, first), 1, length, 0, second);
        Vectors.combine(first, 0.75, u, 0.25, second);
        rates.evaluate(State.at(time + length / 2, 0, first), 1, length, 0, second);
        Vectors.add(second, -1, u);
        Vectors.add(u, 2.0 / 3, second);
    }
}
