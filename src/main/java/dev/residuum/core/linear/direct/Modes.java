package dev.residuum.core.linear.direct;

import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.Stencils;

/**
 * The eigenvectors of the second difference along an evenly spaced axis. Reflected oddly at a Dirichlet end and evenly
 * at a Neumann end, the values repeat with a {@link #period}, so every case is a Fourier series of that length.
 */
record Modes(int points, boolean periodic, boolean fixedLow, boolean fixedHigh) {
    static Modes of(Stencil matrix, int axis) {
        return new Modes(
                matrix.shape().size(axis),
                matrix.shape().periodic(axis),
                Stencils.isFixed(matrix, axis, -1),
                Stencils.isFixed(matrix, axis, 1));
    }

    /** The first node that is an unknown. */
    int first() {
        return fixedLow ? 1 : 0;
    }

    /** The number of unknowns, and of modes. */
    int count() {
        return points - first() - (fixedHigh ? 1 : 0);
    }

    int period() {
        return periodic ? points : (fixedLow == fixedHigh ? 2 : 4) * (points - 1);
    }

    int wavenumber(int mode) {
        return fixedLow != fixedHigh ? 2 * mode + 1 : mode + first();
    }

    double eigenvalue(int mode) {
        return Math.pow(2 * Math.sin(Math.PI * wavenumber(mode) / period()), 2);
    }

    /** The share of a whole cell that a node has: a half at an end. */
    double weight(int node) {
        return !periodic && (node == 0 || node == points - 1) ? 0.5 : 1;
    }

    /** A mode at a node, scaled to be orthonormal under {@link #weight}. */
    double value(int mode, int node) {
        int k = wavenumber(mode);
        double angle = 2 * Math.PI * ((long) k * node % period()) / period();
        if (periodic) {
            return (Math.cos(angle) + Math.sin(angle)) / Math.sqrt(points);
        }
        return (fixedLow ? Math.sin(angle) : Math.cos(angle))
                * Math.sqrt((2 * k % period() == 0 ? 1.0 : 2.0) / (points - 1));
    }
}
