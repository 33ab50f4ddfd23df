package dev.residuum.core.formula;

/** Values given at grid nodes, which a formula reads at any point. */
public interface Table {
    double at(double x, double y, double z);

    /** The table of the reciprocals, so that interpolation gives harmonic means. */
    Table reciprocal();

    /** The table of its derivative along an axis. */
    default Table slope(int axis) {
        throw new Calculus.Refusal("A derivative of random numbers", "Remove it, or write the term as a divergence.");
    }
}
