package dev.residuum.core.linear;

import dev.residuum.core.kernel.Vectors;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** The pieces of a domain on which a matrix fixes the solution only up to a constant. */
public record NullSpace(List<int[]> pieces) {
    public static final NullSpace NONE = new NullSpace(List.of());

    /** Finds the connected pieces whose rows all sum to zero and touch no fixed node. */
    public static NullSpace of(Stencil matrix) {
        return new NullSpace(new FloatingPieces(matrix).find());
    }

    public boolean isEmpty() {
        return pieces.isEmpty();
    }

    /** A regular matrix with the same solutions for a compatible right side: one node of each piece is tied to zero. */
    public Matrix pinned(Matrix matrix) {
        if (isEmpty()) {
            return matrix;
        }
        double[] diagonal = matrix.diagonal();
        double[] extra = new double[matrix.size()];
        pieces.forEach(piece -> extra[pin(piece)] = diagonal[pin(piece)]);
        return matrix.plusDiagonal(extra);
    }

    /** The node of a piece that {@link #pinned} ties. */
    public static int pin(int[] piece) {
        return piece[piece.length / 2];
    }

    /** A regular matrix of the same structure, with a reaction too weak to matter to a preconditioner. */
    public Matrix shifted(Matrix matrix) {
        if (isEmpty()) {
            return matrix;
        }
        double[] extra = matrix.diagonal();
        Vectors.scale(extra, 1e-12, extra);
        return matrix.plusDiagonal(extra);
    }

    /** Keeps the constants, which a nearly singular inverse would blow up, out of a preconditioner. */
    public Preconditioner around(Preconditioner inverse, int size) {
        if (isEmpty()) {
            return inverse;
        }
        double[] projected = new double[size];
        return (r, z) -> {
            Vectors.copy(projected, r);
            removeMeans(projected, node -> 1);
            inverse.apply(projected, z);
            removeMeans(z, node -> 1);
        };
    }

    /** Subtracts from each piece its weighted mean. */
    public void removeMeans(double[] x, IntToDoubleFunction weight) {
        for (int[] piece : pieces) {
            double total = 0;
            double weights = 0;
            for (int node : piece) {
                total += weight.applyAsDouble(node) * x[node];
                weights += weight.applyAsDouble(node);
            }
            for (int node : piece) {
                x[node] -= total / weights;
            }
        }
    }
}
