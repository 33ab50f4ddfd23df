package dev.residuum.core.kernel;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The Vector API twins of {@link ScalarKernels}. Ends and remainders of a row go to the scalar code.
 *
 * <p>No vector passes through a method of ours, not even a small helper: the compiler may decline to inline it, and then
 * allocates every vector. */
final class VectorKernels extends ScalarKernels {
    static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    static final int LANES = SPECIES.length();

    private VectorKernels() {}

    /** Returns the interface, so that a caller links without the vector module. */
    static Kernels create() {
        return LANES < 2 ? new ScalarKernels() : new VectorKernels();
    }

    @Override
    public String name() {
        return "vector (" + SPECIES.vectorBitSize() + " bit)";
    }

    @Override
    public double dot(double[] a, double[] b, int from, int to) {
        if (to - from < 2 * LANES) {
            return super.dot(a, b, from, to);
        }
        DoubleVector even = DoubleVector.zero(SPECIES);
        DoubleVector odd = DoubleVector.zero(SPECIES);
        int i = from;
        do {
            even = even.add(fromArray(SPECIES, a, i).mul(fromArray(SPECIES, b, i)));
            odd = odd.add(fromArray(SPECIES, a, i + LANES).mul(fromArray(SPECIES, b, i + LANES)));
            i += 2 * LANES;
        } while (i <= to - 2 * LANES);
        double sum = even.add(odd).reduceLanes(VectorOperators.ADD);
        for (; i < to; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    @Override
    public void add(double[] out, int outAt, double scale, double[] a, int aAt, int n) {
        int i = 0;
        for (; i <= n - LANES; i += LANES) {
            fromArray(SPECIES, a, aAt + i)
                    .mul(scale)
                    .add(fromArray(SPECIES, out, outAt + i))
                    .intoArray(out, outAt + i);
        }
        for (; i < n; i++) {
            out[outAt + i] += scale * a[aAt + i];
        }
    }

    @Override
    public void addProduct(double[] out, int outAt, double scale, double[] a, int aAt, double[] b, int bAt, int n) {
        int i = 0;
        for (; i <= n - LANES; i += LANES) {
            fromArray(SPECIES, a, aAt + i)
                    .mul(scale)
                    .mul(fromArray(SPECIES, b, bAt + i))
                    .add(fromArray(SPECIES, out, outAt + i))
                    .intoArray(out, outAt + i);
        }
        for (; i < n; i++) {
            out[outAt + i] += scale * a[aAt + i] * b[bAt + i];
        }
    }

    @Override
    public void addDifference(
            double[] out,
            int outAt,
            double scale,
            double[] weight,
            int weightAt,
            double[] a,
            int highAt,
            int lowAt,
            int n) {
        int i = 0;
        for (; i <= n - LANES; i += LANES) {
            fromArray(SPECIES, a, highAt + i)
                    .sub(fromArray(SPECIES, a, lowAt + i))
                    .mul(fromArray(SPECIES, weight, weightAt + i))
                    .mul(scale)
                    .add(fromArray(SPECIES, out, outAt + i))
                    .intoArray(out, outAt + i);
        }
        super.addDifference(out, outAt + i, scale, weight, weightAt + i, a, highAt + i, lowAt + i, n - i);
    }

    @Override
    public void multiply(double[] out, int outAt, double[] a, int aAt, double[] b, int bAt, int n) {
        int i = 0;
        for (; i <= n - LANES; i += LANES) {
            fromArray(SPECIES, a, aAt + i).mul(fromArray(SPECIES, b, bAt + i)).intoArray(out, outAt + i);
        }
        for (; i < n; i++) {
            out[outAt + i] = a[aAt + i] * b[bAt + i];
        }
    }

    @Override
    public void combine(
            StarRow row, double[] u, double sign, double keep, double[] b, int bAt, double[] out, int outAt) {
        int end = 1 + Math.max(0, row.length() - 2) / LANES * LANES;
        if (row.uniform()) {
            if (row.solid()) {
                StarProducts.uniformSolid(row, u, sign, keep, b, bAt, out, outAt, end);
            } else {
                StarProducts.uniformFlat(row, u, sign, keep, b, bAt, out, outAt, end);
            }
        } else if (row.solid()) {
            StarProducts.variableSolid(row, u, sign, keep, b, bAt, out, outAt, end);
        } else {
            StarProducts.variableFlat(row, u, sign, keep, b, bAt, out, outAt, end);
        }
        ScalarKernels.combineRange(row, u, sign, keep, b, bAt, out, outAt, 0, 1);
        ScalarKernels.combineRange(row, u, sign, keep, b, bAt, out, outAt, end, row.length());
    }

    @Override
    public void relax(StarRow row, double[] u, double[] b, int first, double omega) {
        int end = 1 + Math.max(0, row.length() - 2) / LANES * LANES;
        ScalarKernels.relaxRange(row, u, b, omega, first, 1);
        if (end > 1) {
            if (row.uniform()) {
                if (row.solid()) {
                    StarSweeps.uniformSolid(row, u, b, first, omega, end);
                } else {
                    StarSweeps.uniformFlat(row, u, b, first, omega, end);
                }
            } else if (row.solid()) {
                StarSweeps.variableSolid(row, u, b, first, omega, end);
            } else {
                StarSweeps.variableFlat(row, u, b, first, omega, end);
            }
        }
        ScalarKernels.relaxRange(row, u, b, omega, end + 1 - first, row.length());
    }
}
