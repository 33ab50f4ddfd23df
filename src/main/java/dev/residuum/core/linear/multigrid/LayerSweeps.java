package dev.residuum.core.linear.multigrid;

import dev.residuum.core.kernel.Parallel;
import java.util.function.IntFunction;

/**
 * Gauss–Seidel by whole layers: every other one at a time (zebra), or in order, up and then down, which follows a flow in
 * either direction.
 */
final class LayerSweeps {
    private final Layers layers;
    private final boolean zebra;
    private final IntFunction<int[]> bothSides;
    /** A large grid is swept in order in two halves at once, with this layer between them; else it is past the last. */
    private final int middle;

    LayerSweeps(Layers layers, boolean zebra) {
        this.layers = layers;
        this.zebra = zebra;
        bothSides = layer -> layers.toward(true, true);
        boolean halved = Parallel.pieces(layers.count, layers.size) >= 4 && !layers.shape.periodic(layers.axis);
        middle = halved ? layers.count / 2 : layers.count;
    }

    /** One sweep. From zero, the layers whose turn has not come give nothing, and are not read. */
    void forward(double[] b, double[] x, boolean fromZero) {
        IntFunction<int[]> read = fromZero ? layer -> toward(layer, true) : bothSides;
        if (zebra) {
            alternate(0, read, b, x);
            alternate(1, read, b, x);
        } else {
            inOrder(true, read, b, x);
        }
    }

    /** The sweep in the opposite order. */
    void backward(double[] b, double[] x) {
        if (zebra) {
            alternate(1, bothSides, b, x);
            alternate(0, bothSides, b, x);
        } else {
            inOrder(false, bothSides, b, x);
        }
    }

    /** Relaxes the layers that the next level drops. */
    void dropped(double[] b, double[] x) {
        alternate(1, bothSides, b, x);
    }

    /** The entries toward those neighbours of a layer that a forward sweep takes before it, or toward the others. */
    int[] toward(int layer, boolean earlier) {
        return layers.toward(follows(layer, -1) == earlier, follows(layer, 1) == earlier);
    }

    private boolean follows(int layer, int side) {
        int neighbour = layers.shape.wrap(layers.axis, layer + side);
        if (neighbour < 0 || (zebra && neighbour % 2 != layer % 2)) {
            return neighbour >= 0 && layer % 2 == 1;
        }
        return layer != middle && (neighbour == middle || neighbour < layer);
    }

    private void relax(int layer, IntFunction<int[]> read, double[] b, double[] x) {
        layers.solve(layer, layers.rightSide(layer, read.apply(layer), b, x, 0), x, layer * layers.size);
    }

    private void inOrder(boolean up, IntFunction<int[]> read, double[] b, double[] x) {
        int count = layers.count;
        if (up && middle < count) {
            relax(middle, read, b, x);
        }
        Parallel.each(middle < count ? 2 : 1, half -> {
            int from = half == 0 ? 0 : middle + 1;
            int to = half == 0 ? middle : count;
            for (int m = 0; m < to - from; m++) {
                relax(up ? from + m : to - 1 - m, read, b, x);
            }
        });
        if (!up && middle < count) {
            relax(middle, read, b, x);
        }
    }

    private void alternate(int first, IntFunction<int[]> read, double[] b, double[] x) {
        int count = layers.count;
        boolean lines = layers.axis == 1;
        // On a periodic axis of odd length the last layer touches the first, so it goes alone.
        boolean seam = first == 0 && count % 2 == 1 && layers.shape.periodic(layers.axis);
        Parallel.range((count + 1 - first) / 2 - (seam ? 1 : 0), (lines ? 4L : 20L) * layers.size, (from, to) -> {
            int m = from;
            for (; lines && m + 1 < to; m += 2) {
                int layer = first + 2 * m;
                double[] one = layers.rightSide(layer, read.apply(layer), b, x, 0);
                double[] other = layers.rightSide(layer + 2, read.apply(layer + 2), b, x, 1);
                layers.solve(layer, one, layer + 2, other, x);
            }
            for (; m < to; m++) {
                relax(first + 2 * m, read, b, x);
            }
        });
        if (seam) {
            relax(count - 1, read, b, x);
        }
    }
}
