package dev.residuum.core.kernel;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The Vector API twins of {@link ScalarKernels}. Ends and remainders of a row go to the scalar code.
 *
 * <p>No vector passes through a method of ours, not even a small helper: the compiler may decline to inline it, and then
 * allocates every vector. JDK 17 does the same past some fifty vector operations in one method. */
final class VectorKernels extends ScalarKernels {
    static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
    static final int LANES = SPECIES.length();

    private VectorKernels() {}

    /** Returns the interface, so that a caller links without the vector module. */
    static Kernels create() {
        return LANES < 2 || LANES > BATCH ? new ScalarKernels() : new VectorKernels();
    }

    @Override
    public String name() {
        return "vector (" + SPECIES.vectorBitSize() + " bit)";
    }

    @Override
    public double dot(double[] a, double[] b, int from, int to) {
        // A vector that is carried from round to round is sometimes allocated by JDK 17, so each round ends in a
        // number.
        double sum = 0;
        int i = from;
        for (; i <= to - 4 * LANES; i += 4 * LANES) {
            DoubleVector low = fromArray(SPECIES, a, i)
                    .mul(fromArray(SPECIES, b, i))
                    .add(fromArray(SPECIES, a, i + LANES).mul(fromArray(SPECIES, b, i + LANES)));
            DoubleVector high = fromArray(SPECIES, a, i + 2 * LANES)
                    .mul(fromArray(SPECIES, b, i + 2 * LANES))
                    .add(fromArray(SPECIES, a, i + 3 * LANES).mul(fromArray(SPECIES, b, i + 3 * LANES)));
            sum += low.add(high).reduceLanes(VectorOperators.ADD);
        }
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
        try {
            RowLoops.LOOPS[RowLoops.ADD_PRODUCT].invokeExact(out, outAt, scale, a, aAt, b, bAt, n);
        } catch (Throwable fault) {
            throw Handles.unchecked(fault);
        }
    }

    @Override
    public void addThree(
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
        try {
            RowLoops.LOOPS[RowLoops.ADD_THREE].invokeExact(out, outAt, scale, west, own, east, x, xAt, from, to);
        } catch (Throwable fault) {
            throw Handles.unchecked(fault);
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
        try {
            RowLoops.LOOPS[RowLoops.ADD_DIFFERENCE].invokeExact(
                    out, outAt, scale, weight, weightAt, a, highAt, lowAt, n);
        } catch (Throwable fault) {
            throw Handles.unchecked(fault);
        }
    }

    @Override
    public void raise(double[] out, double[] a, int from, int to) {
        try {
            RowLoops.LOOPS[RowLoops.RAISE].invokeExact(out, a, from, to);
        } catch (Throwable fault) {
            throw Handles.unchecked(fault);
        }
    }

    @Override
    public void multiply(double[] out, int outAt, double[] a, int aAt, double[] b, int bAt, int n) {
        try {
            RowLoops.LOOPS[RowLoops.MULTIPLY].invokeExact(out, outAt, a, aAt, b, bAt, n);
        } catch (Throwable fault) {
            throw Handles.unchecked(fault);
        }
    }

    @Override
    public void butterflies(double[] z, int from, int to, int quarter) {
        int span = 2 * BATCH * quarter;
        for (int t = 0; t < (to - from) / 4 * BATCH; t += LANES) {
            int within = t & (BATCH * quarter - 1);
            int a = 2 * BATCH * from + 8 * (t - within) + 2 * within - (t & (BATCH - 1));
            int b = a + span;
            int c = b + span;
            int d = c + span;
            DoubleVector evenSumRe = fromArray(SPECIES, z, a).add(fromArray(SPECIES, z, c));
            DoubleVector evenGapRe = fromArray(SPECIES, z, a).sub(fromArray(SPECIES, z, c));
            DoubleVector oddSumRe = fromArray(SPECIES, z, b).add(fromArray(SPECIES, z, d));
            DoubleVector oddGapRe = fromArray(SPECIES, z, b).sub(fromArray(SPECIES, z, d));
            DoubleVector evenSumIm = fromArray(SPECIES, z, a + BATCH).add(fromArray(SPECIES, z, c + BATCH));
            DoubleVector evenGapIm = fromArray(SPECIES, z, a + BATCH).sub(fromArray(SPECIES, z, c + BATCH));
            DoubleVector oddSumIm = fromArray(SPECIES, z, b + BATCH).add(fromArray(SPECIES, z, d + BATCH));
            DoubleVector oddGapIm = fromArray(SPECIES, z, b + BATCH).sub(fromArray(SPECIES, z, d + BATCH));
            evenSumRe.add(oddSumRe).intoArray(z, a);
            evenSumIm.add(oddSumIm).intoArray(z, a + BATCH);
            evenGapRe.add(oddGapIm).intoArray(z, b);
            evenGapIm.sub(oddGapRe).intoArray(z, b + BATCH);
            evenSumRe.sub(oddSumRe).intoArray(z, c);
            evenSumIm.sub(oddSumIm).intoArray(z, c + BATCH);
            evenGapRe.sub(oddGapIm).intoArray(z, d);
            evenGapIm.add(oddGapRe).intoArray(z, d + BATCH);
        }
    }

    @Override
    public void rotate(double[] z, int from, double[] turns) {
        for (int m = 0; m < turns.length; m += 2) {
            DoubleVector cos = DoubleVector.broadcast(SPECIES, turns[m]);
            DoubleVector sin = DoubleVector.broadcast(SPECIES, turns[m + 1]);
            for (int t = 0; t < BATCH; t += LANES) {
                int at = BATCH * (2 * from + m) + t;
                DoubleVector re = fromArray(SPECIES, z, at);
                DoubleVector im = fromArray(SPECIES, z, at + BATCH);
                re.mul(cos).sub(im.mul(sin)).intoArray(z, at);
                re.mul(sin).add(im.mul(cos)).intoArray(z, at + BATCH);
            }
        }
    }

    @Override
    public void restrict(double[] fine, int oddAt, double[] coarse, int from, int to) {
        int c = from;
        for (; c <= to - LANES; c += LANES) {
            fromArray(SPECIES, fine, oddAt + c - 1)
                    .add(fromArray(SPECIES, fine, oddAt + c))
                    .mul(0.5)
                    .add(fromArray(SPECIES, fine, c))
                    .intoArray(coarse, c);
        }
        super.restrict(fine, oddAt, coarse, c, to);
    }

    @Override
    public void interpolate(double[] coarse, double[] fine, int evenAt, int oddAt, int from, int to) {
        int c = from;
        for (; c <= to - LANES; c += LANES) {
            DoubleVector own = fromArray(SPECIES, coarse, c);
            own.add(fromArray(SPECIES, fine, evenAt + c)).intoArray(fine, evenAt + c);
            own.add(fromArray(SPECIES, coarse, c + 1))
                    .mul(0.5)
                    .add(fromArray(SPECIES, fine, oddAt + c))
                    .intoArray(fine, oddAt + c);
        }
        super.interpolate(coarse, fine, evenAt, oddAt, c, to);
    }

    @Override
    public void combine(
            StarRun run, double[] u, int at, double sign, double keep, double[] b, int bAt, double[] out, int outAt) {
        int rest = StarLoops.run(run, false, u, at, sign, keep, b, bAt, out, outAt);
        combineFrom(rest, run, u, at, sign, keep, b, bAt, out, outAt);
    }

    @Override
    public void relax(StarRun run, double[] u, double[] b, int at, double omega) {
        if (run.uniform()) {
            UniformSweeps.relax(run, u, b, at, omega);
        } else {
            relaxFrom(StarLoops.run(run, true, u, at, -omega, omega, b, at, u, at), run, u, b, at, omega);
        }
    }

    @Override
    public int lanes() {
        return LANES;
    }

    @Override
    public void extend(double[] interval, double[] a, int from, int to) {
        int i = from;
        for (; i <= to - 2 * LANES; i += 2 * LANES) {
            DoubleVector first = fromArray(SPECIES, a, i);
            DoubleVector second = fromArray(SPECIES, a, i + LANES);
            if (!first.compare(VectorOperators.GE, interval[0])
                    .and(first.compare(VectorOperators.LE, interval[1]))
                    .and(second.compare(VectorOperators.GE, interval[0]))
                    .and(second.compare(VectorOperators.LE, interval[1]))
                    .allTrue()) {
                super.extend(interval, a, i, i + 2 * LANES);
            }
        }
        super.extend(interval, a, i, to);
    }
}
