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
        assertTwins(out, (kernels, result) -> kernels.addDifference(result, at, 0.7, a, 3, b, 5, 1, n));
        assertTwins(out, (kernels, result) -> kernels.multiply(result, at, a, 3, b, 1, n));
        assertTwins(out, (kernels, result) -> kernels.restrict(a, result, 1, 1 + n));
        assertTwins(out, (kernels, result) -> kernels.interpolate(a, result, at, 1, 1 + n));
    }

    @Property(tries = 400, seed = "2")
    void stencilKernelsMatchTheirTwinsAtAnyLength(
            @ForAll @IntRange(min = 3, max = 40) int n,
            @ForAll boolean uniform,
            @ForAll boolean solid,
            @ForAll @IntRange(max = 1) int colour,
            @ForAll long seed) {
        Random random = new Random(seed);
        double[][] c = new double[7][];
        Arrays.setAll(
                c,
                entry -> random.doubles(n, entry == 0 ? 4 : -1, entry == 0 ? 6 : 0)
                        .toArray());
        for (int entry = 0; uniform && entry < 7; entry++) {
            Arrays.fill(c[entry], 1, n - 1, entry == 0 ? 5 : -0.2 * ((entry + 1) / 2));
        }
        c[1][0] = 0;
        c[2][n - 1] = 0;
        StarRow row = new StarRow(c[0], c[1], c[2], c[3], c[4], c[5], c[6], 4 * n, n, 3 * n, 0, 2 * n, uniform, solid);
        double[] u = numbers(random, 5 * n);
        double[] b = numbers(random, 5 * n);
        assertTwins(b, (kernels, out) -> kernels.combine(row, u, -1, 0.5, b, 2, out, 1));
        assertTwins(u, (kernels, out) -> kernels.relax(row, out, b, colour, 1.2));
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
