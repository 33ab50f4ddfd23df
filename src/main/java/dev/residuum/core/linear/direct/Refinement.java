package dev.residuum.core.linear.direct;

import dev.residuum.core.linear.LinearSolver;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Monitor;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.Sweep;
import org.jspecify.annotations.Nullable;

/** Solves directly, and repeats on the residual if rounding has left more than the tolerance. */
public final class Refinement implements LinearSolver {
    private final Matrix matrix;
    private final Preconditioner inverse;
    private @Nullable Sweep correction;

    public Refinement(Matrix matrix, Preconditioner inverse) {
        this.matrix = matrix;
        this.inverse = inverse;
    }

    @Override
    public void iterate(double[] b, double[] x, Monitor monitor) {
        monitor.patience(3);
        inverse.apply(b, x);
        while (monitor.next(matrix.residualNorm(b, x))) {
            if (correction == null) {
                correction = Sweep.correcting(matrix, inverse);
            }
            correction.forward(b, x);
        }
    }
}
