package dev.residuum.core;

import static dev.residuum.Problems.ZERO;
import static dev.residuum.Problems.axis;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.diffusion;
import static dev.residuum.Problems.distance;
import static dev.residuum.Problems.grid;
import static dev.residuum.Problems.held;
import static dev.residuum.Problems.run;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static dev.residuum.Problems.solver;
import static org.assertj.core.api.Assertions.assertThat;

import dev.residuum.Solved;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The tuned solvers against elimination, which shares none of their tricks. */
class FastPathsTest {
    private static final List<String> SIDES = List.of(
            "'default':" + held("x*y"),
            "'xmin':{'type':'neumann','derivative':1},'default':" + held("1"),
            "'xmax':{'type':'neumann'},'ymin':{'type':'neumann'},'default':" + held("y"),
            "'ymax':" + held("x") + ",'default':{'type':'neumann'}");

    private static String cells(int... points) {
        return grid(
                Arrays.stream(points).mapToObj(n -> axis(0, (n - 1) / 32.0, n)).toArray(String[]::new));
    }

    private static void assertAgreesWithElimination(String problem, String solver) {
        double[] direct = solve(problem, solver("'method':'lu'")).u();
        double size = Arrays.stream(direct).map(Math::abs).max().orElseThrow();
        assertThat(distance(
                        solve(problem, solver("'tolerance':1e-12," + solver)).u(), direct))
                .isLessThan(1e-9 * size);
    }

    @Property(tries = 60, seed = "4")
    void splitRowMultigridSolvesAnyBox(
            @ForAll @IntRange(min = 3, max = 45) int nx,
            @ForAll @IntRange(min = 3, max = 30) int ny,
            @ForAll @IntRange(max = 3) int sides,
            @ForAll boolean solid,
            @ForAll boolean variable,
            @ForAll @IntRange(max = 3) int use) {
        String problem = String.join(
                ",",
                solid ? cells(nx, 3 + ny / 3, 9) : cells(nx, ny),
                diffusion("'source':'1+x*x','reaction':2,'diffusivity':'" + (variable ? "1+x*y" : "3") + "'"),
                sides(SIDES.get(sides)));
        assertAgreesWithElimination(
                problem,
                List.of(
                                "'method':'multigrid'",
                                "'method':'fmg','criterion':'change'",
                                "'method':'multigrid','cycle':'w'",
                                "'method':'cg','preconditioner':'multigrid'")
                        .get(use));
        assertAgreesWithElimination(problem + ",'initial':'sin(9*x)'", "'method':'fmg'");
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 5, 9, 17, 65, 129, 257})
    void batchedTransformsSolveInOnePassAtEveryPowerOfTwo(int nx) {
        for (String sides : SIDES) {
            String problem = String.join(",", cells(nx, 70), diffusion("'source':'exp(x)*cos(5*y)'"), sides(sides));
            assertThat(solve(problem, solver("'method':'fft','tolerance':1e-10"))
                            .iterations())
                    .isEqualTo(1);
            assertAgreesWithElimination(problem, "'method':'fft'");
        }
    }

    @Test
    void aStoppedCycleLeavesItsIterateInOrder() {
        String problem = String.join(",", box(2, 65), diffusion("'source':'x'"), ZERO);
        Solved stopped = run(problem, solver("'method':'multigrid','maxIterations':3"));
        assertThat(stopped.summary.reason()).isEqualTo("max-iterations");
        assertThat(distance(stopped.u(), solve(problem).u())).isLessThan(1e-5);
    }

    @Test
    void onALargeGridOnlyFullMultigridStartsFromTheCoarseSolution() {
        Function<String, Long> cycles =
                method -> solve(box(2, 1537), diffusion("'source':1"), ZERO, solver("'method':'" + method + "'"))
                        .iterations();
        assertThat(cycles.apply("multigrid")).isGreaterThan(cycles.apply("fmg"));
    }
}
