package dev.residuum.core.time.parabolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.linear.BlockMatrix;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.Stencils;
import dev.residuum.core.linear.direct.Lines;
import dev.residuum.core.time.Rates;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The part A of the operator that acts along one axis, and the tridiagonal solves with I + Δt A / 2. */
final class Direction {
    final Rates rates;

    private final Discretization whole;
    private final int axis;
    private final Recent<List<Lines>> factors = new Recent<>();

    Direction(Discretization whole, int axis) {
        this.whole = whole;
        this.axis = axis;
        rates = new Rates(whole, whole.terms(Role.steady()).along(axis), false);
    }

    /** The factors for each field. */
    List<Lines> factor(State state, double length) {
        Supplier<List<Lines>> make = () -> {
            List<Stencil> blocks = BlockMatrix.diagonalBlocks(rates.jacobian(state));
            double[] mass = rates.mass(state);
            return IntStream.range(0, blocks.size())
                    .mapToObj(f -> Lines.along(
                            Stencils.scaled(
                                    1,
                                    length / 2,
                                    Stencils.diagonal(
                                            blocks.get(f),
                                            mass,
                                            f * whole.shape().nodes()),
                                    Stencils.along(blocks.get(f), axis, 1)),
                            axis))
                    .toList();
        };
        return rates.isConstant() ? factors.get(length, make) : make.get();
    }

    /** Solves in place. At fixed nodes the vector holds the boundary's change, which enters the lines that end there. */
    static void solve(List<Lines> factors, double[] change) {
        if (factors.size() == 1) {
            factors.get(0).solve(change);
            return;
        }
        int nodes = change.length / factors.size();
        for (int f = 0; f < factors.size(); f++) {
            double[] field = Arrays.copyOfRange(change, f * nodes, (f + 1) * nodes);
            factors.get(f).solve(field);
            System.arraycopy(field, 0, change, f * nodes, nodes);
        }
    }
}
