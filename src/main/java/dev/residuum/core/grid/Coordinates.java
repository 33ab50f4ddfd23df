package dev.residuum.core.grid;

/** What the first axis measures. Areas and volumes are the true ones, around the whole axis or centre. */
public enum Coordinates {
    CARTESIAN,
    CYLINDRICAL,
    SPHERICAL;

    /** The area of the surface x = r, for each unit of the other axes. */
    public double area(double r) {
        return switch (this) {
            case CARTESIAN -> 1;
            case CYLINDRICAL -> 2 * Math.PI * r;
            case SPHERICAL -> 4 * Math.PI * r * r;
        };
    }

    /** The volume from x = r to x = r + width; Simpson's rule is exact for these areas. */
    public double volume(double r, double width) {
        return this == CARTESIAN ? width : width * (area(r) + 4 * area(r + width / 2) + area(r + width)) / 6;
    }
}
