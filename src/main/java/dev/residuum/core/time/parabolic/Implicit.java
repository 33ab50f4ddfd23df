package dev.residuum.core.time.parabolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.problem.TimeOptions.Scheme;
import dev.residuum.core.time.FieldStepper;

/** Backward Euler, Crank–Nicolson and TR-BDF2 on the whole equation. */
public final class Implicit extends FieldStepper {

    private final Scheme scheme;
    private final ImplicitSteps steps;

    public Implicit(Discretization discretization, Scheme scheme, StageSolvers solvers) {
        super(discretization);
        this.scheme = scheme;
        steps = ImplicitSteps.whole(discretization, solvers, 2);
    }

    @Override
    public int order() {
        return scheme == Scheme.BACKWARD_EULER ? 1 : 2;
    }

    @Override
    public double limit(double time) {
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public boolean limitVaries() {
        return false;
    }

    @Override
    public void step(double time, double dt) {
        switch (scheme) {
            case BACKWARD_EULER -> steps.backwardEuler(u, time, dt);
            case CRANK_NICOLSON -> steps.crankNicolson(u, time, dt, ImplicitSteps.UNFORCED);
            default -> steps.trBdf2(u, time, dt, ImplicitSteps.UNFORCED);
        }
    }

    /** The fields without a rate are worked out. */
    @Override
    public void start(double duration) {
        steps.settle(u, duration);
    }

    @Override
    public boolean limitsConvection() {
        return true;
    }

    @Override
    public boolean keepsSetUps() {
        return true;
    }

    @Override
    public void dropSetUps() {
        steps.solver.dropSetUps();
    }
}
