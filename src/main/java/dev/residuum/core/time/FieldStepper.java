package dev.residuum.core.time;

import dev.residuum.core.discretization.Diagnosis;
import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.State;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.problem.Observer;
import java.util.List;

/** A stepper whose state is a vector of a discretization's fields. */
public abstract class FieldStepper implements Stepper {
    protected final Discretization whole;
    protected double[] u;

    protected FieldStepper(Discretization whole) {
        this.whole = whole;
        u = whole.initial(0);
    }

    /**
     * The order of a one-step scheme that depends on nothing but the state, so that its error can be estimated by taking a
     * step twice; 0 for a scheme whose step comes from its limit.
     */
    public int order() {
        return 0;
    }

    @Override
    public void jump(double before, double after) {
        whole.impose(u, after, 0);
    }

    public Discretization discretization() {
        return whole;
    }

    @Override
    public double[] state() {
        return u;
    }

    @Override
    public double value(int field, int node) {
        return whole.domain().outside().get(node)
                ? Double.NaN
                : u[field * whole.shape().nodes() + node];
    }

    @Override
    public List<Observer.Output> outputs() {
        return whole.outputs(u);
    }

    @Override
    public Domain domain() {
        return whole.domain();
    }

    @Override
    public long unknowns() {
        return (long) whole.size() - whole.fixed().cardinality();
    }

    @Override
    public List<String> judge(double time) {
        return new Diagnosis(whole).judge(State.at(time, 0, u));
    }
}
