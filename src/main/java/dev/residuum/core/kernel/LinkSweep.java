package dev.residuum.core.kernel;

import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Gauss–Seidel on one colour of a grid row, in single precision, for a symmetric star that is given by its links. The row's even
 * points lie before its odd ones, so a point's neighbours along it are side by side in the other half.
 *
 * @param links for each axis, the conductance from each point to the next
 * @param inverse 1 over the diagonal, and 0 where there is no unknown
 * @param north how far the next row is
 * @param above how far the next plane is
 */
public record LinkSweep(float[][] links, float[] inverse, float[] b, float[] x, int north, int above) {
    /** A run is a whole number of cache lines, each of so many points. Loads that straddle two lines take about twice as long. */
    public static final int LINE = 16;

    /** A large array starts on a cache line, and its header puts the next line at this index. */
    public static final int FIRST_LINE = 12;

    /** out[i + shift] = (b + Σ link · neighbour) / diagonal, for the points from {@code from} up to {@code to}, whose eastern neighbours are so far off. */
    public void relax(int from, int to, int east, float[] out, int shift) {
        if (Kernels.BEST.lanes() == 0) {
            scalar(from, to, east, out, shift);
            return;
        }
        try {
            Vectorized.LOOPS[links.length - 2].invokeExact(this, from, to, east, out, shift);
        } catch (Throwable fault) {
            throw Handles.unchecked(fault);
        }
    }

    void scalar(int from, int to, int east, float[] out, int shift) {
        for (int i = from; i < to; i++) {
            float sum = b[i]
                    + links[0][i] * x[i + east]
                    + links[0][i + east - 1] * x[i + east - 1]
                    + (links[1][i] * x[i + north] + links[1][i - north] * x[i - north]);
            if (links.length == 3) {
                sum += links[2][i] * x[i + above] + links[2][i - above] * x[i - above];
            }
            out[i + shift] = sum * inverse[i];
        }
    }

    static final class Vectorized {
        static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
        static final int LANES = FLOATS.length();
        static final MethodHandle[] LOOPS = Handles.find(MethodHandles.lookup(), "flat", "solid");

        static void flat(LinkSweep star, int from, int to, int east, float[] out, int shift) {
            float[] alongX = star.links[0];
            float[] alongY = star.links[1];
            float[] inverse = star.inverse;
            float[] b = star.b;
            float[] x = star.x;
            int north = star.north;
            for (int i = from; i < to; i += LANES) {
                fromArray(FLOATS, b, i)
                        .add(fromArray(FLOATS, alongX, i).mul(fromArray(FLOATS, x, i + east)))
                        .add(fromArray(FLOATS, alongX, i + east - 1).mul(fromArray(FLOATS, x, i + east - 1)))
                        .add(fromArray(FLOATS, alongY, i)
                                .mul(fromArray(FLOATS, x, i + north))
                                .add(fromArray(FLOATS, alongY, i - north).mul(fromArray(FLOATS, x, i - north))))
                        .mul(fromArray(FLOATS, inverse, i))
                        .intoArray(out, i + shift);
            }
        }

        static void solid(LinkSweep star, int from, int to, int east, float[] out, int shift) {
            float[] alongX = star.links[0];
            float[] alongY = star.links[1];
            float[] alongZ = star.links[2];
            float[] inverse = star.inverse;
            float[] b = star.b;
            float[] x = star.x;
            int north = star.north;
            int above = star.above;
            for (int i = from; i < to; i += LANES) {
                fromArray(FLOATS, b, i)
                        .add(fromArray(FLOATS, alongX, i).mul(fromArray(FLOATS, x, i + east)))
                        .add(fromArray(FLOATS, alongX, i + east - 1).mul(fromArray(FLOATS, x, i + east - 1)))
                        .add(fromArray(FLOATS, alongY, i)
                                .mul(fromArray(FLOATS, x, i + north))
                                .add(fromArray(FLOATS, alongY, i - north).mul(fromArray(FLOATS, x, i - north))))
                        .add(fromArray(FLOATS, alongZ, i)
                                .mul(fromArray(FLOATS, x, i + above))
                                .add(fromArray(FLOATS, alongZ, i - above).mul(fromArray(FLOATS, x, i - above))))
                        .mul(fromArray(FLOATS, inverse, i))
                        .intoArray(out, i + shift);
            }
        }
    }
}
