package dev.residuum.core.time.parabolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.problem.TimeOptions.Scheme;
import dev.residuum.core.time.FieldStepper;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Backward Euler, Crank–Nicolson and TR-BDF2 on the whole equation. */
public final class Implicit extends FieldStepper {
    private static final double INSTANT = 1e-13;

    private final Scheme scheme;
    private final ImplicitSteps steps;

    public Implicit(Discretization discretization, Scheme scheme, StageSolvers solvers) {
        super(discretization);
        this.scheme = scheme;
        steps = new ImplicitSteps(discretization, any -> any.terms(Role.equation()), solvers);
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

    /** A backward Euler step too short to move the other fields solves the equations that have no rate. */
    @Override
    public void start(double duration) {
        int[] algebraic = IntStream.range(0, discretization.fields().size())
                .filter(f -> !discretization.hasRate(f))
                .toArray();
        if (algebraic.length == 0) {
            return;
        }
        double[] settled = u.clone();
        steps.backwardEuler(settled, 0, INSTANT * duration);
        int nodes = discretization.shape().nodes();
        Arrays.stream(algebraic).forEach(f -> System.arraycopy(settled, f * nodes, u, f * nodes, nodes));
    }
}
