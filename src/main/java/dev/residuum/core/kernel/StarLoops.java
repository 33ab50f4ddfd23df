package dev.residuum.core.kernel;

import static dev.residuum.core.kernel.StarRun.ABOVE;
import static dev.residuum.core.kernel.StarRun.BELOW;
import static dev.residuum.core.kernel.StarRun.CENTRE;
import static dev.residuum.core.kernel.StarRun.EAST;
import static dev.residuum.core.kernel.StarRun.NORTH;
import static dev.residuum.core.kernel.StarRun.SOUTH;
import static dev.residuum.core.kernel.StarRun.WEST;
import static dev.residuum.core.kernel.VectorKernels.LANES;
import static dev.residuum.core.kernel.VectorKernels.SPECIES;
import static jdk.incubator.vector.DoubleVector.fromArray;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;

/**
 * out = keep b + sign A u on the points of a run up to {@code end}; if {@code relaxing}, which a uniform run never is, that is divided by the diagonal
 * and added to u. The four cases are written out because the compiler keeps vectors in registers only in a small method.
 */
final class StarLoops {
    private static final MethodHandle[] LOOPS =
            Handles.find(MethodHandles.lookup(), "variableFlat", "variableSolid", "uniformFlat", "uniformSolid");

    private StarLoops() {}

    /** Does all the whole vectors of a run, and returns the first point that is left. */
    static int run(
            StarRun run,
            boolean relaxing,
            double[] u,
            int at,
            double sign,
            double keep,
            double[] b,
            int bAt,
            double[] out,
            int outAt) {
        int end = run.from() + (run.to() - run.from()) / LANES * LANES;
        try {
            if (end > run.from()) {
                LOOPS[(run.uniform() ? 2 : 0) + (run.solid() ? 1 : 0)].invokeExact(
                        run, end, relaxing, u, at, sign, keep, b, bAt, out, outAt);
            }
            return end;
        } catch (Throwable fault) {
            throw Handles.unchecked(fault);
        }
    }

    static void uniformFlat(
            StarRun run,
            int end,
            boolean relaxing,
            double[] u,
            int at,
            double sign,
            double keep,
            double[] b,
            int bAt,
            double[] out,
            int outAt) {
        int westAt = at + run.reach()[WEST];
        int eastAt = at + run.reach()[EAST];
        int southAt = at + run.reach()[SOUTH];
        int northAt = at + run.reach()[NORTH];
        double centre = sign * run.weight(CENTRE);
        double alongX = sign * run.weight(EAST);
        double alongY = sign * run.weight(NORTH);
        for (int i = run.from(); i < end; i += LANES) {
            fromArray(SPECIES, u, at + i)
                    .mul(centre)
                    .add(fromArray(SPECIES, u, westAt + i)
                            .add(fromArray(SPECIES, u, eastAt + i))
                            .mul(alongX))
                    .add(fromArray(SPECIES, u, southAt + i)
                            .add(fromArray(SPECIES, u, northAt + i))
                            .mul(alongY))
                    .add(fromArray(SPECIES, b, bAt + i).mul(keep))
                    .intoArray(out, outAt + i);
        }
    }

    static void uniformSolid(
            StarRun run,
            int end,
            boolean relaxing,
            double[] u,
            int at,
            double sign,
            double keep,
            double[] b,
            int bAt,
            double[] out,
            int outAt) {
        int westAt = at + run.reach()[WEST];
        int eastAt = at + run.reach()[EAST];
        int southAt = at + run.reach()[SOUTH];
        int northAt = at + run.reach()[NORTH];
        int belowAt = at + run.reach()[BELOW];
        int aboveAt = at + run.reach()[ABOVE];
        double centre = sign * run.weight(CENTRE);
        double alongX = sign * run.weight(EAST);
        double alongY = sign * run.weight(NORTH);
        double alongZ = sign * run.weight(ABOVE);
        for (int i = run.from(); i < end; i += LANES) {
            fromArray(SPECIES, u, at + i)
                    .mul(centre)
                    .add(fromArray(SPECIES, u, westAt + i)
                            .add(fromArray(SPECIES, u, eastAt + i))
                            .mul(alongX))
                    .add(fromArray(SPECIES, u, southAt + i)
                            .add(fromArray(SPECIES, u, northAt + i))
                            .mul(alongY))
                    .add(fromArray(SPECIES, u, belowAt + i)
                            .add(fromArray(SPECIES, u, aboveAt + i))
                            .mul(alongZ))
                    .add(fromArray(SPECIES, b, bAt + i).mul(keep))
                    .intoArray(out, outAt + i);
        }
    }

    static void variableFlat(
            StarRun run,
            int end,
            boolean relaxing,
            double[] u,
            int at,
            double sign,
            double keep,
            double[] b,
            int bAt,
            double[] out,
            int outAt) {
        int westAt = at + run.reach()[WEST];
        int eastAt = at + run.reach()[EAST];
        int southAt = at + run.reach()[SOUTH];
        int northAt = at + run.reach()[NORTH];
        double[] centre = run.weights()[CENTRE];
        double[] west = run.weights()[WEST];
        double[] east = run.weights()[EAST];
        double[] south = run.weights()[SOUTH];
        double[] north = run.weights()[NORTH];
        for (int i = run.from(); i < end; i += LANES) {
            DoubleVector middle = fromArray(SPECIES, u, at + i);
            DoubleVector diagonal = fromArray(SPECIES, centre, i);
            DoubleVector sum = middle.mul(diagonal)
                    .add(fromArray(SPECIES, u, westAt + i)
                            .mul(fromArray(SPECIES, west, i))
                            .add(fromArray(SPECIES, u, eastAt + i).mul(fromArray(SPECIES, east, i))))
                    .add(fromArray(SPECIES, u, southAt + i)
                            .mul(fromArray(SPECIES, south, i))
                            .add(fromArray(SPECIES, u, northAt + i).mul(fromArray(SPECIES, north, i))))
                    .mul(sign)
                    .add(fromArray(SPECIES, b, bAt + i).mul(keep));
            if (relaxing) {
                sum.div(diagonal).add(middle).intoArray(out, outAt + i);
            } else {
                sum.intoArray(out, outAt + i);
            }
        }
    }

    static void variableSolid(
            StarRun run,
            int end,
            boolean relaxing,
            double[] u,
            int at,
            double sign,
            double keep,
            double[] b,
            int bAt,
            double[] out,
            int outAt) {
        int westAt = at + run.reach()[WEST];
        int eastAt = at + run.reach()[EAST];
        int southAt = at + run.reach()[SOUTH];
        int northAt = at + run.reach()[NORTH];
        int belowAt = at + run.reach()[BELOW];
        int aboveAt = at + run.reach()[ABOVE];
        double[] centre = run.weights()[CENTRE];
        double[] west = run.weights()[WEST];
        double[] east = run.weights()[EAST];
        double[] south = run.weights()[SOUTH];
        double[] north = run.weights()[NORTH];
        double[] below = run.weights()[BELOW];
        double[] above = run.weights()[ABOVE];
        for (int i = run.from(); i < end; i += LANES) {
            DoubleVector middle = fromArray(SPECIES, u, at + i);
            DoubleVector diagonal = fromArray(SPECIES, centre, i);
            DoubleVector sum = middle.mul(diagonal)
                    .add(fromArray(SPECIES, u, westAt + i)
                            .mul(fromArray(SPECIES, west, i))
                            .add(fromArray(SPECIES, u, eastAt + i).mul(fromArray(SPECIES, east, i))))
                    .add(fromArray(SPECIES, u, southAt + i)
                            .mul(fromArray(SPECIES, south, i))
                            .add(fromArray(SPECIES, u, northAt + i).mul(fromArray(SPECIES, north, i))))
                    .add(fromArray(SPECIES, u, belowAt + i)
                            .mul(fromArray(SPECIES, below, i))
                            .add(fromArray(SPECIES, u, aboveAt + i).mul(fromArray(SPECIES, above, i))))
                    .mul(sign)
                    .add(fromArray(SPECIES, b, bAt + i).mul(keep));
            if (relaxing) {
                sum.div(diagonal).add(middle).intoArray(out, outAt + i);
            } else {
                sum.intoArray(out, outAt + i);
            }
        }
    }
}
