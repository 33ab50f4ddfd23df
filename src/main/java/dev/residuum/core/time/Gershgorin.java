package dev.residuum.core.time;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.linear.BlockMatrix;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Stencil;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/** Bounds on the eigenvalues of M⁻¹J, for the step limits of explicit schemes. */
record Gershgorin(Discretization discretization, Matrix jacobian, double[] mass) {
    Rates.Bounds bounds() {
        int fields = discretization.fields().size();
        double[][] norms = new double[fields][fields];
        double convective = 0;
        for (BlockMatrix.Block block : BlockMatrix.blocks(jacobian)) {
            norms[block.row()][block.column()] = largest(block.row(), (sums, r) -> addMagnitudes(block, r, sums));
            if (block.row() == block.column()
                    && discretization.fields().get(block.row()).convects()) {
                convective =
                        Math.max(convective, largest(block.row(), (drift, r) -> addDrift(block.stencil(), r, drift)));
            }
        }
        return new Rates.Bounds(fields == 1 ? norms[0][0] : perronRoot(norms), convective);
    }

    /** The greatest of some sums over a field's rows, each divided by its mass. */
    private double largest(int field, ObjIntConsumer<double[]> addRow) {
        Shape shape = discretization.shape();
        double largest = 0;
        for (int r = 0; r < shape.rows(); r++) {
            double[] sums = new double[shape.nx()];
            addRow.accept(sums, r);
            for (int i = 0, at = field * shape.nodes() + r * shape.nx(); i < sums.length; i++, at++) {
                largest = discretization.fixed().get(at) ? largest : Math.max(largest, sums[i] / mass[at]);
            }
        }
        return largest;
    }

    /**
     * The greatest eigenvalue of the matrix of the blocks' norms. It is the row sum in the units that make it least, and so is the
     * same in all units.
     */
    private static double perronRoot(double[][] norms) {
        double low = IntStream.range(0, norms.length)
                .mapToDouble(f -> norms[f][f])
                .max()
                .orElseThrow();
        double high = Arrays.stream(norms)
                .mapToDouble(row -> Arrays.stream(row).sum())
                .max()
                .orElseThrow();
        for (int halving = 0; halving < 400 && high > low * (1 + 1e-14); halving++) {
            double middle = (low + high) / 2;
            if (exceedsRoot(middle, norms)) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return high;
    }

    /** λ exceeds the root of B just if every pivot of λ − B is positive. */
    private static boolean exceedsRoot(double lambda, double[][] norms) {
        double[][] rest = Arrays.stream(norms).map(double[]::clone).toArray(double[][]::new);
        for (int k = 0; k < rest.length; k++) {
            double pivot = lambda - rest[k][k];
            if (!(pivot > 0)) {
                return false;
            }
            for (int i = k + 1; i < rest.length; i++) {
                for (int j = k + 1; j < rest.length; j++) {
                    rest[i][j] += rest[i][k] * rest[k][j] / pivot;
                }
            }
        }
        return true;
    }

    private static void addMagnitudes(BlockMatrix.Block block, int r, double[] sums) {
        double[][] row = block.stencil().row(r);
        for (int entry = 0; entry < row.length; entry++) {
            boolean signed = entry == 0 && block.row() == block.column();
            for (int i = 0; i < sums.length; i++) {
                sums[i] += signed ? Math.max(0, row[entry][i]) : Math.abs(row[entry][i]);
            }
        }
    }

    private static void addDrift(Stencil stencil, int r, double[] drift) {
        for (int axis = 0; axis < stencil.shape().dimensions(); axis++) {
            for (int i = 0; i < drift.length; i++) {
                double skew = 0;
                double spread = 0;
                double size = 0;
                for (int entry = 1; entry < stencil.offsets().size(); entry++) {
                    int steps = stencil.offsets().get(entry).steps(axis);
                    skew += steps * stencil.row(r)[entry][i];
                    spread -= steps * steps * stencil.row(r)[entry][i];
                    size += Math.abs(steps * stencil.row(r)[entry][i]);
                }
                // Where a side leaves one neighbour, the difference is one-sided and Gershgorin's bound is all there
                // is.
                int node = r * drift.length + i;
                boolean inner = stencil.shape().neighbour(node, axis, -1) >= 0
                        && stencil.shape().neighbour(node, axis, 1) >= 0;
                drift[i] += !inner || skew == 0
                        ? 0
                        : spread > 1e-12 * size ? skew * skew / spread : Double.POSITIVE_INFINITY;
            }
        }
    }
}
