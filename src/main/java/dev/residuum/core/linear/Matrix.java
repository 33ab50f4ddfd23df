package dev.residuum.core.linear;

import java.util.BitSet;

/**
 * An operator whose entries are known. The rows of {@link #fixed} nodes are those of the identity, and every vector that
 * a solver sees is zero there.
 */
public interface Matrix extends LinearOperator {
    BitSet fixed();

    /** ‖b − A x‖₂. */
    double residualNorm(double[] b, double[] x);

    /** ‖ |A| |x| ‖₂, the size of the terms whose rounding limits the residual. */
    double magnitude(double[] x);

    double[] diagonal();

    /** The matrix with these amounts added to the diagonal of the rows that are not fixed. */
    Matrix plusDiagonal(double[] extra);

    /** The entries by rows, without the columns of fixed nodes. */
    SparseMatrix sparse();
}
