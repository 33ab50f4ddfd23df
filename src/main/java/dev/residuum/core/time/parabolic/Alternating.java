package dev.residuum.core.time.parabolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.direct.Lines;
import dev.residuum.core.time.FieldStepper;
import dev.residuum.core.time.Rates;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * ADI and LOD. ADI solves Π (I + Δt A(d) / 2) Δu = Δt ∂u/∂t, which is Peaceman–Rachford in 2D and Douglas in 3D. LOD takes
 * a Crank–Nicolson step along each axis in turn.
 */
public final class Alternating extends FieldStepper {
    private final List<Direction> directions;
    private final @Nullable Rates all;
    private final boolean linear;
    private final int[] fixed;
    private final double[] boundaryChange;
    private final double[] change;
    private final double[] spare;

    public Alternating(Discretization whole, boolean locallyOneDimensional) {
        super(whole);
        directions = IntStream.range(0, whole.grid().dimensions())
                .mapToObj(axis -> new Direction(whole, axis))
                .toList();
        all = locallyOneDimensional ? null : new Rates(whole, whole.terms(Role.steady()), false);
        linear = whole.fields().size() == 1 && whole.terms(Role.equation()).isAffine();
        fixed = whole.fixed().stream().toArray();
        boundaryChange = new double[fixed.length];
        change = new double[u.length];
        spare = new double[linear ? 0 : u.length];
    }

    /** LOD is of second order only where the directions commute. */
    @Override
    public int order() {
        return all == null ? 1 : 2;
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
    public void step(double time, double length) {
        if (whole.boundaryMoves()) {
            Arrays.stream(fixed).forEach(at -> change[at] = u[at]);
            whole.impose(change, time + length, 0);
            Arrays.setAll(
                    boundaryChange, m -> (change[fixed[m]] - u[fixed[m]]) / (all == null ? directions.size() : 1));
        }
        if (all != null) {
            advance(all, directions, time + length / 2, length);
        } else {
            directions.forEach(direction -> advance(direction.rates, List.of(direction), time + length / 2, length));
        }
    }

    /** Nonlinear and coupled terms are not all in the factors, so a second pass corrects the first, to second order. */
    private void advance(Rates rates, List<Direction> axes, double middle, double length) {
        State start = State.at(middle, 0, u);
        List<List<Lines>> factors =
                axes.stream().map(direction -> direction.factor(start, length)).toList();
        rates.evaluate(start, 0, length, 0, change);
        for (int m = 0; m < fixed.length; m++) {
            change[fixed[m]] = boundaryChange[m];
        }
        factors.forEach(lines -> Direction.solve(lines, change));
        if (!linear) {
            Vectors.combine(spare, 1, u, 0.5, change);
            Vectors.add(u, 1, change);
            rates.evaluate(State.at(middle, 0, spare), 0, length, -1, change);
            Vectors.clear(change, whole.fixed());
            factors.forEach(lines -> Direction.solve(lines, change));
        }
        Vectors.add(u, 1, change);
    }
}
