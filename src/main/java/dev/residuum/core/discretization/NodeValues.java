package dev.residuum.core.discretization;

import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.PointFormula;
import dev.residuum.core.grid.Sampler;
import dev.residuum.core.kernel.Extent;
import dev.residuum.core.problem.Value;
import java.util.Arrays;
import java.util.BitSet;

/** A user's value at the nodes of a domain, checked to be finite. */
public final class NodeValues {
    private NodeValues() {}

    public static double[] sample(Domain domain, Value value, double time, BitSet ignored) {
        double[] values = new double[domain.grid().shape().nodes()];
        sample(domain, value, time, ignored, values, 0);
        return values;
    }

    /** At the nodes and the ghosts of some cells. */
    public static double[] sample(CutCells cells, Value value, double time, BitSet ignored) {
        double[] values = new double[cells.domain().grid().shape().nodes()];
        sample(cells, value, time, ignored, values, 0);
        return values;
    }

    /** A ghost takes the formula at its own place if that continues it smoothly and within its range, and else at its centroid. */
    static void sample(CutCells cells, Value value, double time, BitSet ignored, double[] out, int at) {
        Domain domain = cells.domain();
        Grid grid = domain.grid();
        sample(domain, value, time, ignored, out, at);
        if (cells.cut().isEmpty() || value.expr().isZero()) {
            return;
        }
        BitSet skipped = (BitSet) domain.outside().clone();
        skipped.or(ignored);
        Extent range = Extent.of(out, at, grid.shape().nodes(), skipped);
        PointFormula formula = new PointFormula(value.expr());
        cells.ghosts().filter(node -> !ignored.get(node)).forEach(node -> {
            double[] place = cells.place(node);
            double[] way = grid.way(node, place);
            double centre = formula.at(place, time);
            if (!Double.isFinite(centre)) {
                throw new CoefficientException(value, centre, grid.describe(place));
            }
            Arrays.setAll(way, d -> place[d] + way[d]);
            double rise = centre - formula.at(grid.confine(way), time);
            double own = formula.at(grid.point(node), time);
            boolean smooth = Math.abs(own - centre - rise) <= Math.abs(rise) / 2;
            out[at + node] = smooth
                    ? Math.max(Math.min(centre, range.min()), Math.min(Math.max(centre, range.max()), own))
                    : centre;
        });
    }

    /** Fills a field of zeros that starts at an index. Nodes outside the domain, and ignored ones, stay zero. */
    private static void sample(Domain domain, Value value, double time, BitSet ignored, double[] out, int at) {
        if (value.expr().isZero()) {
            return;
        }
        Sampler.sample(domain.grid(), value.expr(), time, (first, values, n) -> {
            for (int i = 0; i < n; i++) {
                if (domain.outside().get(first + i) || ignored.get(first + i)) {
                    continue;
                }
                if (!Double.isFinite(values[i])) {
                    throw new CoefficientException(
                            value,
                            values[i],
                            domain.grid().describe(domain.grid().point(first + i)));
                }
                out[at + first + i] = values[i];
            }
        });
    }
}
