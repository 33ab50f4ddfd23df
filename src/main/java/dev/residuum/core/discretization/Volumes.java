package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.grid.Side;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Value;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The weight of each node in an integral over a domain: its cell, as the edge cuts it, or Simpson's weights. */
public final class Volumes {
    private final Shape shape;
    private final BitSet outside;
    private final double[][] widths = new double[3][];

    /** The volumes that the edge changes. */
    private final Map<Integer, Double> changed = new HashMap<>();

    private final BitSet marked = new BitSet();

    /** For values at the nodes within alone, which share the cells of all others. */
    public Volumes(Domain domain, int degree) {
        this(
                new CutCells(
                        domain,
                        new EdgeConditions(domain, pinned(domain.grid()), List.of()),
                        domain.grid().inside() != null),
                degree);
    }

    private Volumes(CutCells cells, int degree) {
        this(cells, cells.excesses(), degree);
    }

    /** For the nodes and the ghosts of some cells. */
    public Volumes(CutCells cells) {
        this(cells, List.of(), 0);
    }

    Volumes(CutCells cells, List<CutCells.Excess> excesses, int degree) {
        Grid grid = cells.domain().grid();
        shape = grid.shape();
        outside = cells.absent();
        cells.changed().forEach(node -> changed.put(node, cells.volume(node)));
        excesses.forEach(excess -> changed.put(excess.node(), cells.volume(excess.node()) + excess.volume()));
        changed.keySet().forEach(marked::set);
        Arrays.setAll(
                widths, d -> degree == 0 || d >= grid.dimensions() ? grid.widths(d) : shapeIntegrals(grid, d, degree));
    }

    private static Boundary pinned(Grid grid) {
        Condition held = new Condition.Dirichlet(new Value(Expr.ZERO, "", "0"));
        return new Boundary(
                Map.of(
                        Side.EDGE,
                        IntStream.range(0, grid.outlines().size())
                                .mapToObj(outline -> new Boundary.Piece(Expr.ONE, held, outline))
                                .toList()),
                "");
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
        if (marked.get(node)) {
            return changed.getOrDefault(node, 0.0);
        }
        int row = node / shape.nx();
        return widths[0][node - row * shape.nx()] * widths[1][row % shape.ny()] * widths[2][row / shape.ny()];
    }

    /** The integral of a field that starts at an index, leaving out the nodes where it is NaN. */
    public double integral(double[] u, int at) {
        int nx = shape.nx();
        return Parallel.sum(shape.rows(), nx, (from, to) -> {
            double total = 0;
            for (int r = from; r < to; r++) {
                double across = widths[1][r % shape.ny()] * widths[2][r / shape.ny()];
                double sum = 0;
                for (int i = 0; i < nx; i++) {
                    double value = u[at + r * nx + i];
                    sum += Double.isNaN(value) || outside.get(r * nx + i)
                            ? 0
                            : value * (marked.get(r * nx + i) ? of(r * nx + i) : across * widths[0][i]);
                }
                total += sum;
            }
            return total;
        });
    }
}
