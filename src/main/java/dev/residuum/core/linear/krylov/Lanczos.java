package dev.residuum.core.linear.krylov;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.LinearOperator;
import dev.residuum.core.linear.Monitor;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.Reason;

/** The preconditioned Lanczos process: A v(k) = β(k) w(k−1) + α(k) w(k) + β(k+1) w(k+1), with v = M⁻¹ w. */
final class Lanczos {
    private final LinearOperator matrix;
    private final Preconditioner inverse;
    private double[] before;
    private double[] spare;
    /** −1 if the preconditioner is negative definite, as it is for a negative definite matrix. */
    private double sign;

    /** The newest w. */
    double[] w;
    /** The newest v. */
    double[] v;
    /** The v of the last step. */
    double[] lastV;

    double alpha;
    double beta;

    Lanczos(LinearOperator matrix, Preconditioner inverse) {
        this.matrix = matrix;
        this.inverse = inverse;
        int n = matrix.size();
        before = new double[n];
        spare = new double[n];
        w = new double[n];
        v = new double[n];
        lastV = new double[n];
    }

    /** Starts from the residual; false if the process cannot go on. */
    boolean start(double[] b, double[] x, Monitor monitor) {
        matrix.residual(b, x, w);
        Vectors.clear(before);
        sign = 0;
        return normalize(monitor) && !monitor.breaksDown(beta);
    }

    boolean step(Monitor monitor) {
        double[] next = spare;
        matrix.apply(v, next);
        Vectors.add(next, -beta, before);
        alpha = Vectors.dot(v, next);
        Vectors.add(next, -alpha, w);
        spare = lastV;
        lastV = v;
        v = before;
        before = w;
        w = next;
        return normalize(monitor);
    }

    private boolean normalize(Monitor monitor) {
        inverse.apply(w, v);
        double square = Vectors.dot(w, v);
        sign = sign == 0 ? Math.signum(square) : sign;
        if (!(sign * square >= 0)) {
            monitor.stop(
                    Reason.BREAKDOWN,
                    "The preconditioner is indefinite, and this method needs a definite one. Use 'none', or the method 'gmres'.");
            return false;
        }
        beta = Math.sqrt(sign * square);
        if (beta > 0) {
            Vectors.scale(w, 1 / beta, w);
            Vectors.scale(v, sign / beta, v);
        }
        return true;
    }
}
