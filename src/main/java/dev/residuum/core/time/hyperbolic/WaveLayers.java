package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.NodeValues;
import dev.residuum.core.discretization.State;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.problem.Value;
import dev.residuum.core.time.Padding;
import dev.residuum.core.time.Rates;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@link MatchedLayer}s add to a wave's acceleration. They take the scheme's own coefficients, which they must cancel exactly. */
final class WaveLayers {
    final List<MatchedLayer> layers;

    private final Rates acceleration;
    private final boolean varies;
    /** By layer and node: the conductances toward the next and the previous node, and 1 over the mass. */
    private final double[][][] coefficients;

    WaveLayers(@Nullable Padding padding, Discretization discretization, Value speed, Rates acceleration) {
        this.acceleration = acceleration;
        varies = speed.expr().uses(Slots.TIME);
        double[] speeds = padding == null || padding.isEmpty()
                ? new double[0]
                : NodeValues.sample(discretization.cells(0), speed, 0, discretization.fixed());
        layers = MatchedLayer.of(
                padding, discretization.grid(), node -> !discretization.fixed().get(node), node -> speeds[node]);
        coefficients = new double[layers.size()][0][];
    }

    private double[][] read(MatchedLayer layer, State state) {
        Stencil operator = (Stencil) acceleration.jacobian(state);
        double[] mass = acceleration.mass(state);
        double[][] read = new double[3][layer.nodes.length];
        layer.forEach(m -> {
            read[2][m] = 1 / mass[layer.nodes[m]];
            operator.forEach(layer.nodes[m], (row, column, entry) -> {
                read[0][m] -= column != row && column == layer.next[m] ? entry : 0;
                read[1][m] -= column != row && column == layer.previous[m] ? entry : 0;
            });
        });
        return read;
    }

    /** Adds so much of the layers' acceleration at a state to a vector. */
    void add(State state, double dt, double weight, double[] out) {
        double[] u = state.u();
        for (int l = 0; l < layers.size(); l++) {
            MatchedLayer layer = layers.get(l);
            coefficients[l] = varies || coefficients[l].length == 0 ? read(layer, state) : coefficients[l];
            double[] ahead = coefficients[l][0];
            double[] back = coefficients[l][1];
            double[] inverseMass = coefficients[l][2];
            layer.forEach(m -> layer.atFace(m, dt, ahead[m] * (u[layer.next[m]] - u[layer.nodes[m]])));
            layer.forEach(m -> {
                int node = layer.nodes[m];
                double added = layer.faceGain[m] - (layer.behind[m] < 0 ? 0 : layer.faceGain[layer.behind[m]]);
                double plain = ahead[m] * (u[layer.next[m]] - u[node]) - back[m] * (u[node] - u[layer.previous[m]]);
                out[node] += weight * inverseMass[m] * (added + layer.atNode(m, dt, plain + added));
            });
        }
    }
}
