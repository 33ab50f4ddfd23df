package dev.residuum.core.linear.direct;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.grid.Side;
import dev.residuum.core.kernel.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * The waves that diagonalize every constant stencil on an even box: sines and cosines along an axis with ends, and
 * Hartley's cas(k·x) along the periodic ones. A mode is stored at a node; those at fixed nodes are zero.
 */
public final class ModalBasis {
    private final Shape shape;
    private final List<Modes> modes = new ArrayList<>();
    private final List<LineTransform> transforms = new ArrayList<>();
    private final double[] weights;
    private final boolean joined;

    /** If {@code joined}, the periodic axes share one wave, as an operator with odd derivatives needs. */
    public ModalBasis(Shape shape, Predicate<Side> held, boolean joined) {
        this.shape = shape;
        this.joined = joined;
        for (int axis = 0; axis < shape.dimensions(); axis++) {
            boolean periodic = shape.periodic(axis);
            modes.add(new Modes(
                    shape.size(axis),
                    periodic,
                    !periodic && held.test(Side.of(axis, -1)),
                    !periodic && held.test(Side.of(axis, 1))));
            transforms.add(LineTransform.along(shape, axis, modes.get(axis)));
        }
        weights = new double[shape.nodes()];
        Arrays.fill(weights, 1);
        for (int axis = 0; axis < modes.size(); axis++) {
            Modes along = modes.get(axis);
            for (int node = 0; node < weights.length; node++) {
                int index = shape.index(node, axis);
                weights[node] *= index < along.first() || index >= along.first() + along.count()
                        ? 0
                        : along.weight(index) / along.period();
            }
        }
    }

    /** The phase by which the mode at an index along an axis advances from node to node. */
    public double angle(int axis, int index) {
        Modes along = modes.get(axis);
        return 2 * Math.PI * along.wavenumber(Math.max(0, index - along.first())) / along.period();
    }

    /** The mode that runs the other way along every periodic axis. */
    public int opposite(int mode) {
        int other = mode;
        for (int axis = 0; axis < modes.size(); axis++) {
            other += reflection(mode, axis);
        }
        return other;
    }

    private int reflection(int mode, int axis) {
        int index = shape.index(mode, axis);
        return shape.periodic(axis) && index > 0 ? (shape.size(axis) - 2 * index) * shape.stride(axis) : 0;
    }

    /** The modes of a field that starts at an index. */
    public void forward(double[] values, int start, double[] out) {
        Kernels.BEST.multiply(out, 0, values, start, weights, 0, out.length);
        transforms.forEach(transform -> transform.forward(out, out));
        for (int axis = 1; joined && axis < modes.size(); axis++) {
            join(out, axis);
        }
    }

    /** Turns modes into the field, in place. */
    public void inverse(double[] data) {
        for (int axis = modes.size() - 1; joined && axis > 0; axis--) {
            join(data, axis);
        }
        transforms.forEach(transform -> transform.inverse(data));
    }

    /** 2 cas(a + b) = cas a cas b + cas(−a) cas b + cas a cas(−b) − cas(−a) cas(−b), for b along an axis and a along those before. It is its own inverse. */
    private void join(double[] data, int axis) {
        for (int mode = 0; mode < data.length; mode++) {
            int b = reflection(mode, axis);
            int a = reflection(mode, 0) + (axis == 2 ? reflection(mode, 1) : 0);
            if (a > 0 && b > 0) {
                double odd = (data[mode] + data[mode + a + b] - data[mode + a] - data[mode + b]) / 2;
                data[mode] -= odd;
                data[mode + a + b] -= odd;
                data[mode + a] += odd;
                data[mode + b] += odd;
            }
        }
    }
}
