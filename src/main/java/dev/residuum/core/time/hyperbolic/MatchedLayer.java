package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Coordinates;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.time.Padding;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The perfectly matched layers at the ends of one axis, in the convolutional form of Roden and Gedney (2000). Within them
 * each derivative g along the axis becomes g + ψ, where ∂ψ/∂t = −(σ + α) ψ − σ g. The memories ψ take backward Euler
 * steps, and are added to a scheme's own step. Beyond an outer radius the radius itself is stretched too (Collino and Monk,
 * 1998), by 1 + σ̄ / (α + iω) with σ̄ = ∫σ dr / r: each power of r in a face's area multiplies by that, and each in a volume divides.
 */
final class MatchedLayer {
    /** σ at the layer's end, as a multiple of speed / spacing. It is high so that waves at a grazing angle die too. */
    private static final double STRENGTH = 4;
    /** α, as a multiple of speed / the axis's length. It keeps a state at rest from drifting. */
    private static final double SHIFT = 0.005;

    final int axis;
    /** The nodes in the layers and on their sides, each with the next and the previous along the axis, or itself at an end. */
    final int[] nodes;

    final int[] next;
    final int[] previous;
    /** What the layer last added to the derivative at the face after each of them. */
    final double[] faceGain;

    /** The memories of that face and of the node: one for the derivative, and one for each power of the radius. */
    private final double[][] faceMemory;

    private final double[][] nodeMemory;
    private final double[] faceMean;
    private final double[] nodeMean;

    /** The place in these lists of the previous node, or −1. */
    final int[] behind;

    private final double[] faceDamping;
    private final double[] nodeDamping;
    private final double shift;

    private MatchedLayer(Padding padding, Grid grid, int axis, IntPredicate moves, IntToDoubleFunction speed) {
        this.axis = axis;
        Shape shape = grid.shape();
        nodes = IntStream.range(0, shape.nodes())
                .filter(node -> padding.depth(axis, shape.index(node, axis) - 0.5)
                                + padding.depth(axis, shape.index(node, axis) + 0.5)
                        > 0)
                .filter(moves)
                .toArray();
        next = Arrays.stream(nodes)
                .map(node -> shape.neighbour(node, axis, 1) < 0 ? node : node + shape.stride(axis))
                .toArray();
        previous = Arrays.stream(nodes)
                .map(node -> shape.neighbour(node, axis, -1) < 0 ? node : node - shape.stride(axis))
                .toArray();
        behind = IntStream.range(0, nodes.length)
                .map(m -> previous[m] == nodes[m] ? -1 : Math.max(-1, Arrays.binarySearch(nodes, previous[m])))
                .toArray();
        double fastest = Arrays.stream(nodes).mapToDouble(speed).max().orElse(0);
        Axis along = grid.axis(axis);
        DoubleFunction<double[]> damping = offset -> Arrays.stream(nodes)
                .map(node -> shape.index(node, axis))
                .mapToDouble(i -> STRENGTH
                        * fastest
                        * Math.pow(padding.depth(axis, i + offset), 3)
                        / along.spacing(Math.min(i, along.size() - 2)))
                .toArray();
        faceDamping = damping.apply(0.5);
        nodeDamping = damping.apply(0);
        shift = SHIFT * fastest / (along.to() - along.from());
        int powers =
                grid.metric(axis) == Coordinates.SPHERICAL ? 2 : grid.metric(axis) == Coordinates.CYLINDRICAL ? 1 : 0;
        DoubleFunction<double[]> mean = offset -> Arrays.stream(nodes, 0, powers == 0 ? 0 : nodes.length)
                .map(node -> shape.index(node, axis))
                .mapToDouble(i -> i < padding.before().get(axis) + 1
                        ? 0
                        : STRENGTH
                                * fastest
                                * padding.after().get(axis)
                                * Math.pow(padding.depth(axis, i + offset), 4)
                                / 4
                                / (along.node(i) + offset * along.spacing(i - 1)))
                .toArray();
        faceMean = mean.apply(0.5);
        nodeMean = mean.apply(0);
        faceGain = new double[nodes.length];
        faceMemory = new double[1 + powers][nodes.length];
        nodeMemory = new double[1 + powers][nodes.length];
    }

    /** Those of the axes that have any, on the padded grid. */
    static List<MatchedLayer> of(@Nullable Padding padding, Grid grid, IntPredicate moves, IntToDoubleFunction speed) {
        return padding == null
                ? List.of()
                : IntStream.range(0, grid.dimensions())
                        .filter(axis ->
                                padding.before().get(axis) + padding.after().get(axis) > 0)
                        .mapToObj(axis -> new MatchedLayer(padding, grid, axis, moves, speed))
                        .toList();
    }

    /** Takes in the derivative at the face after the m-th node, and gives what the layer adds to it. */
    double atFace(int m, double dt, double derivative) {
        double gain = damped(faceMemory[0], m, faceDamping[m], dt, derivative);
        for (int power = 1; power < faceMemory.length; power++) {
            double[] memory = faceMemory[power];
            memory[m] = (memory[m] + faceMean[m] * dt * (derivative + gain)) / (1 + shift * dt);
            gain += memory[m];
        }
        faceGain[m] = gain;
        return gain;
    }

    double atNode(int m, double dt, double derivative) {
        double gain = damped(nodeMemory[0], m, nodeDamping[m], dt, derivative);
        for (int power = 1; power < nodeMemory.length; power++) {
            gain += damped(nodeMemory[power], m, nodeMean[m], dt, derivative + gain);
        }
        return gain;
    }

    private double damped(double[] memory, int m, double damping, double dt, double derivative) {
        memory[m] = (memory[m] - damping * dt * derivative) / (1 + (damping + shift) * dt);
        return memory[m];
    }

    /** Does something for each of the nodes, on all cores. */
    void forEach(IntConsumer work) {
        Parallel.range(nodes.length, 8, (from, to) -> {
            for (int m = from; m < to; m++) {
                work.accept(m);
            }
        });
    }

    void exchange(Archive archive) {
        Arrays.stream(faceMemory).forEach(archive::vector);
        Arrays.stream(nodeMemory).forEach(archive::vector);
    }
}
