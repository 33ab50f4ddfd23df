package dev.residuum.core.linear.relaxation;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Offset;
import dev.residuum.core.linear.SparseBuilder;
import dev.residuum.core.linear.SparseMatrix;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.Stencils;
import dev.residuum.core.linear.krylov.ConjugateGradient;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Young's best relaxation factors, from the spectral radius μ of the matching Jacobi iteration. */
public final class OptimalOmega {
    private OptimalOmega() {}

    public static double sor(Matrix matrix) {
        return young(gap(matrix));
    }

    public static double ssor(Matrix matrix) {
        return 2 / (1 + Math.sqrt(2 * Math.min(0.5, gap(matrix))));
    }

    public static double lineSor(Stencil matrix) {
        SparseMatrix sparse = matrix.sparse();
        Stencil symmetric = sparse.isSymmetric()
                ? matrix
                : Stencils.of(symmetrized(sparse), matrix.shape(), matrix.radius(), matrix.fixed());
        return young(bounded(ConjugateGradient.leastEigenvalue(symmetric, LineSor.lineJacobi(symmetric))));
    }

    private static double young(double gap) {
        return 2 / (1 + Math.sqrt(gap * (2 - gap)));
    }

    /** 1 − μ: by formula for constant coefficients with Dirichlet sides, else by a Lanczos estimate. */
    static double gap(Matrix matrix) {
        if (matrix instanceof Stencil stencil && isModelProblem(stencil)) {
            Shape shape = stencil.shape();
            int inner = shape.row(Math.min(1, shape.ny() - 1), Math.min(1, shape.nz() - 1));
            double radius = IntStream.range(0, shape.dimensions())
                    .mapToDouble(d ->
                            -2 * stencil.row(inner, Offset.along(d, 1))[1] * Math.cos(Math.PI / (shape.size(d) - 1)))
                    .sum();
            return bounded(1 - radius / stencil.row(inner)[0][1]);
        }
        SparseMatrix symmetric = symmetrized(matrix.sparse());
        return bounded(ConjugateGradient.leastEigenvalue(symmetric, Jacobi.weighted(symmetric, 1)));
    }

    /** Where the theory gives nothing, the gap is 1, and so is omega. */
    private static double bounded(double gap) {
        return gap > 0 && gap < 1 ? gap : 1;
    }

    private static boolean isModelProblem(Stencil matrix) {
        Shape shape = matrix.shape();
        int[] free = IntStream.range(0, shape.rows())
                .filter(r -> !matrix.fixed().get(r * shape.nx() + 1))
                .toArray();
        int interior = IntStream.range(0, shape.dimensions())
                .map(d -> shape.size(d) - 2)
                .reduce(1, (a, b) -> a * b);
        return matrix.isStar()
                && matrix.size() - matrix.fixed().cardinality() == interior
                && IntStream.range(0, 2 * shape.dimensions())
                        .allMatch(side -> Stencils.isFixed(matrix, side / 2, side % 2 - 1))
                && Arrays.stream(free)
                        .allMatch(r -> matrix.star(r)[1].uniform() && matrix.row(r) == matrix.row(free[0]));
    }

    /** Geometric means of opposite entries: similar to the matrix itself when its convection is constant. */
    private static SparseMatrix symmetrized(SparseMatrix matrix) {
        SparseBuilder result = new SparseBuilder(matrix.size(), matrix.size(), matrix.entries());
        for (int i = 0; i < matrix.size(); i++) {
            for (int e = matrix.start()[i]; e < matrix.start()[i + 1]; e++) {
                double entry = matrix.value()[e];
                result.add(
                        matrix.column()[e], entry * Math.sqrt(Math.max(0, matrix.get(matrix.column()[e], i) / entry)));
            }
            result.endRow();
        }
        return result.build(matrix.fixed());
    }
}
