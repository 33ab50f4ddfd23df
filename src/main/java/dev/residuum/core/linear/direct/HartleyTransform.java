package dev.residuum.core.linear.direct;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Parallel;
import java.util.Arrays;
import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.IntStream;

/**
 * Sine, cosine and Fourier transforms of any length, as the Hartley transform of a line's periodic extension. Two lines
 * go through one complex FFT.
 */
final class HartleyTransform implements LineTransform {

    /** Where each value of the extension comes from and by what it is multiplied, and where each wanted result and its mirror image are left. */
    private record Direction(int[] source, double[] factor, int[] kept, int[] mirror) {}

    private final Shape shape;
    private final int axis;
    private final Modes modes;
    private final Fourier fft;
    private final int lines;
    /** Working space, one for each thread that is at work. */
    private final Deque<double[]> idle = new ConcurrentLinkedDeque<>();

    private final Direction toModes;
    private final Direction toNodes;

    HartleyTransform(Shape shape, int axis, Modes modes) {
        this.shape = shape;
        this.axis = axis;
        this.modes = modes;
        int period = modes.period();
        lines = shape.nodes() / modes.points();
        fft = Fourier.of(period, lines / 2);
        int[] wavenumbers =
                IntStream.range(0, modes.count()).map(modes::wavenumber).toArray();
        int[] nodes =
                IntStream.range(modes.first(), modes.first() + modes.count()).toArray();
        toModes = keeping(wavenumbers);
        toNodes = keeping(nodes);
        for (int m = 0; m < nodes.length; m++) {
            double factor = 1 / modes.weight(nodes[m]);
            extend(toModes, nodes[m], nodes[m], factor);
            if (!modes.periodic()) {
                extend(toModes, 2 * (modes.points() - 1) - nodes[m], nodes[m], modes.fixedHigh() ? -factor : factor);
            }
            extend(toNodes, wavenumbers[m], nodes[m], 1);
        }
    }

    private Direction keeping(int[] wanted) {
        int period = modes.period();
        return new Direction(
                new int[period],
                new double[period],
                Arrays.stream(wanted).map(fft::place).toArray(),
                Arrays.stream(wanted).map(k -> fft.place((period - k) % period)).toArray());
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
        int width = 2 * fft.batch();
        Parallel.range((lines + width - 1) / width, 2L * width * modes.period(), (from, to) -> {
            double[] z = Objects.requireNonNullElseGet(idle.poll(), () -> new double[width * modes.period()]);
            int[] starts = new int[width];
            for (int batch = from; batch < to; batch++) {
                for (int lane = 0; lane < width; lane++) {
                    starts[lane] = start(Math.min(batch * width + lane, lines - 1));
                }
                gather(direction, source, starts, z);
                fft.forward(z);
                scatter(direction, z, starts, target);
            }
            idle.push(z);
        });
    }

    private void gather(Direction direction, double[] source, int[] starts, double[] z) {
        int stride = shape.stride(axis);
        for (int i = 0, to = 0; i < direction.source.length; i++, to += starts.length) {
            double factor = direction.factor[i];
            int at = stride * direction.source[i];
            for (int lane = 0; lane < starts.length; lane++) {
                z[to + lane] = factor * source[starts[lane] + at];
            }
        }
    }

    /** Tells the two real lines of each complex transform apart. */
    private void scatter(Direction direction, double[] z, int[] starts, double[] target) {
        int stride = shape.stride(axis);
        int half = starts.length / 2;
        for (int m = 0; m < direction.kept.length; m++) {
            int k = starts.length * direction.kept[m];
            int mirror = starts.length * direction.mirror[m];
            int at = stride * (modes.first() + m);
            for (int lane = 0; lane < half; lane++) {
                double re = z[k + lane];
                double im = z[k + half + lane];
                double mirrorRe = z[mirror + lane];
                double mirrorIm = z[mirror + half + lane];
                target[starts[lane] + at] = ((re + mirrorRe) - (im - mirrorIm)) / 2;
                target[starts[half + lane] + at] = ((im + mirrorIm) + (re - mirrorRe)) / 2;
            }
        }
    }

    private int start(int line) {
        int stride = shape.stride(axis);
        return line % stride + line / stride * stride * modes.points();
    }
}
