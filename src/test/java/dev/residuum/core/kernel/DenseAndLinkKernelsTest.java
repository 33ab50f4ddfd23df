package dev.residuum.core.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class DenseAndLinkKernelsTest {
    private final SplittableRandom random = new SplittableRandom(2);

    private float[] floats() {
        float[] values = new float[400];
        for (int i = 0; i < values.length; i++) {
            values[i] = random.nextFloat();
        }
        return values;
    }

    @Test
    void aTileEqualsItsScalarTwin() {
        for (int depth = 0; depth < 20; depth++) {
            double[] left = random.doubles(3L + (long) TileProduct.ROWS * depth).toArray();
            double[] right = random.doubles((long) TileProduct.COLUMNS * depth).toArray();
            double[][] tiles = new double[2][TileProduct.ROWS * TileProduct.COLUMNS];
            TileProduct.multiply(left, 3, right, depth, tiles[0]);
            TileProduct.scalar(left, 3, right, depth, tiles[1]);
            assertThat(tiles[0]).containsExactly(tiles[1], within(1e-13));
        }
    }

    @Test
    void aSweepEqualsItsScalarTwin() {
        for (float[][] links :
                List.of(new float[][] {floats(), floats()}, new float[][] {floats(), floats(), floats()})) {
            LinkSweep star = new LinkSweep(links, floats(), floats(), floats(), 70, 140);
            float[][] out = new float[2][3 * LinkSweep.LINE];
            star.relax(150, 150 + 3 * LinkSweep.LINE, -50, out[0], -150);
            star.scalar(150, 150 + 3 * LinkSweep.LINE, -50, out[1], -150);
            assertThat(out[0]).isEqualTo(out[1]);
        }
    }
}
