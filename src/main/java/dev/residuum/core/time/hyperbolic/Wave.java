package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.NodeValues;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.time.FieldStepper;
import dev.residuum.core.time.Rates;
import java.util.DoubleSummaryStatistics;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the schemes for ∂²u/∂t² + damping ∂u/∂t = ∇·(speed² ∇u) + source share. */
public abstract class Wave extends FieldStepper {
    /** The phase, in radians, that an oscillation which the source drives may lose in a whole run. */
    private static final double PHASE_ERROR = 0.01;

    final Equation.Wave equation;
    /** The right side, which here is an acceleration. */
    final Rates acceleration;
    /** The initial rate, which a scheme turns into its second vector. */
    double[] companion;

    private final @Nullable Rates source;
    private @Nullable OpenSides open;

    Wave(Discretization discretization, Equation.Wave equation) {
        super(discretization);
        this.equation = equation;
        acceleration = new Rates(discretization, discretization.terms(Role.steady()), true);
        source = equation.field().source().usesUnknowns()
                ? new Rates(discretization, discretization.terms(Set.of(Role.SOURCE)), false)
                : null;
        companion = NodeValues.sample(discretization.cells(0), equation.initialRate(), 0, discretization.fixed());
    }

    @Override
    public double limit(double time) {
        return 2 / Math.sqrt(acceleration.bounds(State.at(time, 0, u)).fastest());
    }

    @Override
    public boolean limitVaries() {
        return !acceleration.isConstant();
    }

    /**
     * A source that names u makes even the longest waves oscillate, at ω² = |∂source/∂u|, and a stable step need not follow that.
     * Leapfrog's phase is off by (ω Δt)² / 24 of itself. Nor may a step be so long that strong damping overshoots.
     */
    @Override
    public double accurateStep(double time, double duration) {
        double decay = equation.damping().expr().isZero()
                ? Double.POSITIVE_INFINITY
                : Math.min(duration / 100, 0.5 / Vectors.maxAbs(damping(time)));
        if (source == null) {
            return decay;
        }
        DoubleSummaryStatistics rates = source.reactionRates(State.at(time, 0, u));
        double omega = Math.sqrt(Math.max(rates.getMax(), -rates.getMin()));
        return Math.min(decay, Math.sqrt(24 * PHASE_ERROR / (omega * duration)) / omega);
    }

    private double[] damping(double time) {
        return NodeValues.sample(discretization.cells(0), equation.damping(), time, discretization.fixed());
    }

    OpenSides open(double time) {
        if (open == null
                || equation.speed().expr().uses(Slots.TIME)
                || equation.damping().expr().uses(Slots.TIME)) {
            open = new OpenSides(
                    discretization.domain(),
                    equation.field(),
                    equation.speed().map(equation.field().capacity().expr()::times),
                    acceleration.mass(State.at(time, 0, u)),
                    time);
            open = equation.damping().expr().isZero() ? open : new OpenSides(open, damping(time));
        }
        return open;
    }

    @Override
    public void exchange(Archive archive) {
        archive.vector(u);
        archive.vector(companion);
        acceleration.exchange(archive, State.at(0, 0, u));
    }
}
