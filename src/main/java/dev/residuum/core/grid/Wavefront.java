package dev.residuum.core.grid;

import dev.residuum.core.kernel.Parallel;
import java.util.Arrays;

/**
 * Runs several stages over the layers of a grid in one pass through memory. Stage s of a layer may read what stage s − 1
 * left in the layers next to it. Each thread takes a slab, shrinking it by a layer a stage; the wedges between slabs
 * follow. Every layer sees just what it would if the stages ran one after another, unless it reads across the ends of a periodic axis.
 */
public final class Wavefront {
    /** Does one stage on one grid row, and returns what it adds to the pass's sum. */
    public interface Stage {
        double run(int stage, int row);
    }

    private static final int STRIP_POINTS = 6000;

    private Wavefront() {}

    public static double run(Shape shape, int stages, Stage work) {
        int rows = shape.nz() > 1 ? shape.ny() : 1;
        int layers = shape.rows() / rows;
        int slabs = Math.max(
                1,
                Math.min(
                        Math.min(Parallel.THREADS, layers / (2 * stages + 4)),
                        Parallel.pieces(layers, 2L * rows * shape.nx())));
        int strip = Math.max(4, STRIP_POINTS / shape.nx());
        double[] sums = new double[2 * slabs];
        if (slabs == 1) {
            return slab(work, stages, rows, strip, 0, layers, 0, 0);
        }
        Parallel.each(
                slabs,
                s -> sums[s] = slab(
                        work,
                        stages,
                        rows,
                        strip,
                        Parallel.start(s, slabs, layers),
                        Parallel.start(s + 1, slabs, layers),
                        s > 0 ? 1 : 0,
                        s < slabs - 1 ? 1 : 0));
        Parallel.each(slabs - 1, s -> {
            int seam = Parallel.start(s + 1, slabs, layers);
            for (int stage = 1; stage < stages; stage++) {
                for (int r = (seam - stage) * rows; r < (seam + stage) * rows; r++) {
                    sums[slabs + s] += work.run(stage, r);
                }
            }
        });
        return Arrays.stream(sums).sum();
    }

    /** Whole planes do not fit in a core's cache, so in 3D the slab is crossed in strips, with each stage a row behind the last. */
    private static double slab(
            Stage work, int stages, int rows, int strip, int from, int to, int shrinkLow, int shrinkHigh) {
        double sum = 0;
        int lag = rows > 1 ? 1 : 0;
        for (int first = 0; first < rows + lag * stages; first += strip) {
            for (int front = from; front < to + stages - 1; front++) {
                for (int stage = 0; stage < stages; stage++) {
                    int layer = front - stage;
                    int end = layer >= from + shrinkLow * stage && layer < to - shrinkHigh * stage
                            ? Math.min(rows, first + strip - lag * stage)
                            : 0;
                    for (int j = Math.max(0, first - lag * stage); j < end; j++) {
                        sum += work.run(stage, layer * rows + j);
                    }
                }
            }
        }
        return sum;
    }
}
