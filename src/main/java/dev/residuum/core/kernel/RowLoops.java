package dev.residuum.core.kernel;

import static dev.residuum.core.kernel.VectorKernels.LANES;
import static dev.residuum.core.kernel.VectorKernels.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;

/** The loops of {@link VectorKernels} that callers use several times in one method, and that therefore go through {@link Handles}. */
final class RowLoops {
    static final int ADD_PRODUCT = 0;
    static final int ADD_THREE = 1;
    static final int ADD_DIFFERENCE = 2;
    static final int RAISE = 3;
    static final int MULTIPLY = 4;
    static final MethodHandle[] LOOPS =
            Handles.find(MethodHandles.lookup(), "addProduct", "addThree", "addDifference", "raise", "multiply");

    private static final ScalarKernels ENDS = new ScalarKernels();

    private RowLoops() {}

    static void addProduct(double[] out, int outAt, double scale, double[] a, int aAt, double[] b, int bAt, int n) {
        int i = 0;
        for (; i <= n - LANES; i += LANES) {
            fromArray(SPECIES, a, aAt + i)
                    .mul(scale)
                    .mul(fromArray(SPECIES, b, bAt + i))
                    .add(fromArray(SPECIES, out, outAt + i))
                    .intoArray(out, outAt + i);
        }
        ENDS.addProduct(out, outAt + i, scale, a, aAt + i, b, bAt + i, n - i);
    }

    static void addThree(
            double[] out,
            int outAt,
            double scale,
            double[] west,
            double[] own,
            double[] east,
            double[] x,
            int xAt,
            int from,
            int to) {
        int i = from;
        for (; i <= to - LANES; i += LANES) {
            fromArray(SPECIES, west, i)
                    .mul(fromArray(SPECIES, x, xAt + i - 1))
                    .add(fromArray(SPECIES, own, i).mul(fromArray(SPECIES, x, xAt + i)))
                    .add(fromArray(SPECIES, east, i).mul(fromArray(SPECIES, x, xAt + i + 1)))
                    .mul(scale)
                    .add(fromArray(SPECIES, out, outAt + i))
                    .intoArray(out, outAt + i);
        }
        ENDS.addThree(out, outAt, scale, west, own, east, x, xAt, i, to);
    }

    static void addDifference(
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
        ENDS.addDifference(out, outAt + i, scale, weight, weightAt + i, a, highAt + i, lowAt + i, n - i);
    }

    static void raise(double[] out, double[] a, int from, int to) {
        int i = from;
        for (; i <= to - LANES; i += LANES) {
            DoubleVector old = fromArray(SPECIES, out, i);
            DoubleVector offered = fromArray(SPECIES, a, i);
            if (old.lt(offered).anyTrue()) {
                old.blend(offered, old.lt(offered)).intoArray(out, i);
            }
        }
        ENDS.raise(out, a, i, to);
    }

    static void multiply(double[] out, int outAt, double[] a, int aAt, double[] b, int bAt, int n) {
        int i = 0;
        for (; i <= n - LANES; i += LANES) {
            fromArray(SPECIES, a, aAt + i).mul(fromArray(SPECIES, b, bAt + i)).intoArray(out, outAt + i);
        }
        ENDS.multiply(out, outAt + i, a, aAt + i, b, bAt + i, n - i);
    }
}
