package dev.residuum.core;

import static dev.residuum.Problems.distance;
import static org.assertj.core.api.Assertions.assertThat;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.linear.Offset;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.StencilBuilder;
import dev.residuum.core.linear.direct.Tridiagonal;
import dev.residuum.core.linear.multigrid.CycleOptions;
import dev.residuum.core.linear.multigrid.Hierarchies;
import dev.residuum.core.linear.multigrid.Multigrid;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** Shortcuts against the plain way, on full stencils of any size and periodicity. */
class RandomStencilsTest {
    private static Shape shape(Random random, int dimensions) {
        int most = dimensions == 3 ? 8 : 40;
        return new Shape(
                3 + random.nextInt(most),
                dimensions > 1 ? 3 + random.nextInt(most) : 1,
                dimensions > 2 ? 3 + random.nextInt(most) : 1,
                random.nextBoolean(),
                dimensions > 1 && random.nextBoolean(),
                dimensions > 2 && random.nextBoolean());
    }

    /** Diagonally dominant; a symmetric one has the same coupling in every direction. */
    private static Stencil stencil(Random random, Shape shape, boolean symmetric) {
        StencilBuilder builder = new StencilBuilder(shape, 1);
        int count = (int) Math.pow(3, shape.dimensions());
        for (int r = 0; r < shape.rows(); r++) {
            for (int m = 0; m < count; m++) {
                Offset offset = new Offset((m + 1) % 3 - 1, (m / 3 + 1) % 3 - 1, (m / 9 + 1) % 3 - 1);
                boolean exists = offset.rowFrom(shape, r) >= 0;
                Arrays.setAll(
                        builder.entry(r, offset),
                        i -> offset.equals(Offset.CENTRE)
                                ? count + random.nextDouble()
                                : !exists || shape.wrap(0, i + offset.x()) < 0
                                        ? 0
                                        : symmetric ? -1 : -random.nextDouble());
            }
        }
        return builder.build(new BitSet());
    }

    @Property(tries = 100, seed = "21")
    void aProductIsThatOfTheSparseMatrix(@ForAll long seed, @ForAll @IntRange(min = 1, max = 3) int dimensions) {
        Random random = new Random(seed);
        Stencil matrix = stencil(random, shape(random, dimensions), false);
        double[] x = random.doubles(matrix.size()).toArray();
        double[][] products = new double[2][x.length];
        matrix.apply(x, products[0]);
        matrix.sparse().apply(x, products[1]);
        assertThat(distance(products[0], products[1])).isLessThan(1e-13);
    }

    @Property(tries = 100, seed = "22")
    void aLineSolveLeavesNoResidual(@ForAll long seed) {
        Random random = new Random(seed);
        Stencil matrix = stencil(random, shape(random, 1), false);
        double[] b = random.doubles(matrix.size()).toArray();
        double[] x = b.clone();
        Tridiagonal.ofRow(matrix, 0).solve(x, 0);
        assertThat(matrix.residualNorm(b, x)).isLessThan(1e-13);
    }

    @Property(tries = 100, seed = "23")
    void aCycleFromZeroIsTheCycleOnZeros(@ForAll long seed, @ForAll boolean solid, @ForAll boolean symmetric) {
        Random random = new Random(seed);
        assertCyclesAgree(random, stencil(random, shape(random, solid ? 3 : 2), symmetric), random.nextInt(3));
    }

    @Test
    void andSoItIsOnAGridThatIsSweptInHalves() {
        Random random = new Random(24);
        assertCyclesAgree(random, stencil(random, new Shape(400, 351, 1, false, false, false), false), 1);
    }

    private static void assertCyclesAgree(Random random, Stencil matrix, int preSweeps) {
        Multigrid cycle = Hierarchies.geometric(
                matrix, new CycleOptions(CycleOptions.Cycle.V, preSweeps, 1, false, null, false, false));
        double[] b = random.doubles(matrix.size()).toArray();
        double[][] answers = new double[2][b.length];
        cycle.forward(b, answers[0]);
        cycle.fromZero().apply(b, answers[1]);
        assertThat(distance(answers[0], answers[1])).isLessThan(1e-13);
        assertThat(matrix.residualNorm(b, answers[1])).isLessThan(matrix.residualNorm(b, new double[b.length]) / 2);
    }
}
