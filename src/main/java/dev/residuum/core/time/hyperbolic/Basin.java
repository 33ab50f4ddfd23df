package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.discretization.CutCells;
import dev.residuum.core.discretization.NodeValues;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.InvalidProblemException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The depth of shallow water and what follows from it, a grid row at a time. Rows with the same values share one array. */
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

    /** For a bed that moves: each face's conductance for a depth of 1. */
    private final double[][][] openings;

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
        Arrays.setAll(conductance, axis -> rows(node -> perSpacing(axis, node, section(axis, node))));
        openings = new double[equation.depth().expr().uses(Slots.TIME) ? axes : 0][][];
        Arrays.setAll(openings, axis -> rows(node -> perSpacing(axis, node, width(axis, node))));
        for (int axis = 0; axis < openings.length; axis++) {
            conductance[axis] =
                    Arrays.stream(conductance[axis]).map(double[]::clone).toArray(double[][]::new);
        }
    }

    private double perSpacing(int axis, int node, double area) {
        return area == 0 ? 0 : equation.gravity() * area / cells.domain().spacing(node, axis, 1);
    }

    /** Moves the bed to where it is at a time. The surface rides on it, and the flows keep their velocities. */
    void move(double time, double[] eta, double[][] flow) {
        double[] before = depth;
        depth = NodeValues.sample(cells, equation.depth(), time, land);
        int nx = shape.nx();
        Parallel.range(shape.rows(), 4L * nx, (from, to) -> {
            for (int r = from; r < to; r++) {
                for (int node = r * nx; node < (r + 1) * nx; node++) {
                    eta[node] -= land.get(node) ? 0 : depth[node] - before[node];
                }
                for (int axis = 0; axis < axes; axis++) {
                    conduct(axis, r, flow[axis]);
                }
            }
        });
    }

    private void conduct(int axis, int r, double[] flow) {
        int nx = shape.nx();
        int above = (r + 1) % shape.rows() * nx;
        double[] opening = openings[axis][r];
        double[] row = conductance[axis][r];
        for (int i = 0, node = r * nx; i < nx; i++, node++) {
            if (opening[i] != 0) {
                int next = axis == 1 ? above + i : i + 1 < nx ? node + 1 : r * nx;
                double now = opening[i] * Math.max(0, (depth[node] + depth[next]) / 2);
                flow[node] *= row[i] == 0 ? 0 : now / row[i];
                row[i] = now;
            }
        }
    }

    private double width(int axis, int node) {
        int next = shape.neighbour(node, axis, 1);
        return next < 0 || land.get(node) || land.get(next) ? 0 : cells.area(node, axis, 1);
    }

    /** The area through which water passes from a node to the next along an axis. */
    double section(int axis, int node) {
        double width = width(axis, node);
        return width == 0 ? 0 : Math.max(0, (depth[node] + depth[shape.neighbour(node, axis, 1)]) / 2) * width;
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
        int nx = shape.nx();
        return Math.sqrt(2
                / Parallel.max(shape.rows(), 2L * nx, (from, to) -> {
                    double fastest = 0;
                    for (int r = from; r < to; r++) {
                        // The last face of an axis with ends has no conductance, so the first node may read it.
                        double[] along = conductance[0][r];
                        double[] above = conductance[axes - 1][r];
                        double[] below = conductance[axes - 1][Math.floorMod(r - 1, shape.rows())];
                        for (int i = 0; i < nx; i++) {
                            double sum =
                                    along[i] + along[(i == 0 ? nx : i) - 1] + (axes == 1 ? 0 : above[i] + below[i]);
                            fastest = Math.max(fastest, sum * inverseArea[r][i]);
                        }
                    }
                    return fastest;
                }));
    }
}
