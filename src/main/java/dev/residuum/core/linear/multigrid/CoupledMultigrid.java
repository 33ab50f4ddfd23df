package dev.residuum.core.linear.multigrid;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.BlockMatrix;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.SparseMatrix;
import dev.residuum.core.linear.direct.SparseLu;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Multigrid on all fields at once, as a preconditioner: point-block smoothing, multilinear interpolation, and Galerkin's coarse
 * operators. Each equation is restricted among its own kind, also where it stands in for another field's.
 */
public final class CoupledMultigrid implements Preconditioner {
    private static final int SMALL = 150;
    /** A grid too coarse for its flow is no guide to the finer ones, so coarsening stops there once so few unknowns are left. */
    private static final int LARGEST_DIRECT = 2500;

    private static final double CONVECTIVE = 0.1;
    /** Halving an axis quarters its strength, so one below this part of the strongest is left until the others have caught up. */
    private static final double WEAK = 0.3;

    /** A grid, with the interpolation from the next. */
    private record Stage(
            PointBlocks matrix,
            BlockIlu smoother,
            SparseMatrix interpolation,
            PointBlocks coarse,
            double[] work,
            double[] coarseB,
            double[] coarseX) {}

    private final BlockMatrix fine;
    private final int fields;
    private final List<Stage> levels = new ArrayList<>();
    private final Preconditioner coarsest;
    private final double[] b;
    private final double[] x;

    public CoupledMultigrid(BlockMatrix fine) {
        this.fine = fine;
        PointBlocks matrix = PointBlocks.of(fine);
        fields = matrix.fields;
        b = new double[fine.size()];
        x = new double[fine.size()];
        while (matrix.shape.nodes() * fields > SMALL) {
            Checkpoint.pass();
            Shape shape = coarsened(matrix.shape, matrix.strengths());
            if (shape.equals(matrix.shape)
                    || (matrix.upwind() > CONVECTIVE && matrix.shape.nodes() * fields <= LARGEST_DIRECT)) {
                break;
            }
            SparseMatrix interpolation = interpolation(matrix.shape, shape);
            PointBlocks coarse = galerkin(matrix, interpolation, shape);
            levels.add(new Stage(
                    matrix,
                    new BlockIlu(matrix),
                    interpolation,
                    coarse,
                    new double[matrix.shape.nodes() * fields],
                    new double[shape.nodes() * fields],
                    new double[shape.nodes() * fields]));
            matrix = coarse;
        }
        coarsest = SparseLu.of(matrix.sparse(), Long.MAX_VALUE);
    }

    /** Sweeps smooth only along the axes that couple strongly, so only those are coarsened. */
    private static Shape coarsened(Shape fine, double[] strengths) {
        int[] axes = IntStream.range(0, 3).filter(axis -> fine.size(axis) >= 6).toArray();
        double strongest =
                Arrays.stream(axes).mapToDouble(axis -> strengths[axis]).max().orElse(0);
        Shape shape = fine;
        for (int axis : axes) {
            if (!(strengths[axis] < WEAK * strongest)) {
                shape = shape.resized(axis, (fine.size(axis) + (fine.periodic(axis) ? 1 : 2)) / 2);
            }
        }
        return shape;
    }

    /** The fine index of a coarse node: every other one, and the last. */
    private static int kept(int index, int fine, int coarse) {
        return fine == coarse ? index : Math.min(2 * index, fine - 1);
    }

    private static SparseMatrix interpolation(Shape fine, Shape coarse) {
        int[] start = new int[fine.nodes() + 1];
        int[] column = new int[(int) Math.ceil(fine.nodes() * Math.pow(1.5, fine.dimensions())) + 8];
        double[] weight = new double[column.length];
        int[][] low = new int[3][];
        int[][] high = new int[3][];
        for (int d = 0; d < 3; d++) {
            int axis = d;
            boolean same = fine.size(d) == coarse.size(d);
            IntPredicate last = i -> i == fine.size(axis) - 1 && !fine.periodic(axis);
            low[d] = IntStream.range(0, fine.size(d))
                    .map(i -> same ? i : last.test(i) ? coarse.size(axis) - 1 : i / 2)
                    .toArray();
            high[d] = IntStream.range(0, fine.size(d))
                    .map(i -> same ? i : (i + 1) / 2)
                    .toArray();
        }
        for (int node = 0, count = 0; node < fine.nodes(); node++) {
            int i = node % fine.nx();
            int j = node / fine.nx() % fine.ny();
            int k = node / fine.nx() / fine.ny();
            for (int c = low[2][k]; c <= high[2][k]; c++) {
                for (int b = low[1][j]; b <= high[1][j]; b++) {
                    for (int a = low[0][i]; a <= high[0][i]; a++) {
                        column[count++] = a % coarse.nx() + coarse.nx() * coarse.row(b, c);
                    }
                }
            }
            start[node + 1] = count;
            Arrays.fill(weight, start[node], count, 1.0 / (count - start[node]));
        }
        return new SparseMatrix(coarse.nodes(), start, column, weight, new BitSet());
    }

    /** R A P, without the entries that only pair what is absent. */
    private PointBlocks galerkin(PointBlocks matrix, SparseMatrix interpolation, Shape shape) {
        Shape large = matrix.shape;
        BitSet equations = new BitSet();
        BitSet unknowns = new BitSet();
        for (int node = 0; node < shape.nodes(); node++) {
            int own = kept(shape.index(node, 0), large.nx(), shape.nx())
                    + large.nx()
                            * large.row(
                                    kept(shape.index(node, 1), large.ny(), shape.ny()),
                                    kept(shape.index(node, 2), large.nz(), shape.nz()));
            for (int f = 0; f < fields; f++) {
                equations.set(node * fields + f, matrix.absentEquations.get(own * fields + f));
                unknowns.set(node * fields + f, matrix.absentUnknowns.get(own * fields + f));
            }
        }
        PointBlocks coarse = new PointBlocks(shape, fields, equations, unknowns, (int) Math.pow(3, shape.dimensions()));
        int[] first = new int[shape.nodes() + 2];
        Arrays.stream(interpolation.column(), 0, interpolation.entries()).forEach(parent -> first[parent + 2]++);
        Arrays.parallelPrefix(first, Integer::sum);
        int[] children = new int[interpolation.entries()];
        interpolation.forEach((child, parent, weight) -> children[first[parent + 1]++] = child);
        for (int node = 0; node < shape.nodes(); node++) {
            for (int k = first[node]; k < first[node + 1]; k++) {
                addRow(coarse, matrix, interpolation, children[k]);
            }
            coarse.endRow();
        }
        return coarse;
    }

    private void addRow(PointBlocks coarse, PointBlocks matrix, SparseMatrix interpolation, int row) {
        int area = fields * fields;
        int[] parents = interpolation.start();
        double share = interpolation.value()[parents[row]];
        boolean whole = true;
        for (int f = 0; f < fields; f++) {
            whole &= !matrix.absentEquations.get(row * fields + f);
        }
        for (int e = matrix.start[row]; e < matrix.start[row + 1]; e++) {
            int other = matrix.column[e];
            double weight = share * interpolation.value()[parents[other]];
            for (int p = parents[other]; p < parents[other + 1]; p++) {
                int at = coarse.block(interpolation.column()[p]);
                for (int k = 0; k < area; k++) {
                    if (whole || !matrix.absentEquations.get(row * fields + k / fields)) {
                        coarse.value[at + k] += weight * matrix.value[e * area + k];
                    }
                }
            }
        }
    }

    @Override
    public void apply(double[] r, double[] z) {
        int nodes = r.length / fields;
        double[] sorted = fine.byEquation(r);
        for (int f = 0; f < fields; f++) {
            for (int node = 0; node < nodes; node++) {
                b[node * fields + f] = sorted[f * nodes + node];
            }
        }
        cycle(0, b, x, true);
        for (int f = 0; f < fields; f++) {
            for (int node = 0; node < nodes; node++) {
                z[f * nodes + node] = x[node * fields + f];
            }
        }
    }

    /** A clamped side or a wall of a flow needs W cycles to converge at a rate that does not depend on the grid. */
    private void cycle(int depth, double[] rightSide, double[] solution, boolean fromZero) {
        if (depth == levels.size()) {
            coarsest.apply(rightSide, solution);
            return;
        }
        Stage level = levels.get(depth);
        if (fromZero) {
            Vectors.copy(solution, rightSide);
            level.smoother.solve(solution);
        } else {
            smooth(level, rightSide, solution);
        }
        level.matrix.residual(rightSide, solution, level.work);
        Vectors.clear(level.coarseB);
        transfer(level, level.work, level.coarseB, true);
        Vectors.clear(level.coarseB, level.coarse.absentEquations);
        cycle(depth + 1, level.coarseB, level.coarseX, true);
        if (!fine.borrowed().isEmpty() && depth + 1 < levels.size()) {
            cycle(depth + 1, level.coarseB, level.coarseX, false);
        }
        transfer(level, solution, level.coarseX, false);
        Vectors.clear(solution, level.matrix.absentUnknowns);
        smooth(level, rightSide, solution);
    }

    private void smooth(Stage level, double[] rightSide, double[] solution) {
        level.matrix.residual(rightSide, solution, level.work);
        level.smoother.solve(level.work);
        Vectors.add(solution, 1, level.work);
    }

    /** Adds the restriction of the fine values to the coarse ones, or the interpolation of those to these. */
    private void transfer(Stage level, double[] values, double[] coarseValues, boolean down) {
        SparseMatrix weights = level.interpolation;
        for (int node = 0; node < weights.size(); node++) {
            for (int p = weights.start()[node]; p < weights.start()[node + 1]; p++) {
                int parent = weights.column()[p] * fields;
                for (int f = 0; f < fields; f++) {
                    if (down) {
                        coarseValues[parent + f] += weights.value()[p] * values[node * fields + f];
                    } else {
                        values[node * fields + f] += weights.value()[p] * coarseValues[parent + f];
                    }
                }
            }
        }
    }
}
