package dev.residuum.core.discretization;

import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Parallel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;

/** The weight of each node in an integral over a domain: its cell, reaching to the edge, or Simpson's weights. */
public final class Volumes {
    private final Shape shape;
    private final BitSet outside;
    private final double[][] widths = new double[3][];
    private final Map<Integer, double[]> stretches;

    public Volumes(Domain domain, int degree) {
        Grid grid = domain.grid();
        shape = grid.shape();
        outside = domain.outside();
        stretches = domain.stretches(domain.cuts());
        Arrays.setAll(
                widths, d -> degree == 0 || d >= grid.dimensions() ? grid.widths(d) : shapeIntegrals(grid, d, degree));
    }

    private static double[] shapeIntegrals(Grid grid, int axis, int degree) {
        double[] sums = new double[grid.axis(axis).size()];
        for (AxisQuadrature rule : AxisQuadrature.gauss(grid, axis, degree)) {
            for (int a = 0; a <= degree; a++) {
                double[] taps = rule.taps[AxisQuadrature.VALUE][a - AxisQuadrature.FIRST_OFFSET];
                for (int i = 0; taps != null && i < rule.to; i++) {
                    sums[(i + a) % sums.length] += rule.weight[i] * taps[i];
                }
            }
        }
        return sums;
    }

    public double of(int node) {
        if (outside.get(node)) {
            return 0;
        }
        double[] factors = stretches.isEmpty() ? null : stretches.get(node);
        int row = node / shape.nx();
        return widths[0][node - row * shape.nx()]
                * widths[1][row % shape.ny()]
                * widths[2][row / shape.ny()]
                * (factors == null ? 1 : factors[0] * factors[1] * factors[2]);
    }

    /** The integral of a field that starts at an index, leaving out the nodes where it is NaN. */
    public double integral(double[] u, int at) {
        int nx = shape.nx();
        return Parallel.sum(shape.rows(), nx, (from, to) -> {
            double total = 0;
            for (int r = from; r < to; r++) {
                double plain = outside.isEmpty() ? widths[1][r % shape.ny()] * widths[2][r / shape.ny()] : 0;
                double sum = 0;
                for (int i = 0; i < nx; i++) {
                    double value = u[at + r * nx + i];
                    sum += Double.isNaN(value) ? 0 : value * (plain > 0 ? plain * widths[0][i] : of(r * nx + i));
                }
                total += sum;
            }
            return total;
        });
    }
}
