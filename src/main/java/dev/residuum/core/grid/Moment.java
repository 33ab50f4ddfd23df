package dev.residuum.core.grid;

/** A length, an area or a volume that is being summed up, with its centroid. */
public final class Moment {
    private double size;
    private final double[] sum = new double[3];

    /** A point of it that surely lies within the domain. */
    private double[] anchor = {};

    public void add(double measure, double[] centre, double[] within) {
        size += measure;
        for (int d = 0; d < 3; d++) {
            sum[d] += measure * centre[d];
        }
        anchor = anchor.length == 0 || measure > size / 2 ? within : anchor;
    }

    void add(Moment other) {
        if (other.anchor.length > 0) {
            add(other.size, other.centre(), other.anchor);
        }
    }

    public double size() {
        return size;
    }

    public double[] centre() {
        return size > 0 ? new double[] {sum[0] / size, sum[1] / size, sum[2] / size} : anchor;
    }

    /** The centroid, unless that lies beyond a region, where a user's formulas may have no value. */
    public double[] place(Region region) {
        double[] centre = centre();
        return region.holds(centre) ? centre : anchor;
    }

    double[] anchor() {
        return anchor;
    }
}
