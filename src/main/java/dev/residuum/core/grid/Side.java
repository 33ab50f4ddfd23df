package dev.residuum.core.grid;

/** A part of the boundary: an end of an axis, or the edge of {@code inside}. */
public enum Side {
    XMIN(0, -1),
    XMAX(0, 1),
    YMIN(1, -1),
    YMAX(1, 1),
    ZMIN(2, -1),
    ZMAX(2, 1),
    EDGE(-1, 0);

    private final int axis;
    private final int outward;

    Side(int axis, int outward) {
        this.axis = axis;
        this.outward = outward;
    }

    public static Side of(int axis, int outward) {
        return values()[2 * axis + (outward > 0 ? 1 : 0)];
    }

    public int axis() {
        return axis;
    }

    /** The sign of the outward normal along the side's axis. */
    public int outward() {
        return outward;
    }
}
