package dev.residuum.core.linear.eigen;

import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Reason;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.hipparchus.linear.EigenDecompositionNonSymmetric;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The eigenpairs of a pencil within a subspace.
 *
 * @param combinations for each value, its vector's coordinates in the basis
 */
record RayleighRitz(double[] values, double[][] combinations) {
    /** A direction in which the scaled basis has less than this of its square is rounding, and is left out. */
    private static final double DEPENDENT = 1e-11;

    private static final double ASYMMETRY = 1e-9;

    /** The first so many in an order, from the projections of the operator and of the mass. */
    static RayleighRitz of(double[][] operator, double[][] mass, int count, Comparator<Double> order) {
        RealMatrix basis = orthonormal(mass);
        if (basis.getColumnDimension() < count) {
            throw new Halt(
                    Reason.INVALID,
                    "The grid has too few nodes with a capacity for so many modes. Use more points, or ask for fewer.");
        }
        RealMatrix reduced =
                basis.transposeMultiply(MatrixUtils.createRealMatrix(operator)).multiply(basis);
        double size = reduced.getNorm1();
        RealMatrix scaled = reduced.scalarMultiply(1 / size);
        double[] values;
        RealMatrix vectors;
        if (scaled.subtract(scaled.transpose()).getNorm1() <= ASYMMETRY) {
            EigenDecompositionSymmetric pairs = symmetric(scaled);
            values = pairs.getEigenvalues();
            vectors = pairs.getV();
        } else {
            // One-sided conditions leave the matrix of a symmetric equation slightly unsymmetric.
            EigenDecompositionNonSymmetric pairs = new EigenDecompositionNonSymmetric(scaled);
            values = Arrays.stream(pairs.getEigenvalues())
                    .mapToDouble(value -> value.getReal())
                    .toArray();
            vectors = pairs.getV();
        }
        int[] chosen = IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparing(k -> values[k], order))
                .limit(count)
                .mapToInt(k -> k)
                .toArray();
        return new RayleighRitz(
                Arrays.stream(chosen).mapToDouble(k -> size * values[k]).toArray(),
                Arrays.stream(chosen)
                        .mapToObj(k -> basis.operate(vectors.getColumnVector(k).unitVector())
                                .toArray())
                        .toArray(double[][]::new));
    }

    private static EigenDecompositionSymmetric symmetric(RealMatrix matrix) {
        return new EigenDecompositionSymmetric(matrix.add(matrix.transpose()).scalarMultiply(0.5));
    }

    /** Coordinates of an orthonormal basis, by Stathopoulos and Wu's SVQB (2002). */
    private static RealMatrix orthonormal(double[][] mass) {
        RealMatrix scaling = MatrixUtils.createRealDiagonalMatrix(IntStream.range(0, mass.length)
                .mapToDouble(i -> mass[i][i] > 0 ? 1 / Math.sqrt(mass[i][i]) : 0)
                .toArray());
        EigenDecompositionSymmetric pairs =
                symmetric(scaling.multiply(MatrixUtils.createRealMatrix(mass)).multiply(scaling));
        return MatrixUtils.createRealMatrix(IntStream.range(0, mass.length)
                        .filter(k -> k == 0 || pairs.getEigenvalue(k) > DEPENDENT)
                        .mapToObj(k -> scaling.operate(
                                        pairs.getEigenvector(k).mapDivide(Math.sqrt(pairs.getEigenvalue(k))))
                                .toArray())
                        .toArray(double[][]::new))
                .transpose();
    }
}
