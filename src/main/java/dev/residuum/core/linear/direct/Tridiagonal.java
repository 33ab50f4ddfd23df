package dev.residuum.core.linear.direct;

import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Offset;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.linear.SparseMatrix;
import dev.residuum.core.linear.Stencil;
import java.util.stream.IntStream;

/**
 * The Thomas algorithm for one line, without pivoting. The corner entries lower[0] and upper[n − 1] of a periodic line
 * are taken in by the Sherman–Morrison formula.
 */
public final class Tridiagonal {
    /** lower / pivot. */
    private final double[] down;

    private final double[] inversePivot;
    /** upper / pivot. */
    private final double[] up;

    private final double[] correction;
    private final double cornerRatio;
    private final boolean positive;

    public Tridiagonal(double[] lower, double[] diagonal, double[] upper, boolean periodic) {
        int n = diagonal.length;
        boolean wraps = periodic && n > 1 && (lower[0] != 0 || upper[n - 1] != 0);
        down = new double[n];
        inversePivot = new double[n];
        up = new double[n];
        cornerRatio = wraps ? -lower[0] / diagonal[0] : 0;
        boolean allPositive = true;
        for (int i = 0; i < n; i++) {
            double pivot = diagonal[i]
                    - (i > 0 ? lower[i] * up[i - 1] : wraps ? -diagonal[0] : 0)
                    - (i == n - 1 ? cornerRatio * upper[i] : 0);
            inversePivot[i] = 1 / pivot;
            if (!Double.isFinite(inversePivot[i])) {
                throw zeroPivot();
            }
            allPositive &= pivot > 0;
            down[i] = i > 0 ? lower[i] * inversePivot[i] : 0;
            up[i] = i < n - 1 ? upper[i] * inversePivot[i] : 0;
        }
        positive = allPositive;
        correction = new double[wraps ? n : 0];
        if (wraps) {
            correction[0] = -diagonal[0];
            correction[n - 1] = upper[n - 1];
            substitute(correction, 0);
            Vectors.scale(correction, 1 / (1 + correction[0] + cornerRatio * correction[n - 1]), correction);
        }
    }

    static Halt zeroPivot() {
        return new Halt(
                Reason.BREAKDOWN,
                "A tridiagonal solve met a zero pivot, and does not exchange rows. Use 'banded-lu' or 'lu'.");
    }

    /** The line along a grid row, with the couplings to other rows left out. */
    public static Tridiagonal ofRow(Stencil matrix, int r) {
        return new Tridiagonal(
                matrix.row(r, Offset.along(0, -1)),
                matrix.row(r)[0],
                matrix.row(r, Offset.along(0, 1)),
                matrix.shape().periodicX());
    }

    /** The lines along all grid rows; equal rows share their factors. */
    public static Tridiagonal[] ofRows(Stencil matrix) {
        return ofRows(matrix, 1);
    }

    /** The lines along the last of every so many grid rows. */
    public static Tridiagonal[] ofRows(Stencil matrix, int every) {
        Tridiagonal[] lines = new Tridiagonal[matrix.shape().rows() / every];
        Parallel.range(lines.length, matrix.shape().nx(), (from, to) -> {
            for (int m = from, r = (from + 1) * every - 1; m < to; m++, r += every) {
                lines[m] = m > from && matrix.row(r) == matrix.row(r - every) ? lines[m - 1] : ofRow(matrix, r);
            }
        });
        return lines;
    }

    /** The inverse of a matrix that is tridiagonal, periodic or not. */
    public static Preconditioner inverse(Matrix matrix) {
        Tridiagonal line;
        if (matrix instanceof Stencil stencil) {
            line = ofRow(stencil, 0);
        } else {
            SparseMatrix sparse = matrix.sparse();
            int n = sparse.size();
            double[] lower = IntStream.range(0, n)
                    .mapToDouble(i -> sparse.get(i, (i + n - 1) % n))
                    .toArray();
            double[] upper = IntStream.range(0, n)
                    .mapToDouble(i -> sparse.get(i, (i + 1) % n))
                    .toArray();
            line = new Tridiagonal(lower, sparse.diagonal(), upper, n > 2);
        }
        return (r, z) -> {
            Vectors.copy(z, r);
            line.solve(z, 0);
            Vectors.clear(z, matrix.fixed());
        };
    }

    /** Whether every pivot is positive. */
    public boolean isPositive() {
        return positive;
    }

    /** Replaces the right side that starts at an index by the solution. */
    public void solve(double[] x, int at) {
        substitute(x, at);
        unwrap(x, at);
    }

    /** Solves two lines at once, which hides the latency of each recurrence behind the other's. */
    public void solve(double[] x, int at, Tridiagonal other, double[] y, int otherAt) {
        double first = 0;
        double second = 0;
        for (int i = 0; i < down.length; i++) {
            first = x[at + i] * inversePivot[i] - down[i] * first;
            second = y[otherAt + i] * other.inversePivot[i] - other.down[i] * second;
            x[at + i] = first;
            y[otherAt + i] = second;
        }
        for (int i = down.length - 2; i >= 0; i--) {
            first = x[at + i] - up[i] * first;
            second = y[otherAt + i] - other.up[i] * second;
            x[at + i] = first;
            y[otherAt + i] = second;
        }
        unwrap(x, at);
        other.unwrap(y, otherAt);
    }

    /** Solves this line for four right sides that follow one another. */
    void solveFour(double[] x, int at) {
        int n = down.length;
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        for (int i = 0, p = at; i < n; i++, p++) {
            first = x[p] * inversePivot[i] - down[i] * first;
            second = x[p + n] * inversePivot[i] - down[i] * second;
            third = x[p + 2 * n] * inversePivot[i] - down[i] * third;
            fourth = x[p + 3 * n] * inversePivot[i] - down[i] * fourth;
            x[p] = first;
            x[p + n] = second;
            x[p + 2 * n] = third;
            x[p + 3 * n] = fourth;
        }
        for (int i = n - 2, p = at + n - 2; i >= 0; i--, p--) {
            first = x[p] - up[i] * first;
            second = x[p + n] - up[i] * second;
            third = x[p + 2 * n] - up[i] * third;
            fourth = x[p + 3 * n] - up[i] * fourth;
            x[p] = first;
            x[p + n] = second;
            x[p + 2 * n] = third;
            x[p + 3 * n] = fourth;
        }
        for (int line = 0; line < 4; line++) {
            unwrap(x, at + line * n);
        }
    }

    private void unwrap(double[] x, int at) {
        int n = correction.length;
        if (n > 0) {
            Kernels.BEST.add(x, at, -(x[at] + cornerRatio * x[at + n - 1]), correction, 0, n);
        }
    }

    /** Each recurrence goes two points at a step, so that only one product and one sum wait for the step before. */
    private void substitute(double[] x, int at) {
        double carried = 0;
        int i = 0;
        for (; i + 1 < down.length; i += 2) {
            double own = x[at + i] * inversePivot[i];
            x[at + i] = own - down[i] * carried;
            carried = (x[at + i + 1] * inversePivot[i + 1] - down[i + 1] * own) + (down[i + 1] * down[i]) * carried;
            x[at + i + 1] = carried;
        }
        if (i < down.length) {
            carried = x[at + i] * inversePivot[i] - down[i] * carried;
            x[at + i] = carried;
        }
        for (i = down.length - 2; i > 0; i -= 2) {
            double own = x[at + i];
            x[at + i] = own - up[i] * carried;
            carried = (x[at + i - 1] - up[i - 1] * own) + (up[i - 1] * up[i]) * carried;
            x[at + i - 1] = carried;
        }
        if (i == 0) {
            x[at] -= up[0] * carried;
        }
    }
}
