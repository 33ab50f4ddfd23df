package dev.residuum.core.linear.relaxation;

import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.SparseMatrix;
import dev.residuum.core.linear.Sweep;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Successive over-relaxation, which with omega = 1 is Gauss–Seidel: u(i) += omega (b − A u)(i) / a(i, i), in turn. */
public final class Sor implements Sweep {
    private final SparseMatrix matrix;
    private final double[] weights;
    private final int[] order;

    /** If {@code coloured}, the order is red-black, with more colours where two do not keep neighbours apart. */
    public Sor(Matrix matrix, double omega, boolean coloured) {
        this.matrix = matrix.sparse();
        weights = Jacobi.inverses(this.matrix.diagonal(), omega);
        order = coloured
                ? byColour(this.matrix)
                : IntStream.range(0, matrix.size()).toArray();
    }

    private static int[] byColour(SparseMatrix matrix) {
        int[] colour = new int[matrix.size()];
        BitSet taken = new BitSet();
        for (int i = 0; i < colour.length; i++) {
            taken.clear();
            for (int e = matrix.start()[i]; e < matrix.start()[i + 1] && matrix.column()[e] < i; e++) {
                taken.set(colour[matrix.column()[e]]);
            }
            colour[i] = taken.nextClearBit(0);
        }
        return IntStream.rangeClosed(0, Arrays.stream(colour).max().orElse(0))
                .flatMap(c -> IntStream.range(0, colour.length).filter(i -> colour[i] == c))
                .toArray();
    }

    @Override
    public void forward(double[] b, double[] x) {
        for (int i : order) {
            x[i] += weights[i] * (b[i] - matrix.product(i, x));
        }
    }

    @Override
    public void backward(double[] b, double[] x) {
        for (int m = order.length - 1; m >= 0; m--) {
            int i = order[m];
            x[i] += weights[i] * (b[i] - matrix.product(i, x));
        }
    }

    /** SSOR: a sweep in each direction. */
    public Sweep symmetric() {
        return (b, x) -> {
            forward(b, x);
            backward(b, x);
        };
    }
}
