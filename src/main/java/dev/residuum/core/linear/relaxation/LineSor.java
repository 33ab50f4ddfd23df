package dev.residuum.core.linear.relaxation;

import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.Sweep;
import dev.residuum.core.linear.direct.Lines;
import dev.residuum.core.linear.direct.Tridiagonal;
import java.util.Comparator;
import java.util.stream.IntStream;

/** SOR that solves for a whole grid row at a time. */
public final class LineSor implements Sweep {
    private final Stencil matrix;
    private final double omega;
    private final Tridiagonal[] lines;
    private final int[] order;
    private final double[] change;

    /** If {@code zebra}, every other row goes first. */
    public LineSor(Stencil matrix, double omega, boolean zebra) {
        this.matrix = matrix;
        this.omega = omega;
        lines = Tridiagonal.ofRows(matrix);
        int ny = matrix.shape().ny();
        order = IntStream.range(0, lines.length)
                .boxed()
                .sorted(Comparator.comparingInt(r -> zebra ? (r % ny + r / ny) % 2 : 0))
                .mapToInt(r -> r)
                .toArray();
        change = new double[matrix.shape().nx()];
    }

    /** The line Jacobi preconditioner, whose spectrum gives the best omega. */
    public static Preconditioner lineJacobi(Stencil matrix) {
        Lines lines = Lines.along(matrix, 0);
        return (r, z) -> {
            Vectors.copy(z, r);
            lines.solve(z);
            Vectors.clear(z, matrix.fixed());
        };
    }

    @Override
    public void forward(double[] b, double[] x) {
        for (int r : order) {
            relax(r, b, x);
        }
        Vectors.clear(x, matrix.fixed());
    }

    @Override
    public void backward(double[] b, double[] x) {
        for (int m = order.length - 1; m >= 0; m--) {
            relax(order[m], b, x);
        }
        Vectors.clear(x, matrix.fixed());
    }

    private void relax(int r, double[] b, double[] x) {
        matrix.combine(r, x, -1, b, r * change.length, change, 0);
        lines[r].solve(change, 0);
        Kernels.BEST.add(x, r * change.length, omega, change, 0, change.length);
    }
}
