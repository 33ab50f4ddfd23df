package dev.residuum.core.linear.direct;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Scratch;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Offset;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.Stencil;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Solves a constant-coefficient problem on a box by fast transforms. Along the last axis a tridiagonal solve for each
 * mode is cheaper than a transform, and is used unless that axis is periodic or the operator may need pivoting.
 */
public final class FastPoisson implements Preconditioner {
    private static final int STRIP = 256;

    private final Shape shape;
    private final BitSet fixed;
    private final Modes last;
    private final List<LineTransform> transforms = new ArrayList<>();
    private final boolean allTransformed;
    private final double lastCoupling;
    /** For each line along the last axis: the reaction plus the eigenvalues of the other axes. */
    private final double[] shift;

    private final double scale;

    public FastPoisson(Stencil matrix) {
        shape = matrix.shape();
        fixed = matrix.fixed();
        int lastAxis = shape.dimensions() - 1;
        int inner = shape.row(Math.min(1, lastAxis), lastAxis / 2);
        double reaction = matrix.excess(inner)[1];
        last = Modes.of(matrix, lastAxis);
        lastCoupling = -matrix.row(inner, Offset.along(lastAxis, 1))[1];
        allTransformed = last.periodic() || lastAxis == 0 || reaction < 0;
        shift = new double[shape.stride(lastAxis)];
        Arrays.fill(shift, reaction);
        double periods = 1;
        for (int axis = 0; axis < lastAxis + (allTransformed ? 1 : 0); axis++) {
            Modes modes = Modes.of(matrix, axis);
            transforms.add(LineTransform.along(shape, axis, modes));
            periods *= modes.period();
            double coupling = -matrix.row(inner, Offset.along(axis, 1))[1];
            double[] eigenvalues = IntStream.range(0, modes.points())
                    .mapToDouble(i -> modes.eigenvalue(Math.max(0, i - modes.first())))
                    .toArray();
            for (int line = 0; axis < lastAxis && line < shift.length; line++) {
                shift[line] += coupling * eigenvalues[shape.index(line, axis)];
            }
        }
        scale = 1 / periods;
    }

    @Override
    public void apply(double[] r, double[] z) {
        for (int axis = 0; axis < transforms.size(); axis++) {
            transforms.get(axis).forward(axis == 0 ? r : z, z);
        }
        if (allTransformed) {
            divide(z);
        } else {
            Parallel.range(shift.length, last.points(), (from, to) -> solveLines(z, from, to));
        }
        for (int axis = transforms.size() - 1; axis >= 0; axis--) {
            transforms.get(axis).inverse(z);
        }
        Vectors.clear(z, fixed);
    }

    private void divide(double[] z) {
        Parallel.range(last.count(), shift.length, (from, to) -> {
            for (int mode = from; mode < to; mode++) {
                double own = lastCoupling * last.eigenvalue(mode);
                int at = (last.first() + mode) * shift.length;
                for (int line = 0; line < shift.length; line++) {
                    double eigenvalue = own + shift[line];
                    z[at + line] *= eigenvalue == 0 ? 0 : scale / eigenvalue;
                }
            }
        });
    }

    /**
     * The Thomas algorithm across a strip of lines. A pivot is kept as its surplus over the coupling, which the weakest
     * modes would otherwise lose to cancellation.
     */
    private void solveLines(double[] z, int firstLine, int endLine) {
        int stride = shift.length;
        double[][] inverse = new double[last.count()][];
        for (int from = firstLine; from < endLine; from += STRIP) {
            int n = Math.min(STRIP, endLine - from);
            double[] own = new double[n];
            for (int i = 0; i < n; i++) {
                own[i] = shift[from + i] / lastCoupling;
            }
            double[] passed = new double[n];
            Arrays.fill(passed, last.first());
            double[] carried = new double[n];
            for (int m = 0; m < inverse.length; m++) {
                int node = last.first() + m;
                inverse[m] = pivots(
                        own,
                        last.weight(node),
                        node == last.points() - 1 ? 0 : 1,
                        passed,
                        m > 1 ? inverse[m - 1] : own);
                Kernels.BEST.add(carried, 0, scale / lastCoupling, z, node * stride + from, n);
                Kernels.BEST.multiply(carried, 0, carried, 0, inverse[m], 0, n);
                System.arraycopy(carried, 0, z, node * stride + from, n);
            }
            for (int m = inverse.length - 2; m >= 0; m--) {
                int at = (last.first() + m) * stride + from;
                Kernels.BEST.addProduct(z, at, 1, inverse[m], 0, z, at + stride, n);
            }
        }
    }

    /** The next inverse pivots; the same array as before once they have stopped changing, which most modes soon do. */
    private static double[] pivots(double[] own, double weight, double onward, double[] passed, double[] before) {
        double[] inverse = Scratch.row(0, own.length);
        for (int i = 0; i < own.length; i++) {
            double surplus = weight * own[i] + passed[i];
            inverse[i] = 1 / (onward + surplus);
            passed[i] = surplus * inverse[i];
        }
        return Arrays.equals(inverse, before) ? before : inverse.clone();
    }
}
