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
            int r = from;
            while (r + 1 < to) {
                // Only neighbours share their factors, so the two rows between share them too.
                if (r + 3 < to && lines[r] == lines[r + 3]) {
                    lines[r].solveFour(x, r * nx);
                    r += 4;
                } else {
                    lines[r].solve(x, r * nx, lines[r + 1], x, (r + 1) * nx);
                    r += 2;
                }
            }
            if (r < to) {
                lines[r].solve(x, r * nx);
            }
        });
    }
}
