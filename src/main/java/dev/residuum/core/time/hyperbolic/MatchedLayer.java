package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.grid.Axis;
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
 * steps, and are added to a scheme's own step.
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
    /** The memory of the face after each of them, and its own. */
    final double[] faceMemory;

    final double[] nodeMemory;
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
        faceMemory = new double[nodes.length];
        nodeMemory = new double[nodes.length];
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
        faceMemory[m] = (faceMemory[m] - faceDamping[m] * dt * derivative) / (1 + (faceDamping[m] + shift) * dt);
        return faceMemory[m];
    }

    double atNode(int m, double dt, double derivative) {
        nodeMemory[m] = (nodeMemory[m] - nodeDamping[m] * dt * derivative) / (1 + (nodeDamping[m] + shift) * dt);
        return nodeMemory[m];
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
        archive.vector(faceMemory);
        archive.vector(nodeMemory);
    }
}
