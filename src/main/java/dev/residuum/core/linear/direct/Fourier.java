package dev.residuum.core.linear.direct;

import dev.residuum.core.kernel.Kernels;
import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** Complex Fourier transforms in place. Element i is {@link #batch} real parts, one for each transform, and then as many imaginary parts. */
interface Fourier {
    int batch();

    void forward(double[] z);

    /** The element in which {@link #forward} leaves a wavenumber. */
    int place(int wavenumber);

    /** The faster kind for so many transforms of a length. */
    static Fourier of(int length, int count) {
        return Integer.bitCount(length) == 1 && count >= 4 * Kernels.BATCH
                ? new BatchedFourier(length)
                : new Single(length);
    }

    /** One transform of any length. */
    final class Single implements Fourier {
        static {
            // Lines are shared among the cores here; the library's own threads would only compete.
            ConcurrencyUtils.setNumberOfThreads(1);
        }

        private final DoubleFFT_1D fft;

        Single(int length) {
            fft = new DoubleFFT_1D(length);
        }

        @Override
        public int batch() {
            return 1;
        }

        @Override
        public void forward(double[] z) {
            fft.complexForward(z);
        }

        @Override
        public int place(int wavenumber) {
            return wavenumber;
        }
    }
}
