package dev.residuum.core.time.parabolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.discretization.VectorAssembly;
import dev.residuum.core.time.FieldStepper;
import dev.residuum.core.time.Rates;
import java.util.Set;

/** Explicit convection with its second Taylor term, which is streamline diffusion with τ = Δt / 2, and Crank–Nicolson for the rest. */
public final class TaylorGalerkin extends FieldStepper {
    private final Rates convection;
    private final VectorAssembly explicit;
    private final ImplicitSteps rest;
    private final double[] forcing;

    public TaylorGalerkin(Discretization discretization, StageSolvers solvers) {
        super(discretization);
        convection = new Rates(discretization, discretization.terms(Set.of(Role.CONVECTION)), false);
        explicit =
                discretization.terms(Set.of(Role.CONVECTION, Role.STREAMLINE)).vector();
        rest = new ImplicitSteps(
                discretization,
                any -> any.terms(Set.of(Role.STORAGE, Role.DIFFUSION, Role.REACTION, Role.SOURCE, Role.INFLOW)),
                solvers);
        forcing = new double[u.length];
    }

    /** The product of convection and diffusion is only of first order. */
    @Override
    public int order() {
        return 1;
    }

    /** A Courant number of 1 in 1D, and 1 / √3 with the consistent mass of elements. */
    @Override
    public double limit(double time) {
        double courant = 1
                / Math.sqrt(discretization.grid().dimensions()
                        * (discretization.options().elements() ? 3.0 : 1.0))
                / discretization.options().degree();
        return courant / convection.bounds(State.at(time, 0, u)).fastest();
    }

    @Override
    public boolean limitVaries() {
        return !convection.isConstant();
    }

    @Override
    public void step(double time, double dt) {
        explicit.residual(State.at(time + dt / 2, 0, u).withStep(dt), forcing);
        rest.crankNicolson(u, time, dt, forcing);
    }

    @Override
    public boolean keepsSetUps() {
        return true;
    }

    @Override
    public void dropSetUps() {
        rest.solver.dropSetUps();
    }
}
