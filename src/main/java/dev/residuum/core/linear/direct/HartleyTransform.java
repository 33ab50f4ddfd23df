package dev.residuum.core.linear.direct;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Parallel;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/**
 * Sine, cosine and Fourier transforms of any length, as the Hartley transform of a line's periodic extension. Two lines
 * go through one complex FFT.
 */
final class HartleyTransform implements LineTransform {
    static {
        // Lines are shared among the cores here; the library's own threads would only compete.
        ConcurrencyUtils.setNumberOfThreads(1);
    }

    /** Where each value of the extension comes from and by what it is multiplied, and which results are kept. */
    private record Direction(int[] source, double[] factor, int[] kept) {}

    private final Shape shape;
    private final int axis;
    private final Modes modes;
    private final DoubleFFT_1D fft;
    private final Direction toModes;
    private final Direction toNodes;

    HartleyTransform(Shape shape, int axis, Modes modes) {
        this.shape = shape;
        this.axis = axis;
        this.modes = modes;
        int period = modes.period();
        fft = new DoubleFFT_1D(period);
        int[] wavenumbers =
                IntStream.range(0, modes.count()).map(modes::wavenumber).toArray();
        int[] nodes =
                IntStream.range(modes.first(), modes.first() + modes.count()).toArray();
        toModes = new Direction(new int[period], new double[period], wavenumbers);
        toNodes = new Direction(new int[period], new double[period], nodes);
        for (int m = 0; m < nodes.length; m++) {
            double factor = 1 / modes.weight(nodes[m]);
            extend(toModes, nodes[m], nodes[m], factor);
            if (!modes.periodic()) {
                extend(toModes, 2 * (modes.points() - 1) - nodes[m], nodes[m], modes.fixedHigh() ? -factor : factor);
            }
            extend(toNodes, wavenumbers[m], nodes[m], 1);
        }
    }

    private void extend(Direction direction, int place, int source, double factor) {
        int period = modes.period();
        if (!modes.periodic()) {
            direction.source[(period - place) % period] = source;
            direction.factor[(period - place) % period] = modes.fixedLow() ? -factor : factor;
        }
        direction.source[place % period] = source;
        direction.factor[place % period] = factor;
    }

    @Override
    public void forward(double[] source, double[] target) {
        transform(toModes, source, target);
    }

    @Override
    public void inverse(double[] data) {
        transform(toNodes, data, data);
    }

    private void transform(Direction direction, double[] source, double[] target) {
        int period = modes.period();
        int stride = shape.stride(axis);
        int lines = shape.nodes() / modes.points();
        Parallel.range((lines + 1) / 2, 4L * period, (from, to) -> {
            double[] z = new double[2 * period];
            for (int pair = from; pair < to; pair++) {
                int a = start(2 * pair);
                int b = start(Math.min(2 * pair + 1, lines - 1));
                for (int i = 0; i < period; i++) {
                    z[2 * i] = direction.factor[i] * source[a + stride * direction.source[i]];
                    z[2 * i + 1] = direction.factor[i] * source[b + stride * direction.source[i]];
                }
                fft.complexForward(z);
                for (int m = 0; m < direction.kept.length; m++) {
                    int k = 2 * direction.kept[m];
                    int mirror = k == 0 ? 0 : 2 * period - k;
                    int at = stride * (modes.first() + m);
                    target[a + at] = (z[k] + z[mirror] - z[k + 1] + z[mirror + 1]) / 2;
                    target[b + at] = (z[k + 1] + z[mirror + 1] + z[k] - z[mirror]) / 2;
                }
            }
        });
    }

    private int start(int line) {
        int stride = shape.stride(axis);
        return line % stride + line / stride * stride * modes.points();
    }
}
