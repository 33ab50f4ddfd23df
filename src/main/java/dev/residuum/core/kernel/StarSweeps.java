package dev.residuum.core.kernel;

import static dev.residuum.core.kernel.VectorKernels.LANES;
import static dev.residuum.core.kernel.VectorKernels.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;

/**
 * One colour of a red-black sweep on the points from 1 up to {@code end} of a row, in the four cases of {@link
 * StarProducts}. Every lane is computed and the other colour's correction is multiplied by zero, which keeps all loads
 * in unit stride.
 *
 * <p>Each store waits for the next round's loads. A load that overlaps a fresh store stalls, and on a grid of 2^k + 1
 * points the neighbouring rows seem to overlap too, since the processor compares only the low bits of addresses. The loops test at
 * their foot because JDK 17 may allocate a vector that is carried out of a loop which could be skipped.
 */
final class StarSweeps {
    /** 1, 0, 1, 0, … read from index 0 or 1. */
    private static final double[] ALTERNATING =
            IntStream.rangeClosed(0, LANES).mapToDouble(lane -> 1 - lane % 2).toArray();

    private StarSweeps() {}

    static void uniformFlat(StarRow row, double[] u, double[] b, int first, double omega, int end) {
        int at = row.at();
        int southAt = row.southAt();
        int northAt = row.northAt();
        DoubleVector centre = DoubleVector.broadcast(SPECIES, row.centre()[1]);
        DoubleVector alongX = DoubleVector.broadcast(SPECIES, row.east()[1]);
        DoubleVector alongY = DoubleVector.broadcast(SPECIES, row.north()[1]);
        DoubleVector weight = fromArray(SPECIES, ALTERNATING, 1 - first).mul(omega / row.centre()[1]);
        int pendingAt = at + end - LANES;
        DoubleVector pending = fromArray(SPECIES, u, pendingAt);
        int i = 1;
        do {
            DoubleVector middle = fromArray(SPECIES, u, at + i);
            DoubleVector product = middle.mul(centre)
                    .add(fromArray(SPECIES, u, at + i - 1)
                            .add(fromArray(SPECIES, u, at + i + 1))
                            .mul(alongX));
            product = product.add(fromArray(SPECIES, u, southAt + i)
                    .add(fromArray(SPECIES, u, northAt + i))
                    .mul(alongY));
            DoubleVector next =
                    fromArray(SPECIES, b, at + i).sub(product).mul(weight).add(middle);
            pending.intoArray(u, pendingAt);
            pending = next;
            pendingAt = at + i;
            i += LANES;
        } while (i < end);
        pending.intoArray(u, pendingAt);
    }

    static void uniformSolid(StarRow row, double[] u, double[] b, int first, double omega, int end) {
        int at = row.at();
        int southAt = row.southAt();
        int northAt = row.northAt();
        int belowAt = row.belowAt();
        int aboveAt = row.aboveAt();
        DoubleVector centre = DoubleVector.broadcast(SPECIES, row.centre()[1]);
        DoubleVector alongX = DoubleVector.broadcast(SPECIES, row.east()[1]);
        DoubleVector alongY = DoubleVector.broadcast(SPECIES, row.north()[1]);
        DoubleVector alongZ = DoubleVector.broadcast(SPECIES, row.above()[1]);
        DoubleVector weight = fromArray(SPECIES, ALTERNATING, 1 - first).mul(omega / row.centre()[1]);
        int pendingAt = at + end - LANES;
        DoubleVector pending = fromArray(SPECIES, u, pendingAt);
        int i = 1;
        do {
            DoubleVector middle = fromArray(SPECIES, u, at + i);
            DoubleVector product = middle.mul(centre)
                    .add(fromArray(SPECIES, u, at + i - 1)
                            .add(fromArray(SPECIES, u, at + i + 1))
                            .mul(alongX));
            product = product.add(fromArray(SPECIES, u, southAt + i)
                    .add(fromArray(SPECIES, u, northAt + i))
                    .mul(alongY));
            product = product.add(fromArray(SPECIES, u, belowAt + i)
                    .add(fromArray(SPECIES, u, aboveAt + i))
                    .mul(alongZ));
            DoubleVector next =
                    fromArray(SPECIES, b, at + i).sub(product).mul(weight).add(middle);
            pending.intoArray(u, pendingAt);
            pending = next;
            pendingAt = at + i;
            i += LANES;
        } while (i < end);
        pending.intoArray(u, pendingAt);
    }

    static void variableFlat(StarRow row, double[] u, double[] b, int first, double omega, int end) {
        int at = row.at();
        int southAt = row.southAt();
        int northAt = row.northAt();
        DoubleVector weight = fromArray(SPECIES, ALTERNATING, 1 - first).mul(omega);
        int pendingAt = at + end - LANES;
        DoubleVector pending = fromArray(SPECIES, u, pendingAt);
        int i = 1;
        do {
            DoubleVector middle = fromArray(SPECIES, u, at + i);
            DoubleVector centre = fromArray(SPECIES, row.centre(), i);
            DoubleVector product = middle.mul(centre)
                    .add(fromArray(SPECIES, u, at + i - 1)
                            .mul(fromArray(SPECIES, row.west(), i))
                            .add(fromArray(SPECIES, u, at + i + 1).mul(fromArray(SPECIES, row.east(), i))));
            product = product.add(fromArray(SPECIES, u, southAt + i)
                    .mul(fromArray(SPECIES, row.south(), i))
                    .add(fromArray(SPECIES, u, northAt + i).mul(fromArray(SPECIES, row.north(), i))));
            DoubleVector next = fromArray(SPECIES, b, at + i)
                    .sub(product)
                    .mul(weight.div(centre))
                    .add(middle);
            pending.intoArray(u, pendingAt);
            pending = next;
            pendingAt = at + i;
            i += LANES;
        } while (i < end);
        pending.intoArray(u, pendingAt);
    }

    static void variableSolid(StarRow row, double[] u, double[] b, int first, double omega, int end) {
        int at = row.at();
        int southAt = row.southAt();
        int northAt = row.northAt();
        int belowAt = row.belowAt();
        int aboveAt = row.aboveAt();
        DoubleVector weight = fromArray(SPECIES, ALTERNATING, 1 - first).mul(omega);
        int pendingAt = at + end - LANES;
        DoubleVector pending = fromArray(SPECIES, u, pendingAt);
        int i = 1;
        do {
            DoubleVector middle = fromArray(SPECIES, u, at + i);
            DoubleVector centre = fromArray(SPECIES, row.centre(), i);
            DoubleVector product = middle.mul(centre)
                    .add(fromArray(SPECIES, u, at + i - 1)
                            .mul(fromArray(SPECIES, row.west(), i))
                            .add(fromArray(SPECIES, u, at + i + 1).mul(fromArray(SPECIES, row.east(), i))));
            product = product.add(fromArray(SPECIES, u, southAt + i)
                    .mul(fromArray(SPECIES, row.south(), i))
                    .add(fromArray(SPECIES, u, northAt + i).mul(fromArray(SPECIES, row.north(), i))));
            product = product.add(fromArray(SPECIES, u, belowAt + i)
                    .mul(fromArray(SPECIES, row.below(), i))
                    .add(fromArray(SPECIES, u, aboveAt + i).mul(fromArray(SPECIES, row.above(), i))));
            DoubleVector next = fromArray(SPECIES, b, at + i)
                    .sub(product)
                    .mul(weight.div(centre))
                    .add(middle);
            pending.intoArray(u, pendingAt);
            pending = next;
            pendingAt = at + i;
            i += LANES;
        } while (i < end);
        pending.intoArray(u, pendingAt);
    }
}
