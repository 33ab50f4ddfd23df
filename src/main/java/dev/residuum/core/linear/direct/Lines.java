package dev.residuum.core.linear.direct;

import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.linear.Stencil;

/** The factors of all the tridiagonal systems that a stencil has along one axis, solved in place on all cores. */
public interface Lines {
    void solve(double[] x);

    static Lines along(Stencil matrix, int axis) {
        if (axis > 0) {
            return new CrossLines(matrix, axis);
        }
        Tridiagonal[] lines = Tridiagonal.ofRows(matrix);
        int nx = matrix.shape().nx();
        return x -> Parallel.range(lines.length, nx, (from, to) -> {
            for (int r = from; r + 1 < to; r += 2) {
                lines[r].solve(x, r * nx, lines[r + 1], x, (r + 1) * nx);
            }
            if ((to - from) % 2 == 1) {
                lines[to - 1].solve(x, (to - 1) * nx);
            }
        });
    }
}
