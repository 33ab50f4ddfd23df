package dev.residuum.core.grid;

import dev.residuum.core.kernel.Kernels;

/** Takes node values to a finer grid over the same box. */
public final class Prolongation {
    private Prolongation() {}

    public static double[] linear(double[] values, Grid from, Grid to) {
        Shape shape = from.shape();
        for (int axis = 0; axis < from.dimensions(); axis++) {
            values = along(values, shape.stride(axis), from.axis(axis), to.axis(axis));
            shape = shape.resized(axis, to.axis(axis).size());
        }
        return values;
    }

    private static double[] along(double[] values, int stride, Axis coarse, Axis fine) {
        int lines = values.length / coarse.size() / stride;
        double[] out = new double[lines * fine.size() * stride];
        for (int j = 0; j < fine.size(); j++) {
            int i = coarse.interval(fine.node(j));
            double share = (fine.node(j) - coarse.node(i)) / coarse.spacing(i);
            for (int line = 0; line < lines; line++) {
                int at = (line * fine.size() + j) * stride;
                Kernels.BEST.add(out, at, 1 - share, values, (line * coarse.size() + i) * stride, stride);
                Kernels.BEST.add(
                        out, at, share, values, (line * coarse.size() + (i + 1) % coarse.size()) * stride, stride);
            }
        }
        return out;
    }
}
