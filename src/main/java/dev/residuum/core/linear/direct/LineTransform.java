package dev.residuum.core.linear.direct;

import dev.residuum.core.grid.Shape;

/** Takes every line along one axis of a grid vector to its {@link Modes}, and back. Mode m is stored at node first + m. */
interface LineTransform {
    /** Transforms the source into the target, which may be the same array. */
    void forward(double[] source, double[] target);

    /** Undoes {@link #forward} in place, but for a factor of {@link Modes#period}. */
    void inverse(double[] data);

    static LineTransform along(Shape shape, int axis, Modes modes) {
        return new HartleyTransform(shape, axis, modes);
    }
}
