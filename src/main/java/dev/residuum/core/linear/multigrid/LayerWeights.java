package dev.residuum.core.linear.multigrid;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.linear.Offset;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.StencilBuilder;
import dev.residuum.core.kernel.Vectors;
/**
 * Schaffer's operator-dependent interpolation: a dropped layer's weights toward a neighbour are its response when that
 * neighbour is 1 throughout.
 */
final class LayerWeights {
    private final Layers layers;
    /** By side (below, above), dropped layer and grid row within it. */
    private final double[][][][] weights;

    LayerWeights(Layers layers) {
        this.layers = layers;
        double[] free = new double[layers.matrix.size()];
        Arrays.fill(free, 1);
        Vectors.clear(free, layers.matrix.fixed());
        int[][] toward = {layers.entries(steps -> steps < 0), layers.entries(steps -> steps > 0)};
        int nx = layers.shape.nx();
        weights = new double[2][layers.count / 2][][];
        Parallel.range(layers.count / 2, 20L * layers.size, (from, to) -> {
            for (int m = from; m < to; m++) {
                double[][] response = new double[2][layers.size];
                for (int side = 0; side < 2; side++) {
                    double[] pull = new double[layers.size];
                    layers.subtract(2 * m + 1, toward[side], free, pull);
                    for (int cycle = 0; cycle < layers.axis; cycle++) { layers.solve(2 * m + 1, pull, response[side], 0); }
                }
                avoidFixed(2 * m + 1, response, free);
                for (int side = 0; side < 2; side++) {
                    double[] whole = response[side];
                    weights[side][m] = layers.rows == 1 ? new double[][] {whole}
                            : IntStream.range(0, layers.rows).mapToObj(j -> Arrays.copyOfRange(whole, j * nx, (j + 1) * nx)).toArray(double[][]::new);
                }
            }
        });
    }

    /** A weight toward a node without an unknown would be lost, and constants with it; the opposite node takes it. */
    private void avoidFixed(int layer, double[][] response, double[] free) {
        int above = layers.shape.wrap(layers.axis, layer + 1);
        for (int p = 0; above >= 0 && p < layers.size; p++) {
            double low = free[(layer - 1) * layers.size + p];
            if (low != free[above * layers.size + p]) {
                int kept = low > 0 ? 0 : 1;
                response[kept][p] += response[1 - kept][p];
                response[1 - kept][p] = 0;
            }
        }
    }

    /** The weights of one grid row of a dropped layer, toward the layer below (−1) or above (1). */
    double[] toward(int side, int layer, int row) { return weights[side < 0 ? 0 : 1][layer / 2][row]; }

    /** The Galerkin product R A P, with these weights as P. */
    Stencil coarsen(LayerWeights restriction) {
        Shape fine = layers.shape;
        Shape coarse = fine.resized(layers.axis, (layers.count + 1) / 2);
        StencilBuilder result = new StencilBuilder(coarse, 1);
        Parallel.range(coarse.rows(), 40L * fine.nx(), (from, to) -> {
            double[] ones = new double[fine.nx()];
            Arrays.fill(ones, 1);
            double[] term = new double[fine.nx()];
            for (int r = from; r < to; r++) {
                int kept = 2 * (r / layers.rows);
                for (int side = -1; side <= 1; side++) {
                    int layer = fine.wrap(layers.axis, kept + side);
                    if (side == 0 || (layer >= 0 && layer % 2 == 1)) {
                        addRow(result, r, layer, side, side == 0 ? ones : restriction.toward(-side, layer, r % layers.rows), term);
                    }
                }
            }
        });
        BitSet fixed = new BitSet();
        layers.matrix.fixed().stream().filter(node -> node / layers.size % 2 == 0).forEach(node -> fixed.set(node / layers.size / 2 * layers.size + node % layers.size));
        return result.build(fixed, 1, true);
    }

    /** Adds to a coarse grid row the weighted fine row that lies {@code side} layers from it. */
    private void addRow(StencilBuilder result, int coarseRow, int layer, int side, double[] weight, double[] term) {
        Shape fine = layers.shape;
        int r = layer * layers.rows + coarseRow % layers.rows;
        for (int entry = 0; entry < layers.matrix.offsets().size(); entry++) {
            Offset offset = layers.matrix.offsets().get(entry);
            int target = offset.rowFrom(fine, r);
            if (target < 0) { continue; }
            int reach = side + offset.steps(layers.axis);
            double[] coefficients = layers.matrix.row(r)[entry];
            if (target / layers.rows % 2 == 0) {
                Kernels.BEST.addProduct(result.entry(coarseRow, landing(offset, reach)), 0, 1, weight, 0, coefficients, 0, term.length);
                continue;
            }
            for (int i = 0; i < term.length; i++) { term[i] = weight[i] * coefficients[i]; }
            for (int onward = -1; onward <= 1; onward += 2) {
                if (fine.wrap(layers.axis, target / layers.rows + onward) >= 0) {
                    offset.addProducts(fine, result.entry(coarseRow, landing(offset, reach + onward)), 0, 1, term, toward(onward, target / layers.rows, target % layers.rows), 0);
                }
            }
        }
    }

    /** The coarse offset of a kept layer so many fine layers away; a single layer is its own neighbour. */
    private Offset landing(Offset offset, int reach) { return offset.with(layers.axis, layers.count <= 2 ? 0 : Integer.signum(reach)); }
}
