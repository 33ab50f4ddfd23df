package dev.residuum.core.kernel;

import static dev.residuum.core.kernel.VectorKernels.LANES;
import static dev.residuum.core.kernel.VectorKernels.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;

/**
 * out = keep b + sign A u on the points from 1 up to {@code end} of a row. The four cases are written out because the
 * compiler keeps vectors in registers only in a small method without branches.
 */
final class StarProducts {
    private StarProducts() {}

    static void uniformFlat(
            StarRow row, double[] u, double sign, double keep, double[] b, int bAt, double[] out, int outAt, int end) {
        int at = row.at();
        int southAt = row.southAt();
        int northAt = row.northAt();
        DoubleVector centre = DoubleVector.broadcast(SPECIES, row.centre()[1]);
        DoubleVector alongX = DoubleVector.broadcast(SPECIES, row.east()[1]);
        DoubleVector alongY = DoubleVector.broadcast(SPECIES, row.north()[1]);
        for (int i = 1; i < end; i += LANES) {
            DoubleVector product = fromArray(SPECIES, u, at + i)
                    .mul(centre)
                    .add(fromArray(SPECIES, u, at + i - 1)
                            .add(fromArray(SPECIES, u, at + i + 1))
                            .mul(alongX));
            product = product.add(fromArray(SPECIES, u, southAt + i)
                    .add(fromArray(SPECIES, u, northAt + i))
                    .mul(alongY));
            product.mul(sign).add(fromArray(SPECIES, b, bAt + i).mul(keep)).intoArray(out, outAt + i);
        }
    }

    static void uniformSolid(
            StarRow row, double[] u, double sign, double keep, double[] b, int bAt, double[] out, int outAt, int end) {
        int at = row.at();
        int southAt = row.southAt();
        int northAt = row.northAt();
        int belowAt = row.belowAt();
        int aboveAt = row.aboveAt();
        DoubleVector centre = DoubleVector.broadcast(SPECIES, row.centre()[1]);
        DoubleVector alongX = DoubleVector.broadcast(SPECIES, row.east()[1]);
        DoubleVector alongY = DoubleVector.broadcast(SPECIES, row.north()[1]);
        DoubleVector alongZ = DoubleVector.broadcast(SPECIES, row.above()[1]);
        for (int i = 1; i < end; i += LANES) {
            DoubleVector product = fromArray(SPECIES, u, at + i)
                    .mul(centre)
                    .add(fromArray(SPECIES, u, at + i - 1)
                            .add(fromArray(SPECIES, u, at + i + 1))
                            .mul(alongX));
            product = product.add(fromArray(SPECIES, u, southAt + i)
                    .add(fromArray(SPECIES, u, northAt + i))
                    .mul(alongY));
            product = product.add(fromArray(SPECIES, u, belowAt + i)
                    .add(fromArray(SPECIES, u, aboveAt + i))
                    .mul(alongZ));
            product.mul(sign).add(fromArray(SPECIES, b, bAt + i).mul(keep)).intoArray(out, outAt + i);
        }
    }

    static void variableFlat(
            StarRow row, double[] u, double sign, double keep, double[] b, int bAt, double[] out, int outAt, int end) {
        int at = row.at();
        int southAt = row.southAt();
        int northAt = row.northAt();
        for (int i = 1; i < end; i += LANES) {
            DoubleVector centre = fromArray(SPECIES, row.centre(), i);
            DoubleVector product = fromArray(SPECIES, u, at + i)
                    .mul(centre)
                    .add(fromArray(SPECIES, u, at + i - 1)
                            .mul(fromArray(SPECIES, row.west(), i))
                            .add(fromArray(SPECIES, u, at + i + 1).mul(fromArray(SPECIES, row.east(), i))));
            product = product.add(fromArray(SPECIES, u, southAt + i)
                    .mul(fromArray(SPECIES, row.south(), i))
                    .add(fromArray(SPECIES, u, northAt + i).mul(fromArray(SPECIES, row.north(), i))));
            product.mul(sign).add(fromArray(SPECIES, b, bAt + i).mul(keep)).intoArray(out, outAt + i);
        }
    }

    static void variableSolid(
            StarRow row, double[] u, double sign, double keep, double[] b, int bAt, double[] out, int outAt, int end) {
        int at = row.at();
        int southAt = row.southAt();
        int northAt = row.northAt();
        int belowAt = row.belowAt();
        int aboveAt = row.aboveAt();
        for (int i = 1; i < end; i += LANES) {
            DoubleVector centre = fromArray(SPECIES, row.centre(), i);
            DoubleVector product = fromArray(SPECIES, u, at + i)
                    .mul(centre)
                    .add(fromArray(SPECIES, u, at + i - 1)
                            .mul(fromArray(SPECIES, row.west(), i))
                            .add(fromArray(SPECIES, u, at + i + 1).mul(fromArray(SPECIES, row.east(), i))));
            product = product.add(fromArray(SPECIES, u, southAt + i)
                    .mul(fromArray(SPECIES, row.south(), i))
                    .add(fromArray(SPECIES, u, northAt + i).mul(fromArray(SPECIES, row.north(), i))));
            product = product.add(fromArray(SPECIES, u, belowAt + i)
                    .mul(fromArray(SPECIES, row.below(), i))
                    .add(fromArray(SPECIES, u, aboveAt + i).mul(fromArray(SPECIES, row.above(), i))));
            product.mul(sign).add(fromArray(SPECIES, b, bAt + i).mul(keep)).intoArray(out, outAt + i);
        }
    }
}
