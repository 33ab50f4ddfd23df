package dev.residuum.core.kernel;

import static dev.residuum.core.kernel.VectorKernels.LANES;
import static dev.residuum.core.kernel.VectorKernels.SPECIES;
import static dev.residuum.core.kernel.VectorKernels.load;

import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;

/**
 * One colour of a red-black sweep on the points from 1 up to {@code end} of a row, in the four cases of {@link
 * StarProducts}. Every lane is computed and the other colour's correction is multiplied by zero, which keeps all loads
 * in unit stride. The next left neighbours are loaded before the store: a load that overlaps a fresh store stalls.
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
        DoubleVector weight = load(ALTERNATING, 1 - first).mul(omega / row.centre()[1]);
        DoubleVector left = load(u, at);
        int lastLoad = u.length - LANES;
        for (int i = 1; i < end; i += LANES) {
            DoubleVector middle = load(u, at + i);
            DoubleVector product =
                    middle.mul(centre).add(left.add(load(u, at + i + 1)).mul(alongX));
            product = product.add(load(u, southAt + i).add(load(u, northAt + i)).mul(alongY));
            left = load(u, Math.min(at + i + LANES - 1, lastLoad));
            load(b, at + i).sub(product).mul(weight).add(middle).intoArray(u, at + i);
        }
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
        DoubleVector weight = load(ALTERNATING, 1 - first).mul(omega / row.centre()[1]);
        DoubleVector left = load(u, at);
        int lastLoad = u.length - LANES;
        for (int i = 1; i < end; i += LANES) {
            DoubleVector middle = load(u, at + i);
            DoubleVector product =
                    middle.mul(centre).add(left.add(load(u, at + i + 1)).mul(alongX));
            product = product.add(load(u, southAt + i).add(load(u, northAt + i)).mul(alongY));
            product = product.add(load(u, belowAt + i).add(load(u, aboveAt + i)).mul(alongZ));
            left = load(u, Math.min(at + i + LANES - 1, lastLoad));
            load(b, at + i).sub(product).mul(weight).add(middle).intoArray(u, at + i);
        }
    }

    static void variableFlat(StarRow row, double[] u, double[] b, int first, double omega, int end) {
        int at = row.at();
        int southAt = row.southAt();
        int northAt = row.northAt();
        DoubleVector weight = load(ALTERNATING, 1 - first).mul(omega);
        DoubleVector left = load(u, at);
        int lastLoad = u.length - LANES;
        for (int i = 1; i < end; i += LANES) {
            DoubleVector middle = load(u, at + i);
            DoubleVector centre = load(row.centre(), i);
            DoubleVector product = middle.mul(centre)
                    .add(left.mul(load(row.west(), i)).add(load(u, at + i + 1).mul(load(row.east(), i))));
            product = product.add(load(u, southAt + i)
                    .mul(load(row.south(), i))
                    .add(load(u, northAt + i).mul(load(row.north(), i))));
            left = load(u, Math.min(at + i + LANES - 1, lastLoad));
            load(b, at + i).sub(product).mul(weight.div(centre)).add(middle).intoArray(u, at + i);
        }
    }

    static void variableSolid(StarRow row, double[] u, double[] b, int first, double omega, int end) {
        int at = row.at();
        int southAt = row.southAt();
        int northAt = row.northAt();
        int belowAt = row.belowAt();
        int aboveAt = row.aboveAt();
        DoubleVector weight = load(ALTERNATING, 1 - first).mul(omega);
        DoubleVector left = load(u, at);
        int lastLoad = u.length - LANES;
        for (int i = 1; i < end; i += LANES) {
            DoubleVector middle = load(u, at + i);
            DoubleVector centre = load(row.centre(), i);
            DoubleVector product = middle.mul(centre)
                    .add(left.mul(load(row.west(), i)).add(load(u, at + i + 1).mul(load(row.east(), i))));
            product = product.add(load(u, southAt + i)
                    .mul(load(row.south(), i))
                    .add(load(u, northAt + i).mul(load(row.north(), i))));
            product = product.add(load(u, belowAt + i)
                    .mul(load(row.below(), i))
                    .add(load(u, aboveAt + i).mul(load(row.above(), i))));
            left = load(u, Math.min(at + i + LANES - 1, lastLoad));
            load(b, at + i).sub(product).mul(weight.div(centre)).add(middle).intoArray(u, at + i);
        }
    }
}
