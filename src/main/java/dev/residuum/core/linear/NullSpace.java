package dev.residuum.core.linear;

import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Vectors;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The pieces of a domain on which a matrix fixes the solution only up to a constant. */
public record NullSpace(List<int[]> pieces) {
    public static final NullSpace NONE = new NullSpace(List.of());

    /** Finds the connected pieces whose rows all sum to zero and touch no fixed node. */
    public static NullSpace of(Stencil matrix) {
        int nx = matrix.shape().nx();
        BitSet anchored = new BitSet();
        for (int r = 0; r < matrix.shape().rows(); r++) {
            double[] excess = matrix.excess(r);
            for (int i = 0; i < nx; i++) {
                if (excess[i] != 0) {
                    anchored.set(r * nx + i);
                }
            }
        }
        int[] root = IntStream.range(0, matrix.size()).toArray();
        SparseMatrix.Entries join = (i, j, a) -> {
            if (matrix.fixed().get(j)) {
                anchored.set(i);
            } else {
                root[find(root, i)] = find(root, j);
            }
        };
        for (int node = 0; node < root.length; node++) {
            if (node % nx == 0) {
                Checkpoint.pass();
            }
            matrix.forEach(node, join);
        }
        BitSet anchoredRoots = new BitSet();
        anchored.stream().forEach(node -> anchoredRoots.set(find(root, node)));
        Map<Integer, IntStream.Builder> floating = new LinkedHashMap<>();
        for (int node = 0; node < root.length; node++) {
            if (!anchoredRoots.get(find(root, node))) {
                floating.computeIfAbsent(find(root, node), key -> IntStream.builder())
                        .add(node);
            }
        }
        return new NullSpace(
                floating.values().stream().map(piece -> piece.build().toArray()).toList());
    }

    private static int find(int[] root, int node) {
        while (root[node] != node) {
            root[node] = root[root[node]];
            node = root[node];
        }
        return node;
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
