package dev.residuum.core.problem;

import dev.residuum.core.formula.Expr;
import java.util.List;
import java.util.function.UnaryOperator;

/** What holds on a part of the boundary; n is the outward normal. */
public sealed interface Condition {
    List<Value> values();

    /** The same condition with each of its formulas changed. */
    default Condition map(UnaryOperator<Expr> change) {
        List<Value> changed = values().stream().map(value -> value.map(change)).toList();
        if (this instanceof Dirichlet) {
            return new Dirichlet(changed.get(0));
        }
        if (this instanceof Neumann) {
            return new Neumann(changed.get(0));
        }
        if (this instanceof Flux) {
            return new Flux(changed.get(0));
        }
        if (this instanceof Robin) {
            return new Robin(changed.get(0), changed.get(1));
        }
        return this instanceof Borrowed borrowed ? new Borrowed(borrowed.lender, changed.get(0)) : this;
    }

    /** u = value. */
    record Dirichlet(Value value) implements Condition {
        @Override
        public List<Value> values() {
            return List.of(value);
        }
    }

    /** ∂u/∂n = derivative. */
    record Neumann(Value derivative) implements Condition {
        @Override
        public List<Value> values() {
            return List.of(derivative);
        }
    }

    /** diffusivity ∂u/∂n = inflow. */
    record Flux(Value inflow) implements Condition {
        @Override
        public List<Value> values() {
            return List.of(inflow);
        }
    }

    /** −diffusivity ∂u/∂n = transfer (u − ambient). */
    record Robin(Value transfer, Value ambient) implements Condition {
        @Override
        public List<Value> values() {
            return List.of(transfer, ambient);
        }
    }

    /**
     * The field has no condition here, because another has two. That one is held at its value, and its equation, with this inflow,
     * takes the place of this field's; for a stream function this is Thom's condition on the vorticity.
     */
    record Borrowed(int lender, Value inflow) implements Condition {
        @Override
        public List<Value> values() {
            return List.of(inflow);
        }
    }

    /**
     * Waves and material leave, with no diffusive flux.
     *
     * @param absorbing whether a layer beyond the side takes up the waves, at any angle
     */
    record Open(boolean absorbing) implements Condition {
        public Open() {
            this(false);
        }

        @Override
        public List<Value> values() {
            return List.of();
        }
    }

    /** Nothing passes, by diffusion and drift together. */
    record Wall() implements Condition {
        @Override
        public List<Value> values() {
            return List.of();
        }
    }
}
