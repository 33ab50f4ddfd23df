package dev.residuum.core.linear.multigrid;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Scratch;
import java.util.Arrays;

/** The product of a transfer along each axis, applied a fine grid row at a time. */
record GridTransfer(Shape fine, Shape coarse, AxisTransfer x, AxisTransfer y, AxisTransfer z) {
    AxisTransfer along(int axis) {
        return axis == 0 ? x : axis == 1 ? y : z;
    }

    /** Adds the interpolated values to one fine grid row. */
    void interpolate(int r, double[] coarseValues, double[] values) {
        int j = r % fine.ny();
        int k = r / fine.ny();
        if (y.weights[j].length * z.weights[k].length == 0) {
            return;
        }
        double[] mixed = Scratch.row(1, coarse.nx());
        Arrays.fill(mixed, 0);
        for (int c = 0; c < z.weights[k].length; c++) {
            for (int b = 0; b < y.weights[j].length; b++) {
                Kernels.BEST.add(
                        mixed,
                        0,
                        y.weights[j][b] * z.weights[k][c],
                        coarseValues,
                        coarse.row(y.first[j] + b, z.first[k] + c) * coarse.nx(),
                        coarse.nx());
            }
        }
        x.interpolate(mixed, values, r * fine.nx());
    }

    /** Adds one fine grid row's share to the coarse values. */
    void restrict(int r, double[] row, double[] coarseValues) {
        int j = r % fine.ny();
        int k = r / fine.ny();
        double[] narrowed = Scratch.row(1, coarse.nx());
        x.restrict(row, narrowed);
        for (int c = 0; c < z.weights[k].length; c++) {
            for (int b = 0; b < y.weights[j].length; b++) {
                Kernels.BEST.add(
                        coarseValues,
                        coarse.row(y.first[j] + b, z.first[k] + c) * coarse.nx(),
                        y.weights[j][b] * z.weights[k][c],
                        narrowed,
                        0,
                        coarse.nx());
            }
        }
    }
}
