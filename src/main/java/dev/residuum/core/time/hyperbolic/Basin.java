package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.discretization.CutCells;
import dev.residuum.core.discretization.NodeValues;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.InvalidProblemException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The depth of shallow water and what follows from it, a grid row at a time; equal rows are one array. */
final class Basin {
    final Shape shape;
    final int axes;
    final CutCells cells;
    final BitSet land;
    /** 1 over each node's area. */
    final double[][] inverseArea;
    /** For each axis and face: gravity · depth · width / spacing, and 0 on a coast. */
    final double[][][] conductance;

    double[] depth;

    private final Equation.ShallowWater equation;

    Basin(Domain domain, Equation.ShallowWater equation) {

        this.equation = equation;
        shape = domain.grid().shape();
        axes = domain.grid().dimensions();
        cells = new CutCells(domain, equation.field());
        land = (BitSet) cells.absent().clone();
        depth = NodeValues.sample(cells, equation.depth(), 0, land);
        IntStream.range(0, depth.length).filter(node -> depth[node] <= 0).forEach(land::set);
        if (land.cardinality() == depth.length) {
            throw new InvalidProblemException(
                    equation.depth().pointer(),
                    "There is no water: the depth is nowhere above 0. It counts downward from the still surface.");
        }
        inverseArea = rows(node -> 1 / (land.get(node) ? cells.wholeVolume(node) : cells.volume(node)));
        conductance = new double[axes][][];
        conduct();
    }

    /** Moves the bed to where it is at a time. */
    void move(double time) {
        depth = NodeValues.sample(cells, equation.depth(), time, land);
        conduct();
    }

    private void conduct() {
        Arrays.setAll(
                conductance,
                axis -> rows(node -> {
                    double section = section(axis, node);
                    return section == 0
                            ? 0
                            : equation.gravity() * section / cells.domain().spacing(node, axis, 1);
                }));
    }

    /** The area through which water passes from a node to the next along an axis. */
    double section(int axis, int node) {
        int next = shape.neighbour(node, axis, 1);
        return next < 0 || land.get(node) || land.get(next)
                ? 0
                : Math.max(0, (depth[node] + depth[next]) / 2) * cells.area(node, axis, 1);
    }

    double conductance(int axis, int node) {
        return node < 0 ? 0 : conductance[axis][node / shape.nx()][node % shape.nx()];
    }

    private double[][] rows(IntToDoubleFunction value) {
        double[][] rows = new double[shape.rows()][];
        Parallel.range(rows.length, 4L * shape.nx(), (from, to) -> {
            for (int r = from; r < to; r++) {
                double[] row = IntStream.range(r * shape.nx(), (r + 1) * shape.nx())
                        .mapToDouble(value)
                        .toArray();
                rows[r] = r > from && Arrays.equals(row, rows[r - 1]) ? rows[r - 1] : row;
            }
        });
        return rows;
    }

    /** The longest stable step, by Gershgorin's bound on the fastest wave. */
    double limit() {
        return Math.sqrt(2
                / Parallel.max(depth.length, 4, (from, to) -> {
                    double fastest = 0;
                    for (int node = from; node < to; node++) {
                        double sum = 0;
                        for (int axis = 0; axis < axes; axis++) {
                            sum += conductance(axis, node) + conductance(axis, shape.neighbour(node, axis, -1));
                        }
                        fastest = Math.max(fastest, sum * inverseArea[node / shape.nx()][node % shape.nx()]);
                    }
                    return fastest;
                }));
    }
}
