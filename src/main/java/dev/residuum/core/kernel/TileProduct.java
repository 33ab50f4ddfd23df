package dev.residuum.core.kernel;

import static dev.residuum.core.kernel.VectorKernels.LANES;
import static dev.residuum.core.kernel.VectorKernels.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;

/** The innermost step of a dense matrix product: a tile that stays in registers, from two packed strips (Goto and van de Geijn, 2008). */
public final class TileProduct {
    public static final int ROWS = Math.max(4, 2 * Kernels.BEST.lanes());
    public static final int COLUMNS = 4;

    private TileProduct() {}

    /** tile[i + ROWS j] = Σ left[leftAt + i + ROWS k] right[j + COLUMNS k], over so many k. */
    public static void multiply(double[] left, int leftAt, double[] right, int depth, double[] tile) {
        if (Kernels.BEST.lanes() == 0) {
            scalar(left, leftAt, right, depth, tile);
            return;
        }
        try {
            Vectorized.LOOP[0].invokeExact(left, leftAt, right, depth, tile);
        } catch (Throwable fault) {
            throw Handles.unchecked(fault);
        }
    }

    static void scalar(double[] left, int leftAt, double[] right, int depth, double[] tile) {
        for (int i = 0; i < ROWS; i++) {
            double first = 0;
            double second = 0;
            double third = 0;
            double fourth = 0;
            for (int k = 0; k < depth; k++) {
                double a = left[leftAt + i + ROWS * k];
                first += a * right[COLUMNS * k];
                second += a * right[COLUMNS * k + 1];
                third += a * right[COLUMNS * k + 2];
                fourth += a * right[COLUMNS * k + 3];
            }
            tile[i] = first;
            tile[i + ROWS] = second;
            tile[i + 2 * ROWS] = third;
            tile[i + 3 * ROWS] = fourth;
        }
    }

    static final class Vectorized {
        static final MethodHandle[] LOOP = Handles.find(MethodHandles.lookup(), "multiply");

        static void multiply(double[] left, int leftAt, double[] right, int depth, double[] tile) {
            DoubleVector upper0 = DoubleVector.zero(SPECIES);
            DoubleVector lower0 = DoubleVector.zero(SPECIES);
            DoubleVector upper1 = DoubleVector.zero(SPECIES);
            DoubleVector lower1 = DoubleVector.zero(SPECIES);
            DoubleVector upper2 = DoubleVector.zero(SPECIES);
            DoubleVector lower2 = DoubleVector.zero(SPECIES);
            DoubleVector upper3 = DoubleVector.zero(SPECIES);
            DoubleVector lower3 = DoubleVector.zero(SPECIES);
            for (int k = 0; k < depth; k++) {
                DoubleVector upper = fromArray(SPECIES, left, leftAt + ROWS * k);
                DoubleVector lower = fromArray(SPECIES, left, leftAt + ROWS * k + LANES);
                DoubleVector b0 = DoubleVector.broadcast(SPECIES, right[COLUMNS * k]);
                upper0 = upper.fma(b0, upper0);
                lower0 = lower.fma(b0, lower0);
                DoubleVector b1 = DoubleVector.broadcast(SPECIES, right[COLUMNS * k + 1]);
                upper1 = upper.fma(b1, upper1);
                lower1 = lower.fma(b1, lower1);
                DoubleVector b2 = DoubleVector.broadcast(SPECIES, right[COLUMNS * k + 2]);
                upper2 = upper.fma(b2, upper2);
                lower2 = lower.fma(b2, lower2);
                DoubleVector b3 = DoubleVector.broadcast(SPECIES, right[COLUMNS * k + 3]);
                upper3 = upper.fma(b3, upper3);
                lower3 = lower.fma(b3, lower3);
            }
            upper0.intoArray(tile, 0);
            lower0.intoArray(tile, LANES);
            upper1.intoArray(tile, ROWS);
            lower1.intoArray(tile, ROWS + LANES);
            upper2.intoArray(tile, 2 * ROWS);
            lower2.intoArray(tile, 2 * ROWS + LANES);
            upper3.intoArray(tile, 3 * ROWS);
            lower3.intoArray(tile, 3 * ROWS + LANES);
        }
    }
}
