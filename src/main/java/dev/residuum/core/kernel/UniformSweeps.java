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
import java.util.stream.IntStream;
import jdk.incubator.vector.DoubleVector;

/** The hottest loop of multigrid, on its own so that all of its indices fit in registers: one colour of a sweep with constant coefficients. */
final class UniformSweeps {
    private static final MethodHandle[] LOOPS = Handles.find(MethodHandles.lookup(), "flat", "solid", "last");
    private static final double[] LANE_NUMBERS =
            IntStream.range(0, LANES).asDoubleStream().toArray();

    private UniformSweeps() {}

    static void relax(StarRun run, double[] u, double[] b, int at, double omega) {
        int end = run.from() + (run.to() - run.from()) / LANES * LANES;
        try {
            if (end < run.to() && end > run.from()) {
                LOOPS[2].invokeExact(run, end, u, b, at, omega);
            }
            LOOPS[run.solid() ? 1 : 0].invokeExact(run, end, u, b, at, omega);
        } catch (Throwable fault) {
            throw Handles.unchecked(fault);
        }
    }

    /** The remainder as one vector, whose lanes before the remainder keep their values. */
    static void last(StarRun run, int end, double[] u, double[] b, int at, double omega) {
        int i = at + run.to() - LANES;
        int[] reach = run.reach();
        double given = omega / run.weight(CENTRE);
        DoubleVector old = fromArray(SPECIES, u, i);
        old.mul(1 - omega)
                .add(fromArray(SPECIES, u, i + reach[WEST])
                        .add(fromArray(SPECIES, u, i + reach[WEST] + 1))
                        .mul(-given * run.weight(EAST)))
                .add(fromArray(SPECIES, u, i + reach[SOUTH])
                        .add(fromArray(SPECIES, u, i + reach[NORTH]))
                        .mul(-given * run.weight(NORTH)))
                .add(fromArray(SPECIES, u, i + reach[BELOW])
                        .add(fromArray(SPECIES, u, i + reach[ABOVE]))
                        .mul(run.solid() ? -given * run.weight(ABOVE) : 0))
                .add(fromArray(SPECIES, b, i).mul(given))
                .blend(old, fromArray(SPECIES, LANE_NUMBERS, 0).lt(end + LANES - run.to()))
                .intoArray(u, i);
    }

    static void flat(StarRun run, int end, double[] u, double[] b, int at, double omega) {
        int west = run.reach()[WEST];
        int south = run.reach()[SOUTH];
        int north = run.reach()[NORTH];
        double keep = 1 - omega;
        double given = omega / run.weight(CENTRE);
        double alongX = -given * run.weight(EAST);
        double alongY = -given * run.weight(NORTH);
        for (int i = at + run.from(); i < at + end; i += LANES) {
            fromArray(SPECIES, u, i)
                    .mul(keep)
                    .add(fromArray(SPECIES, u, i + west)
                            .add(fromArray(SPECIES, u, i + west + 1))
                            .mul(alongX))
                    .add(fromArray(SPECIES, u, i + south)
                            .add(fromArray(SPECIES, u, i + north))
                            .mul(alongY))
                    .add(fromArray(SPECIES, b, i).mul(given))
                    .intoArray(u, i);
        }
        for (int i = at + end; end == run.from() && i < at + run.to(); i++) {
            u[i] = u[i] * keep
                    + (u[i + west] + u[i + west + 1]) * alongX
                    + (u[i + south] + u[i + north]) * alongY
                    + b[i] * given;
        }
    }

    static void solid(StarRun run, int end, double[] u, double[] b, int at, double omega) {
        int west = run.reach()[WEST];
        int south = run.reach()[SOUTH];
        int north = run.reach()[NORTH];
        int below = run.reach()[BELOW];
        int above = run.reach()[ABOVE];
        double keep = 1 - omega;
        double given = omega / run.weight(CENTRE);
        double alongX = -given * run.weight(EAST);
        double alongY = -given * run.weight(NORTH);
        double alongZ = -given * run.weight(ABOVE);
        for (int i = at + run.from(); i < at + end; i += LANES) {
            fromArray(SPECIES, u, i)
                    .mul(keep)
                    .add(fromArray(SPECIES, u, i + west)
                            .add(fromArray(SPECIES, u, i + west + 1))
                            .mul(alongX))
                    .add(fromArray(SPECIES, u, i + south)
                            .add(fromArray(SPECIES, u, i + north))
                            .mul(alongY))
                    .add(fromArray(SPECIES, u, i + below)
                            .add(fromArray(SPECIES, u, i + above))
                            .mul(alongZ))
                    .add(fromArray(SPECIES, b, i).mul(given))
                    .intoArray(u, i);
        }
        for (int i = at + end; end == run.from() && i < at + run.to(); i++) {
            u[i] = u[i] * keep
                    + (u[i + west] + u[i + west + 1]) * alongX
                    + (u[i + south] + u[i + north]) * alongY
                    + (u[i + below] + u[i + above]) * alongZ
                    + b[i] * given;
        }
    }
}
