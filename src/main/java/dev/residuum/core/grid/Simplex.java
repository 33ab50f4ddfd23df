package dev.residuum.core.grid;

import java.util.Arrays;

/** The measures of points, segments, triangles and tetrahedra, given by their corners. */
final class Simplex {
    private Simplex() {}

    static double[] centre(double[]... corners) {
        double[] sum = new double[3];
        for (double[] corner : corners) {
            for (int d = 0; d < 3; d++) {
                sum[d] += corner[d] - corners[0][d];
            }
        }
        return new double[] {
            corners[0][0] + sum[0] / corners.length,
            corners[0][1] + sum[1] / corners.length,
            corners[0][2] + sum[2] / corners.length
        };
    }

    static double[] way(double[] from, double[] to) {
        return new double[] {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
    }

    static double dot(double[] a, double[] b) {
        return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
    }

    static double length(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    /** For as many corners as there are axes: a normal whose length is the area. */
    static double[] normal(double[]... corners) {
        if (corners.length == 1) {
            return new double[] {1, 0, 0};
        }
        double[] a = way(corners[0], corners[1]);
        if (corners.length == 2) {
            return new double[] {a[1], -a[0], 0};
        }
        double[] b = way(corners[0], corners[2]);
        return new double[] {
            (a[1] * b[2] - a[2] * b[1]) / 2, (a[2] * b[0] - a[0] * b[2]) / 2, (a[0] * b[1] - a[1] * b[0]) / 2
        };
    }

    /** For one corner more than there are axes. */
    static double volume(double[]... corners) {
        int axes = corners.length - 1;
        return Math.abs(dot(normal(Arrays.copyOf(corners, axes)), way(corners[0], corners[axes]))) / axes;
    }
}
