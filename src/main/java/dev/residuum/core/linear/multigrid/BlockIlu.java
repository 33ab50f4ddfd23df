package dev.residuum.core.linear.multigrid;

import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Reason;
import java.util.Arrays;

/**
 * Pommerell's diagonal incomplete LU on point blocks, (D + L) D⁻¹ (D + U): as a smoother it solves for all the fields of a node
 * together, and follows the flow. Needs one block a node.
 */
final class BlockIlu {
    private final PointBlocks matrix;
    private final int fields;
    /** −D⁻¹. */
    private final double[] inverses;

    private final double[] rest;

    BlockIlu(PointBlocks matrix) {
        this.matrix = matrix;
        fields = matrix.fields;
        int area = fields * fields;
        inverses = new double[matrix.shape.nodes() * area];
        rest = new double[fields];
        double[] pivot = new double[area];
        double[] half = new double[area];
        for (int i = 0; i < matrix.shape.nodes(); i++) {
            System.arraycopy(matrix.value, matrix.diagonal[i] * area, pivot, 0, area);
            for (int e = matrix.start[i]; e < matrix.start[i + 1]; e++) {
                int j = matrix.column[e];
                int back = j < i ? matrix.find(j, i) : -1;
                if (back >= 0) {
                    Arrays.fill(half, 0);
                    addProduct(half, matrix.value, e * area, inverses, j * area);
                    addProduct(pivot, half, 0, matrix.value, back * area);
                }
            }
            invert(pivot, half, i * area);
        }
    }

    private void addProduct(double[] out, double[] a, int aAt, double[] b, int bAt) {
        for (int f = 0; f < fields; f++) {
            for (int k = 0; k < fields; k++) {
                for (int g = 0; g < fields; g++) {
                    out[f * fields + g] += a[aAt + f * fields + k] * b[bAt + k * fields + g];
                }
            }
        }
    }

    /** Gauss–Jordan with row exchanges; both arrays are overwritten. */
    private void invert(double[] block, double[] result, int at) {
        Arrays.setAll(result, k -> k % (fields + 1) == 0 ? -1 : 0);
        for (int k = 0; k < fields; k++) {
            int best = k;
            for (int f = k + 1; f < fields; f++) {
                best = Math.abs(block[f * fields + k]) > Math.abs(block[best * fields + k]) ? f : best;
            }
            double pivot = block[best * fields + k];
            if (pivot == 0 || !Double.isFinite(pivot)) {
                throw new Halt(
                        Reason.BREAKDOWN,
                        "The equations of one node do not determine its fields, so multigrid cannot smooth them. Use 'lu' or 'auto'.");
            }
            exchange(block, k, best, pivot);
            exchange(result, k, best, pivot);
            for (int f = 0; f < fields; f++) {
                double multiple = f == k ? 0 : block[f * fields + k];
                for (int g = 0; g < fields; g++) {
                    block[f * fields + g] -= multiple * block[k * fields + g];
                    result[f * fields + g] -= multiple * result[k * fields + g];
                }
            }
        }
        System.arraycopy(result, 0, inverses, at, result.length);
    }

    /** Brings a row to the pivot's place, divided by the pivot. */
    private void exchange(double[] rows, int place, int row, double pivot) {
        for (int g = 0; g < fields; g++) {
            double entry = rows[row * fields + g];
            rows[row * fields + g] = rows[place * fields + g];
            rows[place * fields + g] = entry / pivot;
        }
    }

    /** Solves in place. */
    void solve(double[] r) {
        int[] start = matrix.start;
        int[] column = matrix.column;
        for (int i = 0; i < matrix.diagonal.length; i++) {
            for (int f = 0; f < fields; f++) {
                rest[f] = r[i * fields + f];
                r[i * fields + f] = 0;
            }
            for (int e = start[i]; e < start[i + 1]; e++) {
                if (column[e] < i) {
                    matrix.subtract(matrix.value, e, r, column[e] * fields, rest, 0);
                }
            }
            matrix.subtract(inverses, i, rest, 0, r, i * fields);
        }
        for (int i = matrix.diagonal.length - 1; i >= 0; i--) {
            for (int f = 0; f < fields; f++) {
                rest[f] = 0;
            }
            for (int e = start[i]; e < start[i + 1]; e++) {
                if (column[e] > i) {
                    matrix.subtract(matrix.value, e, r, column[e] * fields, rest, 0);
                }
            }
            matrix.subtract(inverses, i, rest, 0, r, i * fields);
        }
    }
}
