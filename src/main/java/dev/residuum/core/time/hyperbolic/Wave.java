package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.NodeValues;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.time.FieldStepper;
import dev.residuum.core.time.Rates;
import org.jspecify.annotations.Nullable;

/** What the schemes for ∂²u/∂t² = ∇·(speed² ∇u) + source share. */
public abstract class Wave extends FieldStepper {
    final Equation.Wave equation;
    /** The right side, which here is an acceleration. */
    final Rates acceleration;
    /** The initial rate, which a scheme turns into its second vector. */
    double[] companion;

    private @Nullable OpenSides open;

    Wave(Discretization whole, Equation.Wave equation) {
        super(whole);
        this.equation = equation;
        acceleration = new Rates(whole, whole.terms(Role.steady()), true);
        companion = NodeValues.sample(whole.domain(), equation.initialRate(), 0, whole.fixed());
    }

    @Override
    public double limit(double time) {
        return 2 / Math.sqrt(acceleration.bounds(State.at(time, 0, u)).fastest());
    }

    @Override
    public boolean limitVaries() {
        return !acceleration.isConstant();
    }

    OpenSides open(double time) {
        if (open == null || equation.speed().expr().uses(Slots.TIME)) {
            open = new OpenSides(
                    whole.domain(), equation.field(), equation.speed(), acceleration.mass(State.at(time, 0, u)), time);
        }
        return open;
    }
}
