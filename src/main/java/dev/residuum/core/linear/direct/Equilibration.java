package dev.residuum.core.linear.direct;

import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.linear.SparseMatrix;
import java.util.Arrays;

/** Row and column scales that bring the largest entry of each to 1, so that pivoting does not depend on units. */
record Equilibration(double[] rows, double[] columns) {
    /** In the scaled matrix, a pivot this small is a rounded zero. */
    static final double ZERO_PIVOT = 1e-14;

    static Equilibration of(SparseMatrix matrix) {
        double[] rows = new double[matrix.size()];
        double[] columns = new double[matrix.size()];
        matrix.forEach((i, j, a) -> rows[i] = Math.max(rows[i], Math.abs(a)));
        Arrays.setAll(rows, i -> inverse(rows[i], "row", i));
        matrix.forEach((i, j, a) -> columns[j] = Math.max(columns[j], Math.abs(a) * rows[i]));
        Arrays.setAll(columns, j -> inverse(columns[j], "column", j));
        return new Equilibration(rows, columns);
    }

    private static double inverse(double largest, String what, int index) {
        if (largest == 0) {
            throw singular(what + " " + (index + 1) + " is all zeros");
        }
        return 1 / largest;
    }

    static Halt singular(String evidence) {
        return new Halt(
                Reason.SINGULAR,
                "The matrix is singular: " + evidence
                        + ". Look for a missing condition or an equation that repeats others.");
    }

    static Halt dependentColumn(int column) {
        return singular("to working precision, column " + (column + 1) + " is a combination of others");
    }
}
