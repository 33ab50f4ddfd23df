package dev.residuum.core.plan.run;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.MatrixAssembly.Linearization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.discretization.Volumes;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.BlockMatrix;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.problem.InvalidProblemException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The matrices of a problem's modes, with what they tell of where the eigenvalues lie. */
final class Pencil {
    private static final int SAMPLES = 101;

    final Matrix mass;
    /** The weights of the inner product, which are the mass if that is diagonal; empty with elements. */
    final double[] weights;

    private final Discretization discretization;
    private final State state;
    private final Matrix stiffness;
    /** The sums of the mass's rows; zero at fixed places. */
    private final double[] lumped;

    Pencil(Discretization discretization) {
        this.discretization = discretization;
        state = State.at(0, 0, new double[discretization.size()]).withRate(new double[discretization.size()]);
        stiffness = shifted(0);
        mass = discretization
                .terms(Set.of(Role.STORAGE))
                .matrix(Linearization.NEWTON)
                .assemble(state, 1);
        double[] ones = new double[discretization.size()];
        Arrays.fill(ones, 1);
        Vectors.clear(ones, discretization.fixed());
        lumped = new double[ones.length];
        mass.apply(ones, lumped);
        double[] columns = new double[ones.length];
        if (discretization.fields().size() > 1) {
            // A field's own equation may stand in the rows of a hidden one.
            mass.sparse().forEach((row, column, entry) -> columns[column] += ones[row] * Math.abs(entry));
        }
        weights = discretization.options().elements()
                ? new double[0]
                : discretization.fields().size() > 1 ? columns : lumped;
        if (discretization.fields().stream()
                        .anyMatch(field -> field.coupling().hidden()
                                && discretization.hasRate(
                                        discretization.fields().indexOf(field)))
                || Arrays.stream(weights).anyMatch(weight -> weight < 0)) {
            throw new InvalidProblemException(
                    "/equation",
                    "'lambda' must multiply the fields themselves, with factors of one sign. Write it as … = lambda*c*u.");
        }
    }

    /** K − shift M. */
    Matrix shifted(double shift) {
        return discretization
                .terms(Role.equation())
                .matrix(Linearization.NEWTON)
                .assemble(state, -shift);
    }

    int freedoms() {
        return (int) IntStream.range(0, lumped.length)
                .filter(at -> weights.length > 0
                        ? weights[at] > 0
                        : !discretization.fixed().get(at))
                .count();
    }

    /** The least reaction over capacity. Diffusion only raises eigenvalues, so those of one field lie above it. */
    double floor() {
        int nx = discretization.shape().nx();
        double least = Double.POSITIVE_INFINITY;
        List<Stencil> blocks = BlockMatrix.diagonalBlocks(stiffness);
        for (int f = 0; f < blocks.size(); f++) {
            for (int r = 0; r < discretization.shape().rows(); r++) {
                double[] excess = blocks.get(f).excess(r);
                for (int i = 0, at = f * discretization.shape().nodes() + r * nx; i < nx; i++, at++) {
                    least = lumped[at] > 0 ? Math.min(least, excess[i] / lumped[at]) : least;
                }
            }
        }
        return discretization.options().elements() || blocks.size() > 1 ? Math.min(0, least) : least;
    }

    /** The size of the least eigenvalue that is not zero: that of the finest mode, over the square of the points for each Laplacian. */
    double spacing() {
        int nodes = discretization.shape().nodes();
        double points =
                discretization.grid().axes().stream().mapToInt(Axis::size).max().orElseThrow();
        double[] typical = new double[discretization.fields().size()];
        for (BlockMatrix.Block block : BlockMatrix.blocks(stiffness)) {
            double[] centres = block.stencil().diagonal();

            Volumes volumes = discretization.volumes(block.row());
            int nx = discretization.shape().nx();
            double[] rates = IntStream.range(0, SAMPLES)
                    .map(k -> (int) (k * 0.6180339887 % 1 * nodes))
                    .filter(node -> !discretization.fixed().get(block.row() * nodes + node))
                    .mapToDouble(node ->
                            Math.abs(centres[node] - block.stencil().excess(node / nx)[node % nx])
                                    / (lumped[block.row() * nodes + node] != 0
                                            ? Math.abs(lumped[block.row() * nodes + node])
                                            : volumes.of(node)))
                    .filter(Double::isFinite)
                    .sorted()
                    .toArray();
            typical[block.row()] =
                    Math.max(typical[block.row()], rates.length == 0 ? 0 : rates[rates.length / 2] / (points * points));
        }
        DoubleStream rates = Arrays.stream(typical).filter(rate -> rate > 0);
        return discretization.fields().stream()
                        .anyMatch(field -> field.coupling().hidden())
                ? Math.pow(
                        rates.reduce(1, (a, b) -> a * b),
                        1.0
                                / discretization.fields().stream()
                                        .filter(field -> !field.coupling().hidden())
                                        .count())
                : rates.min().orElse(1);
    }
}
