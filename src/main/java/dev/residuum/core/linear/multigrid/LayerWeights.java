package dev.residuum.core.linear.multigrid;

import dev.residuum.core.kernel.Parallel;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Schaffer's operator-dependent interpolation: a dropped layer's weights toward a neighbour are its response when that
 * neighbour is 1 throughout.
 */
final class LayerWeights {
    private final Layers layers;
    /** By side (below, above), dropped layer and grid row within it. */
    private final double[][][][] weights;

    /** The vector is {@link Layers#free}. */
    LayerWeights(Layers layers, double[] free) {
        this.layers = layers;
        int[][] toward = {layers.toward(true, false), layers.toward(false, true)};
        int nx = layers.shape.nx();
        weights = new double[2][layers.count / 2][][];
        Parallel.range(layers.count / 2, 20L * layers.size, (from, to) -> {
            double[] pull = new double[layers.size];
            for (int m = from; m < to; m++) {
                double[][] response = new double[2][layers.size];

                for (int side = 0; side < 2; side++) {
                    for (int cycle = 0; cycle < layers.axis; cycle++) {
                        Arrays.fill(pull, 0);
                        layers.subtract(2 * m + 1, toward[side], free, pull);
                        layers.solve(2 * m + 1, pull, response[side], 0);
                    }
                }
                avoidFixed(2 * m + 1, response, free);
                for (int side = 0; side < 2; side++) {
                    double[] whole = response[side];
                    weights[side][m] = layers.rows == 1
                            ? new double[][] {whole}
                            : IntStream.range(0, layers.rows)
                                    .mapToObj(j -> Arrays.copyOfRange(whole, j * nx, (j + 1) * nx))
                                    .toArray(double[][]::new);
                }
            }
        });
    }

    /**
     * A weight toward a node without an unknown would be lost, and constants with it. The opposite node takes it, and if
     * that has no unknown either, it gets one on the coarse level.
     */
    private void avoidFixed(int layer, double[][] response, double[] free) {

        int above = layers.shape.wrap(layers.axis, layer + 1);
        for (int p = 0; p < layers.size; p++) {
            boolean low = free[(layer - 1) * layers.size + p] > 0;
            boolean high = above >= 0 && free[above * layers.size + p] > 0;

            if (!low || !high) {
                double both = response[0][p] + response[1][p];
                response[high ? 1 : 0][p] = low || high || both > 0.5 ? both : 0;
                response[high ? 0 : 1][p] = 0;
            }
        }
    }

    /** The weights of one grid row of a dropped layer, toward the layer below (−1) or above (1). */
    double[] toward(int side, int layer, int row) {
        return weights[side < 0 ? 0 : 1][layer / 2][row];
    }
}
