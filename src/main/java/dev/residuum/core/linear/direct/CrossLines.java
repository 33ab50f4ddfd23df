package dev.residuum.core.linear.direct;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Scratch;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Offset;
import dev.residuum.core.linear.Stencil;
import java.util.Arrays;

/**
 * {@link Tridiagonal} for all lines along y or z at once: the recurrences run from grid row to grid row, and vector
 * lanes run across the lines. With constant coefficients the factors soon stop changing, and are then shared.
 */
final class CrossLines implements Lines {
    private final Shape shape;
    private final int axis;
    private final int length;
    private final double[][] lower;
    /** 1 / pivot. */
    private final double[][] rescale;

    private final double[][] up;
    private final double[][] cornerRatio;
    private final double[] correction;

    CrossLines(Stencil matrix, int axis) {
        this.shape = matrix.shape();
        this.axis = axis;
        length = shape.size(axis);
        lower = new double[shape.rows()][];
        rescale = new double[shape.rows()][];
        up = new double[shape.rows()][];
        cornerRatio = new double[shape.rows() / length][shape.nx()];
        correction = new double[shape.periodic(axis) ? shape.nodes() : 0];
        Parallel.range(cornerRatio.length, (long) length * shape.nx(), (from, to) -> {
            for (int sheet = from; sheet < to; sheet++) {
                factor(matrix, sheet);
            }
        });
    }

    /** The grid row at a position along the lines of one sheet. */
    private int row(int sheet, int position) {
        return axis == 1 ? position + sheet * length : sheet + position * shape.ny();
    }

    private void factor(Stencil matrix, int sheet) {
        int nx = shape.nx();
        boolean wraps = shape.periodic(axis);
        double[] ratio = cornerRatio[sheet];
        for (int position = 0; position < length; position++) {
            int r = row(sheet, position);
            int before = row(sheet, Math.max(0, position - 1));
            double[] diagonal = matrix.row(r)[0];
            double[] upper = matrix.row(r, Offset.along(axis, 1));
            lower[r] = matrix.row(r, Offset.along(axis, -1));
            double[] inverse = new double[nx];
            double[] scaledUpper = new double[nx];
            for (int i = 0; i < nx; i++) {
                double pivot = diagonal[i] - (position > 0 ? lower[r][i] * up[before][i] : wraps ? -diagonal[i] : 0);
                if (wraps && position == 0) {
                    ratio[i] = -lower[r][i] / diagonal[i];
                    correction[r * nx + i] = -diagonal[i];
                } else if (wraps && position == length - 1) {
                    pivot -= ratio[i] * upper[i];
                    correction[r * nx + i] = upper[i];
                }
                inverse[i] = 1 / pivot;
                scaledUpper[i] = upper[i] / pivot;
            }
            if (!Vectors.isFinite(inverse)) {
                throw Tridiagonal.zeroPivot();
            }
            rescale[r] = position > 0 && Arrays.equals(inverse, rescale[before]) ? rescale[before] : inverse;
            up[r] = position > 0 && Arrays.equals(scaledUpper, up[before]) ? up[before] : scaledUpper;
        }
        if (wraps) {
            substitute(correction, sheet, 0, nx);
            for (int i = 0; i < nx; i++) {
                double scale = 1
                        / (1
                                + correction[row(sheet, 0) * nx + i]
                                + ratio[i] * correction[row(sheet, length - 1) * nx + i]);
                for (int position = 0; position < length; position++) {
                    correction[row(sheet, position) * nx + i] *= scale;
                }
            }
        }
    }

    @Override
    public void solve(double[] x) {
        int nx = shape.nx();
        int strips = cornerRatio.length > 1 ? 1 : Math.min(Parallel.THREADS, Math.max(1, nx / 64));
        Parallel.range(cornerRatio.length * strips, (long) length * nx / strips, (first, last) -> {
            for (int item = first; item < last; item++) {
                int from = Parallel.start(item % strips, strips, nx);
                int n = Parallel.start(item % strips + 1, strips, nx) - from;
                substitute(x, item / strips, from, n);
                if (correction.length > 0) {
                    unwrap(x, item / strips, from, n);
                }
            }
        });
    }

    private void substitute(double[] x, int sheet, int from, int n) {
        int nx = shape.nx();
        int step = shape.stride(axis);
        for (int position = 0; position < length; position++) {
            int r = row(sheet, position);
            int at = r * nx + from;
            if (position > 0) {
                Kernels.BEST.addProduct(x, at, -1, lower[r], from, x, at - step, n);
            }
            Kernels.BEST.multiply(x, at, x, at, rescale[r], from, n);
        }
        for (int position = length - 2; position >= 0; position--) {
            int r = row(sheet, position);
            Kernels.BEST.addProduct(x, r * nx + from, -1, up[r], from, x, r * nx + from + step, n);
        }
    }

    private void unwrap(double[] x, int sheet, int from, int n) {
        int nx = shape.nx();
        double[] amount = Scratch.row(0, nx);
        System.arraycopy(x, row(sheet, 0) * nx + from, amount, 0, n);
        Kernels.BEST.addProduct(amount, 0, 1, cornerRatio[sheet], from, x, row(sheet, length - 1) * nx + from, n);
        for (int position = 0; position < length; position++) {
            int at = row(sheet, position) * nx + from;
            Kernels.BEST.addProduct(x, at, -1, amount, 0, correction, at, n);
        }
    }
}
