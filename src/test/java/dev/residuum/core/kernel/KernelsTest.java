package dev.residuum.core.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.Random;
import java.util.function.BiConsumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class KernelsTest {
    private static final Kernels PLAIN = new ScalarKernels();

    @Test
    void theVectorKernelsAreTheOnesUnderTest() {
        assertThat(Kernels.BEST.name()).startsWith("vector");
    }

    private static double[] numbers(Random random, int n) {
        return random.doubles(n, -1, 1).toArray();
    }

    private static void assertTwins(double[] start, BiConsumer<Kernels, double[]> kernel) {
        double[] fast = start.clone();
        double[] plain = start.clone();
        kernel.accept(Kernels.BEST, fast);
        kernel.accept(PLAIN, plain);
        assertThat(fast).containsExactly(plain, within(1e-13));
    }

    @Property(tries = 200, seed = "1")
    void elementwiseKernelsMatchTheirTwinsAtAnyLengthAndOffset(
            @ForAll @IntRange(max = 40) int n, @ForAll @IntRange(max = 9) int at, @ForAll long seed) {
        Random random = new Random(seed);
        double[] a = numbers(random, 100);
        double[] b = numbers(random, 100);
        double[] out = numbers(random, 100);
        assertTwins(out, (kernels, result) -> result[0] = kernels.dot(a, b, at, at + n));
        assertTwins(out, (kernels, result) -> kernels.add(result, at, 0.7, a, 3, n));
        assertTwins(out, (kernels, result) -> kernels.addProduct(result, at, 0.7, a, 3, b, 1, n));
        assertTwins(out, (kernels, result) -> kernels.addThree(result, at, 0.7, a, b, out, a, 3, 1, 1 + n));
        assertTwins(out, (kernels, result) -> kernels.addDifference(result, at, 0.7, a, 3, b, 5, 1, n));
        assertTwins(out, (kernels, result) -> kernels.multiply(result, at, a, 3, b, 1, n));
        assertTwins(out, (kernels, result) -> kernels.raise(result, a, at, at + n));
        assertTwins(out, (kernels, result) -> kernels.restrict(a, 45 + at, result, 1, 1 + n));
        assertTwins(out, (kernels, result) -> kernels.interpolate(a, result, at, 52, 1, 1 + n));
    }

    @Property(tries = 400, seed = "2")
    void stencilKernelsMatchTheirTwinsAtAnyLength(
            @ForAll @IntRange(min = 3, max = 40) int n,
            @ForAll boolean uniform,
            @ForAll boolean solid,
            @ForAll long seed) {
        Random random = new Random(seed);
        double[][] c = new double[7][];
        Arrays.setAll(
                c,
                entry -> random.doubles(n, entry == 0 ? 4 : -1, entry == 0 ? 6 : 0)
                        .toArray());
        for (int entry = 0; uniform && entry < 7; entry++) {
            Arrays.fill(c[entry], 1, n - 1, entry == 0 ? 5 : -0.1 * (entry + entry % 2));
        }
        StarRun run = new StarRun(c, new int[] {0, n, n + 1, -n, 2 * n, -2 * n, 3 * n}, 1, n - 1, uniform, solid);
        double[] u = numbers(random, 6 * n);
        double[] b = numbers(random, 6 * n);
        assertTwins(b, (kernels, out) -> kernels.combine(run, u, 2 * n, -1, 0.5, b, 2, out, 1));
        assertTwins(u, (kernels, out) -> kernels.relax(run, out, b, 2 * n, 1.2));
    }

    @Property(tries = 30, seed = "3")
    void butterfliesMatchTheirTwins(
            @ForAll @IntRange(max = 3) int logQuarter, @ForAll @IntRange(max = 2) int block, @ForAll long seed) {
        Random random = new Random(seed);
        int quarter = 1 << logQuarter;
        double[] twiddles = numbers(random, 6 * quarter);
        assertTwins(
                numbers(random, 2 * Kernels.BATCH * 16 * quarter),
                (kernels, z) -> kernels.butterflies(z, 4 * quarter * block, 16 * quarter, quarter));
        assertTwins(
                numbers(random, 2 * Kernels.BATCH * 16 * quarter), (kernels, z) -> kernels.rotate(z, block, twiddles));
    }

    @Test
    void normsSurviveExtremeMagnitudes() {
        assertThat(Vectors.norm(new double[] {3e-200, 4e-200})).isCloseTo(5e-200, withinPercentage(1e-10));
        assertThat(Vectors.norm(new double[] {3e200, -4e200})).isCloseTo(5e200, withinPercentage(1e-10));
        assertThat(Vectors.maxAbs(new double[] {1, Double.NaN, -2})).isNaN();
    }

    @Test
    void aFailureOnAnyThreadReachesTheCaller() {
        assertThatThrownBy(() -> Parallel.each(64, piece -> {
                    if (piece == 40) {
                        throw new IllegalStateException("piece 40");
                    }
                }))
                .hasMessage("piece 40");
    }
}
