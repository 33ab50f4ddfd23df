package dev.residuum.core.nonlinear;

/** One step of a nonlinear iteration. An instance serves one solve. */
public abstract class NonlinearMethod {
    /** Moves to a new accepted state, or halts with the cause in a phrase. */
    abstract void advance(Iterate iterate);

    /** After so many steps without a gain of a tenth, the method has stagnated. */
    abstract int patience();
}
