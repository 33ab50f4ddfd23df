package dev.residuum.core.time;

import dev.residuum.core.discretization.Diagnosis;
import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.State;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.problem.Observer;
import java.util.List;

/** A stepper whose state is a vector of a discretization's fields. */
public abstract class FieldStepper implements Stepper {
    protected final Discretization discretization;
    /** The released name of {@link #discretization}. */
    protected final Discretization whole;

    protected double[] u;

    protected FieldStepper(Discretization discretization) {
        this.discretization = discretization;
        whole = discretization;
        u = discretization.initial(0);
    }

    /**
     * The order of a one-step scheme that depends on nothing but the state, so that its error can be estimated by taking a
     * step twice; 0 for a scheme whose step comes from its limit.
     */
    public int order() {
        return 0;
    }

    /** Whether the scheme takes back the diffusion that {@code auto} convection adds. */
    public boolean limitsConvection() {
        return false;
    }

    @Override
    public void jump(double before, double after) {
        discretization.impose(u, after, 0);
    }

    public Discretization discretization() {
        return discretization;
    }

    @Override
    public double[] state() {
        return u;
    }

    @Override
    public double value(int field, int node) {
        return discretization.domain().outside().get(node)
                ? Double.NaN
                : u[field * discretization.shape().nodes() + node];
    }

    @Override
    public List<Observer.Output> outputs() {
        return discretization.outputs(u);
    }

    @Override
    public Domain domain() {
        return discretization.domain();
    }

    @Override
    public long unknowns() {
        return (long) discretization.size() - discretization.fixed().cardinality();
    }

    @Override
    public List<String> judge(double time) {
        return new Diagnosis(discretization).judge(State.at(time, 0, u));
    }

    @Override
    public List<Double> integrals() {
        return discretization.integrals(u);
    }
}
