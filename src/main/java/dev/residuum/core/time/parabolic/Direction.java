package dev.residuum.core.time.parabolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.BlockMatrix;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.Stencils;
import dev.residuum.core.linear.direct.Lines;
import dev.residuum.core.time.Rates;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The part A of the operator that acts along one axis, and the tridiagonal solves with I + Δt A / 2. */
final class Direction {
    /** I + Δt A / 2 for each field, and its factors. At fixed nodes a vector holds the boundary's change, which enters the lines that end there. */
    record Factors(List<Stencil> matrices, List<Lines> lines) {
        /** Solves in place. */
        void solve(double[] change) {
            byField(change, (field, f) -> lines.get(f).solve(field));
        }

        /** Multiplies in place by Δt A / 2. */
        void applyImplicitPart(double[] change) {
            byField(change, (field, f) -> {
                double[] product = new double[field.length];
                matrices.get(f).apply(field, product);
                Vectors.combine(field, 1, product, -1, field);
            });
        }

        private void byField(double[] values, ObjIntConsumer<double[]> work) {
            int nodes = values.length / lines.size();
            for (int f = 0; f < lines.size(); f++) {
                double[] field = lines.size() == 1 ? values : Arrays.copyOfRange(values, f * nodes, (f + 1) * nodes);
                work.accept(field, f);
                if (lines.size() > 1) {
                    System.arraycopy(field, 0, values, f * nodes, nodes);
                }
            }
        }
    }

    final Rates rates;
    private final Discretization discretization;
    private final int axis;
    private final boolean keepsMatrices;
    private final Recent<Factors> factors = new Recent<>(2);

    /** Only a scheme that corrects its linearization needs the matrices beside their factors. */
    Direction(Discretization discretization, int axis, boolean keepsMatrices) {
        this.discretization = discretization;
        this.axis = axis;
        this.keepsMatrices = keepsMatrices;
        rates = new Rates(discretization, discretization.terms(Role.steady()).along(axis), false);
    }

    Factors factor(State state, double dt) {
        Supplier<Factors> make = () -> {
            List<Stencil> blocks = BlockMatrix.diagonalBlocks(rates.jacobian(state));
            double[] mass = rates.mass(state);
            List<Stencil> matrices = IntStream.range(0, blocks.size())
                    .mapToObj(f -> Stencils.scaled(
                            1,
                            dt / 2,
                            Stencils.diagonal(
                                    blocks.get(f),
                                    mass,
                                    f * discretization.shape().nodes()),
                            Stencils.along(blocks.get(f), axis, 1)))
                    .toList();
            return new Factors(
                    keepsMatrices ? matrices : List.of(),
                    matrices.stream().map(matrix -> Lines.along(matrix, axis)).toList());
        };
        return rates.isConstant() ? factors.get(dt, make) : make.get();
    }
}
