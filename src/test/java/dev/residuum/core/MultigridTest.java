package dev.residuum.core;

import static dev.residuum.Problems.*;
import static dev.residuum.Problems.CLOSED;
import static dev.residuum.Problems.ZERO;
import static dev.residuum.Problems.axis;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.diffusion;
import static dev.residuum.Problems.discretized;
import static dev.residuum.Problems.exactly;
import static dev.residuum.Problems.grid;
import static dev.residuum.Problems.held;
import static dev.residuum.Problems.ring;
import static dev.residuum.Problems.run;
import static dev.residuum.Problems.shaped;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static dev.residuum.Problems.solver;
import static dev.residuum.Problems.stretched;
import static org.assertj.core.api.Assertions.assertThat;

import dev.residuum.Solved;
import dev.residuum.core.plan.Summary;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MultigridTest {
    private static final String ONE = diffusion("'source':1");

    static Stream<Arguments> hardProblems() {
        String holes = "sin(6*x)*sin(8*y)<0.4";
        Map<String, IntFunction<String>> problems = new LinkedHashMap<>();
        problems.put("constant", n -> String.join(",", box(2, n), ONE, ZERO));
        problems.put(
                "any size",
                n -> String.join(
                        ",",
                        grid(axis(0, 1, n + 43), axis(0, 1, n - 21)),
                        diffusion("'source':1,'diffusivity':'1+10*x*y'"),
                        ZERO));
        problems.put(
                "anisotropy",
                n -> String.join(",", box(2, n), diffusion("'source':1,'diffusivity':{'x':1e-4,'y':1}"), ZERO));
        problems.put(
                "turning anisotropy",
                n -> String.join(
                        ",", box(2, n), diffusion("'source':1,'diffusivity':{'x':'exp(9*(x-y))','y':1}"), ZERO));
        problems.put("thin cells", n -> String.join(",", grid(stretched(n, 3), stretched(n, 3)), ONE, ZERO));
        problems.put(
                "jumps",
                n -> String.join(
                        ",", box(2, n - 7), diffusion("'source':1,'diffusivity':'if(" + holes + ",1,1e4)'"), ZERO));
        problems.put("held holes", n -> String.join(",", shaped(n, holes), ONE, ZERO));
        problems.put(
                "insulated holes",
                n -> String.join(
                        ",", shaped(n, holes), ONE, sides("'edge':{'type':'neumann'},'default':" + held("0"))));
        problems.put(
                "all Neumann", n -> String.join(",", box(2, n + 5), diffusion("'source':'cos(pi*x)*(1+y)'"), CLOSED));
        problems.put(
                "odd periodic",
                n -> String.join(",", grid(ring(n), ring(n)), diffusion("'source':'sin(2*pi*x)*exp(cos(2*pi*y))'")));
        problems.put("bilinear", n -> String.join(",", box(2, n), ONE, ZERO, discretized("'method':'finite-element'")));
        problems.put(
                "biquadratic",
                n -> String.join(",", box(2, n), ONE, ZERO, discretized("'method':'finite-element','degree':2")));
        problems.put("cube", n -> String.join(",", box(3, n / 6), ONE, ZERO));
        problems.put(
                "thin cells in 3D",
                n -> String.join(",", grid(stretched(n / 8, 3), stretched(n / 8, 3), stretched(n / 8, 3)), ONE, ZERO));
        problems.put(
                "trilinear", n -> String.join(",", box(3, n / 8), ONE, ZERO, discretized("'method':'finite-element'")));
        return problems.entrySet().stream().map(problem -> Arguments.of(problem.getKey(), problem.getValue()));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("hardProblems")
    void convergenceFactorDoesNotGrowWithTheGrid(String name, IntFunction<String> problem) {
        boolean rough = name.equals("jumps") || name.equals("insulated holes");
        double[] factors = new double[2];
        for (int points : new int[] {65, 257}) {
            Summary cycles = solve(problem.apply(points), solver("'method':'multigrid'")).summary;
            assertThat(cycles.iterations()).isLessThanOrEqualTo(rough ? 24 : 12);
            factors[points / 257] = cycles.convergenceFactor();
            assertThat(solve(problem.apply(points), solver("'method':'cg','preconditioner':'multigrid'"))
                            .iterations())
                    .isLessThanOrEqualTo(rough ? 16 : name.equals("held holes") ? 10 : 9);
        }
        assertThat(factors[1]).isLessThan(Math.min(rough ? 0.55 : 0.25, factors[0] + (rough ? 0.2 : 0.1)));
    }

    @Test
    void islandsThatTouchAtCornersAreLeftToAutoToMasterQuickly() {
        String islands = String.join(
                ",", box(2, 193), diffusion("'source':1,'diffusivity':'if(sin(20*x)*sin(20*y)>0,1e4,1)'"), ZERO);
        assertThat(solve(islands).iterations()).isLessThan(45);
        Summary named = run(islands, solver("'method':'multigrid','maxIterations':45")).summary;
        assertThat(List.of(named.method(), named.reason())).containsExactly("multigrid", "max-iterations");
    }

    @Test
    void wAndFCyclesConvergeFasterThanVCycles() {
        ToDoubleFunction<String> factor = cycle -> solve(
                        box(2, 129),
                        ONE,
                        ZERO,
                        solver(
                                "'method':'multigrid','smoother':'gauss-seidel','ordering':'red-black','preSweeps':1,'postSweeps':1,'cycle':'"
                                        + cycle + "'"))
                .summary
                .convergenceFactor();
        assertThat(List.of(factor.applyAsDouble("w"), factor.applyAsDouble("f")))
                .allMatch(better -> better < 0.8 * factor.applyAsDouble("v"))
                .doesNotHaveDuplicates();
    }

    @Test
    void redBlackV11OnThePeriodicSquareHasTheTextbookFactor() {
        Solved cycles = solve(
                grid(ring(64), ring(64)),
                diffusion(""),
                "'initial':'mod(1e4*sin(99*x+777*y*y),1)'",
                solver(
                        "'method':'multigrid','smoother':'gauss-seidel','ordering':'red-black','preSweeps':1,'postSweeps':1,'tolerance':1e-12"));
        assertThat(cycles.summary.convergenceFactor()).isLessThanOrEqualTo(0.16);
    }

    @ParameterizedTest
    @CsvSource({"2,129", "2,200", "3,33"})
    void oneFullMultigridPassIsWithinTwiceTheDiscretizationError(int dimensions, int points) {
        String problem = String.join(
                ",", box(dimensions, points), diffusion("'source':'24*exp(x)*sin(5*y)'"), exactly("exp(x)*sin(5*y)"));
        assertThat(run(problem, solver("'method':'fmg','maxIterations':1")).error())
                .isLessThan(2 * solve(problem, solver("'tolerance':1e-12")).error());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'cycle':'w'",
                "'cycle':'f'",
                "'restriction':'half'",
                "'preSweeps':0,'postSweeps':3",
                "'preSweeps':1,'postSweeps':1",
                "'smoother':'jacobi'",
                "'smoother':'gauss-seidel'",
                "'smoother':'sor'",
                "'smoother':'ssor'",
                "'smoother':'line-sor'",
                "'smoother':'adi'",
                "'smoother':'sip'",
                "'smoother':'pseudo-transient'"
            })
    void everyCycleAndSmootherConvergesQuickly(String options) {
        assertThat(solve(grid(axis(0, 1, 100), axis(0, 1, 83)), ONE, ZERO, solver("'method':'multigrid'," + options))
                        .iterations())
                .isLessThanOrEqualTo(18);
    }
}
