package dev.residuum.core.linear.direct;

import dev.residuum.core.kernel.Kernels;

/** Transforms whose length is a power of two, with the vector lanes running across a batch of them. The results stay in digit-reversed order. */
final class BatchedFourier implements Fourier {
    /** So many elements fit the first cache, and go through their remaining stages together. */
    private static final int LEAF = 128;

    private static final int ELEMENT = 2 * Kernels.BATCH;

    private final int length;
    /** By the logarithm of a block's size, the turns of its last three quarters. */
    private final double[][] twiddles = new double[31][0];

    BatchedFourier(int length) {
        this.length = length;
        for (int block = length; block >= 4; block /= 4) {
            double[] factors = new double[6 * (block / 4)];
            for (int m = 0; m < factors.length / 2; m++) {
                double angle = -2 * Math.PI * (m % (block / 4) * (1 + m / (block / 4))) / block;
                factors[2 * m] = Math.cos(angle);
                factors[2 * m + 1] = Math.sin(angle);
            }
            twiddles[Integer.numberOfTrailingZeros(block)] = factors;
        }
    }

    @Override
    public int batch() {
        return Kernels.BATCH;
    }

    @Override
    public void forward(double[] z) {
        transform(z, 0, length);
    }

    private void transform(double[] z, int from, int size) {
        int block = size;
        do {
            if (block >= 4) {
                Kernels.BEST.butterflies(z, from, from + size, block / 4);
                for (int at = from; block > 4 && at < from + size; at += block) {
                    Kernels.BEST.rotate(z, at + block / 4, twiddles[Integer.numberOfTrailingZeros(block)]);
                }
            } else if (block == 2) {
                pairs(z, from, from + size);
            }
            block /= 4;
        } while (size <= LEAF && block > 1);
        for (int quarter = 0; size > LEAF && quarter < 4; quarter++) {
            transform(z, from + quarter * block, block);
        }
    }

    /** The last stage, where the length is not a power of four. */
    private static void pairs(double[] z, int from, int to) {
        for (int at = from * ELEMENT; at < to * ELEMENT; at += 2 * ELEMENT) {
            for (int i = 0; i < ELEMENT; i++) {
                double first = z[at + i];
                double second = z[at + ELEMENT + i];
                z[at + i] = first + second;
                z[at + ELEMENT + i] = first - second;
            }
        }
    }

    @Override
    public int place(int wavenumber) {
        int place = 0;
        for (int block = length, rest = wavenumber; block > 1; block /= 4, rest /= 4) {
            place += rest % 4 * Math.max(1, block / 4);
        }
        return place;
    }
}
