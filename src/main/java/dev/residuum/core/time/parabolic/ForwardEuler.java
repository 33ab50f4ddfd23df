package dev.residuum.core.time.parabolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.time.Enthalpy;
import dev.residuum.core.time.FieldStepper;
import dev.residuum.core.time.Rates;

/** FTCS: u⁺ = u + Δt ∂u/∂t. */
public final class ForwardEuler extends FieldStepper {
    private final Rates rates;
    private final Enthalpy enthalpy;
    private final boolean moves;
    private double[] next;

    public ForwardEuler(Discretization discretization) {
        super(discretization);
        rates = new Rates(discretization, discretization.terms(Role.steady()), true);
        enthalpy = new Enthalpy(discretization, true);
        moves = discretization.boundaryMoves();
        next = new double[u.length];
    }

    @Override
    public double limit(double time) {
        Rates.Bounds bounds = rates.bounds(State.at(time, 0, u));
        return 1 / Math.max(bounds.fastest() / 2, bounds.convective());
    }

    @Override
    public boolean limitVaries() {
        return !rates.isConstant();
    }

    @Override
    public int fewestSteps() {
        return 100;
    }

    /** Past half the limit, the finest modes change sign at each step. */
    @Override
    public double safety() {
        return 0.5;
    }

    @Override
    public void step(double time, double dt) {
        State state = State.at(time, 0, u);
        if (enthalpy.isLinear()) {
            rates.evaluate(state, 1, dt, 0, next);
        } else {
            double[] heat = new double[u.length];
            rates.evaluate(state, 0, dt, 0, next);
            Vectors.multiply(heat, next, rates.mass(state));
            enthalpy.store(state, heat, next);
            Vectors.add(next, 1, u);
        }
        if (moves) {
            discretization.impose(next, time + dt, 0);
        }
        double[] old = u;
        u = next;
        next = old;
    }

    @Override
    public boolean leap(double time, double dt, int steps) {
        if (moves || !rates.repeats()) {
            return false;
        }
        rates.repeat(State.at(time, 0, u), 1, dt, 0, next, steps);
        return true;
    }

    @Override
    public void exchange(Archive archive) {
        super.exchange(archive);
        rates.exchange(archive, State.at(0, 0, u));
    }
}
