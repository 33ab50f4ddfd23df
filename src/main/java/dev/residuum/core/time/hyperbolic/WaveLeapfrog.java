package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.State;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.time.Padding;
import org.jspecify.annotations.Nullable;

/** u⁺ = u + ρ (u − u⁻) + Δt (Δt + Δt⁻) / 2 · acceleration, where ρ is the ratio of this step to the last. */
public final class WaveLeapfrog extends Wave {
    private final boolean moves;
    private final WaveLayers absorbing;
    private double previousDt;

    public WaveLeapfrog(Discretization discretization, Equation.Wave equation) {
        this(discretization, equation, null);
    }

    /** On a grid that has the layers of a padding. */
    public WaveLeapfrog(Discretization discretization, Equation.Wave equation, @Nullable Padding padding) {
        super(discretization, equation);
        absorbing = new WaveLayers(padding, discretization, equation.speed(), acceleration);
        moves = discretization.boundaryMoves();
    }

    @Override
    public void step(double time, double dt) {
        State state = State.at(time, 0, u);
        OpenSides open = open(time);
        if (previousDt == 0) {
            for (int m = 0; m < open.nodes.length; m++) {
                companion[open.nodes[m]] *= 1 + dt / 2 * open.damping[m];
            }
            acceleration.evaluate(state, 1, dt * dt / 2, -dt, companion);
            previousDt = dt;
        }
        double ratio = dt / previousDt;
        double[] before = open.read(companion);
        acceleration.evaluate(state, 1 + ratio, dt * (dt + previousDt) / 2, -ratio, companion);
        absorbing.add(state, dt, dt * (dt + previousDt) / 2, companion);
        open.damp(companion, dt / 2, 1, before);
        if (moves) {
            discretization.impose(companion, time + dt, 0);
        }
        previousDt = dt;
        double[] newest = companion;
        companion = u;
        u = newest;
    }

    @Override
    public boolean leap(double time, double dt, int steps) {
        if (moves || !absorbing.layers.isEmpty() || !acceleration.repeats() || open(time).nodes.length > 0) {
            return false;
        }
        acceleration.repeat(State.at(time, 0, u), 2, dt * dt, -1, companion, steps);
        return true;
    }

    /** The next step takes the new acceleration for half of the last step too, so the difference is made up beforehand. */
    @Override
    public void jump(double before, double after) {
        double weight = previousDt * previousDt / 2;
        double[] old = new double[u.length];
        acceleration.evaluate(State.at(before, 0, u), 0, weight, 0, old);
        super.jump(before, after);
        acceleration.evaluate(State.at(after, 0, u), 0, weight, -1, old);
        Vectors.clear(old, discretization.fixed());
        Vectors.add(companion, 1, old);
    }

    @Override
    public void exchange(Archive archive) {
        super.exchange(archive);
        previousDt = archive.number(previousDt);
        absorbing.layers.forEach(layer -> layer.exchange(archive));
    }
}
