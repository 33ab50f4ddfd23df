package dev.residuum.core.linear;

import dev.residuum.core.kernel.Vectors;

/** An approximate inverse M⁻¹, already set up. A direct method is one that is exact up to rounding. */
public interface Preconditioner {
    Preconditioner NONE = (r, z) -> Vectors.copy(z, r);

    /** z = M⁻¹ r; z may not be r. */
    void apply(double[] r, double[] z);

    /** As {@link #apply}, for an r whose norm is known; returns r · z. */
    default double applyAndDot(double[] r, double norm, double[] z) {
        apply(r, z);
        return Vectors.dot(r, z);
    }
}
