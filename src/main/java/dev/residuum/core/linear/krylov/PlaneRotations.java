package dev.residuum.core.linear.krylov;

/** The reflections that turn the Lanczos tridiagonal matrix into a triangular one with diagonals γ, δ and ε. */
final class PlaneRotations {
    double cosine = -1;
    double sine;
    /** The newest diagonal entry before its reflection. */
    double gammaBar;

    double gamma;
    double delta;
    double epsilon;
    private double nextDelta;
    private double nextEpsilon;

    /** Takes in the newest column, with α on the diagonal and β below it. */
    void next(double alpha, double beta) {
        epsilon = nextEpsilon;
        delta = cosine * nextDelta + sine * alpha;
        gammaBar = sine * nextDelta - cosine * alpha;
        nextEpsilon = sine * beta;
        nextDelta = -cosine * beta;
        gamma = Math.hypot(gammaBar, beta);
        cosine = gammaBar / gamma;
        sine = beta / gamma;
    }
}
