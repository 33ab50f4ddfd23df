package dev.residuum.core;

import static dev.residuum.Problems.*;
import static dev.residuum.Problems.CLOSED;
import static dev.residuum.Problems.ZERO;
import static dev.residuum.Problems.axis;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.diffusion;
import static dev.residuum.Problems.discretized;
import static dev.residuum.Problems.distance;
import static dev.residuum.Problems.equation;
import static dev.residuum.Problems.exactly;
import static dev.residuum.Problems.grid;
import static dev.residuum.Problems.held;
import static dev.residuum.Problems.plan;
import static dev.residuum.Problems.ring;
import static dev.residuum.Problems.run;
import static dev.residuum.Problems.shaped;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static dev.residuum.Problems.solver;
import static dev.residuum.Problems.stretched;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.residuum.Solved;
import dev.residuum.core.formula.Names;
import dev.residuum.core.plan.Catalogue;
import dev.residuum.core.plan.Method;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.SolverOptions.PreconditionerName;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class LinearMethodsTest {
    private static final String DUCT = String.join(",", box(2, 17), diffusion("'source':1"), ZERO);
    private static final Map<String, String> PROBLEMS = new TreeMap<>(Map.ofEntries(
            Map.entry(
                    "line",
                    String.join(
                            ",",
                            box(1, 24),
                            diffusion("'source':'x'"),
                            sides("'xmin':" + held("1") + ",'xmax':{'type':'robin','transfer':2}"))),
            Map.entry("ring", String.join(",", grid(ring(21)), diffusion("'reaction':30,'source':'x'"))),
            Map.entry(
                    "square",
                    String.join(
                            ",",
                            grid(axis(0, 1, 14), axis(0, 2, 21)),
                            diffusion("'source':'x*y'"),
                            sides("'default':" + held("x+y")))),
            Map.entry(
                    "mixed sides",
                    String.join(
                            ",",
                            grid(axis(0, 1, 12), axis(0, 1, 15)),
                            diffusion("'source':'x*y'"),
                            sides("'xmax':" + held("y") + ",'ymin':" + held("1")
                                    + ",'default':{'type':'neumann','derivative':1}"))),
            Map.entry(
                    "floating",
                    String.join(
                            ",",
                            grid(ring(14), axis(0, 1, 12)),
                            diffusion("'source':'sin(2*pi*x)*y+cos(pi*y)'"),
                            CLOSED)),
            Map.entry("torus", String.join(",", grid(ring(11), ring(12)), diffusion("'reaction':20,'source':'x*y'"))),
            Map.entry(
                    "cube",
                    String.join(
                            ",",
                            grid(axis(0, 1, 8), ring(7), axis(0, 1, 10)),
                            diffusion("'reaction':1,'source':'x+y*z'"),
                            sides("'zmin':{'type':'neumann'},'default':" + held("x")))),
            Map.entry(
                    "layered flow",
                    String.join(
                            ",",
                            grid(axis(0, 1, 13), stretched(14, 1.3)),
                            diffusion("'diffusivity':'1+y','velocity':[0,'3*y'],'source':'x'"),
                            ZERO)),
            Map.entry(
                    "disc",
                    String.join(",", shaped(19, "x^2+y^2<1"), diffusion("'diffusivity':'2+x','source':1"), ZERO)),
            Map.entry(
                    "elements",
                    String.join(
                            ",",
                            box(2, 13),
                            diffusion("'source':'x'"),
                            ZERO,
                            discretized("'method':'finite-element'"))),
            Map.entry(
                    "matrix",
                    equation(
                            "linear-system",
                            "'matrix':[[4,-1,0,-1],[-1,5,-2,0],[0,-2,6,-1],[-1,0,-1,3]],'rhs':[1,2,3,4]")),
            Map.entry("negative matrix", equation("linear-system", "'matrix':[[-4,1,0],[1,-4,1],[0,1,-4]],'rhs':1"))));

    static Stream<String> solvers() {
        return Catalogue.methods().stream()
                .flatMap(method -> (method.family() == Method.Family.KRYLOV
                                ? Arrays.stream(PreconditionerName.values())
                                : Stream.of(PreconditionerName.NONE))
                        .map(preconditioner -> "'method':'" + Names.of(method.name()) + "','preconditioner':'"
                                + Names.of(preconditioner) + "'"));
    }

    private static boolean claims(String... members) {
        try {
            return plan(members) != null;
        } catch (InvalidProblemException refused) {
            assertThat(refused.faults()).allMatch(fault -> fault.pointer().startsWith("/solver"));
            return false;
        }
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void everyMethodSolvesEveryProblemThatItClaims(String method) {
        // Undamped Jacobi keeps the checkerboard of a floating problem for ever.
        List<String> claimed = PROBLEMS.keySet().stream()
                .filter(name -> claims(PROBLEMS.get(name), solver(method))
                        && !(name.equals("floating") && method.startsWith("'method':'jacobi'")))
                .toList();
        assertThat(claimed).hasSizeGreaterThan(2);
        for (String name : claimed) {
            Solved solved = run(PROBLEMS.get(name), solver(method + ",'tolerance':1e-10,'maxIterations':50000"));
            assertThat(solved.summary.reason())
                    .as(name + ": " + solved.summary.message())
                    .isEqualTo("converged");
            assertThat(method).contains(solved.summary.method());
            assertThat(distance(
                            solved.u(),
                            solve(PROBLEMS.get(name), solver("'method':'lu'")).u()))
                    .as(name)
                    .isLessThan(1e-7);
        }
    }

    @ParameterizedTest
    @MethodSource("solvers")
    void noMethodMindsZeroAnExactStartTheIdentityOrUnits(String method) {
        String grid = box(method.contains("thomas") ? 1 : 2, 9);
        assertThat(solve(grid, diffusion(""), ZERO, solver(method)).iterations())
                .isZero();
        assertThat(solve(grid, diffusion(""), exactly("1+x"), "'initial':'1+x'", solver(method))
                        .iterations())
                .isZero();
        String identity = equation("linear-system", "'matrix':[[1,0],[0,1]],'rhs':[1,2]");
        if (claims(identity, solver(method))) {
            assertThat(solve(identity, solver(method)).u()).containsExactly(new double[] {1, 2}, within(1e-7));
        }
        Solved plain = solve(grid, diffusion("'source':'1+x'"), ZERO, solver(method));
        for (double[] scales : new double[][] {{1e-15, 1e15}, {1e15, 1e-15}, {1, 1e-200}}) {
            Solved scaled = solve(
                    grid,
                    diffusion("'diffusivity':" + scales[0] + ",'source':'(1+x)*" + scales[1] + "'"),
                    ZERO,
                    solver(method));
            assertThat(scaled.field().max() * scales[0] / scales[1])
                    .isCloseTo(plain.field().max(), withinPercentage(1e-5));
            assertThat(scaled.iterations()).isCloseTo(plain.iterations(), within(1L));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "jacobi,none,2",
        "gauss-seidel,none,2",
        "sor,none,1",
        "ssor,none,1",
        "line-sor,none,1",
        "cg,none,1",
        "cg,milu,0.5",
        "multigrid,none,0",
        "amg,none,0"
    })
    void iterationsGrowWithThePointsAsTheTextbooksSay(String method, String preconditioner, double power) {
        IntToDoubleFunction iterations = n -> (double) solve(
                        box(2, n + 1),
                        diffusion("'source':'1+x*y'"),
                        ZERO,
                        solver("'method':'" + method + "','preconditioner':'" + preconditioner
                                + "','maxIterations':99999"))
                .iterations();
        int n = power == 2 ? 12 : 32;
        assertThat(Math.log(iterations.applyAsDouble(4 * n) / iterations.applyAsDouble(n)) / Math.log(4))
                .isCloseTo(power, within(0.17));
    }

    @ParameterizedTest
    @CsvSource({"6,1.3,12", "11,1.55,23", "21,1.74,41", "41,1.86,79"})
    void sorTakesTheDuctTablesIterations(int points, double omega, int iterations) {
        assertThat(solve(
                                grid(axis(-1, 1, points), axis(-1, 1, points)),
                                diffusion("'source':1"),
                                ZERO,
                                solver("'method':'sor','omega':" + omega
                                        + ",'criterion':'rms-correction','tolerance':1e-6"))
                        .iterations())
                .isEqualTo(iterations);
    }

    @Test
    void theSummaryGivesTheFactorTheOmegaAndTheConditionNumber() {
        assertThat(solve(DUCT, solver("'method':'jacobi'")).summary.convergenceFactor())
                .isCloseTo(Math.cos(Math.PI / 16), within(1e-5));
        assertThat(solve(DUCT, solver("'method':'sor'")).summary.omega())
                .isCloseTo(2 / (1 + Math.sin(Math.PI / 16)), within(1e-12));
        assertThat(solve(box(2, 17), diffusion("'source':1,'diffusivity':'1+x/1e6'"), ZERO, solver("'method':'sor'"))
                        .summary
                        .omega())
                .isCloseTo(2 / (1 + Math.sin(Math.PI / 16)), within(1e-4));
        assertThat(solve(DUCT, solver("'method':'cg'")).summary.conditionNumber())
                .isCloseTo(Math.pow(Math.tan(Math.PI / 32), -2), withinPercentage(1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"minres", "symmlq", "cr", "gmres", "banded-lu"})
    void indefiniteMatricesSolve(String method) {
        assertThat(solve(
                                equation("linear-system", "'matrix':[[0,2,0],[2,1,1],[0,1,-3]],'rhs':[4,7,-7]"),
                                solver("'method':'" + method + "'"))
                        .u())
                .containsExactly(new double[] {1, 2, 3}, within(1e-7));
    }

    @Property(tries = 40, seed = "5")
    void eliminationSolvesPermutedBadlyScaledSparseMatrices(
            @ForAll @IntRange(min = 1, max = 120) int n, @ForAll long seed) {
        Random random = new Random(seed);
        List<Integer> rows = new ArrayList<>(IntStream.range(0, n).boxed().toList());
        Collections.shuffle(rows, random);
        StringBuilder entries =
                new StringBuilder("%%MatrixMarket matrix coordinate real general\\n" + n + " " + n + " " + 3 * n);
        double[] rhs = new double[n];
        for (int i = 0; i < n; i++) {
            double scale = Math.pow(10, random.nextInt(9) - 4);
            for (int k = 0; k < 3; k++) {
                double entry = scale * (k == 0 ? 3 : random.nextDouble());
                entries.append("\\n" + (rows.get(i) + 1) + " " + (1 + (k == 0 ? i : random.nextInt(n))) + " " + entry);
                rhs[rows.get(i)] += entry;
            }
        }
        for (String method : List.of("auto", "lu", "banded-lu")) {
            assertThat(Arrays.stream(solve(
                                            equation(
                                                    "linear-system",
                                                    "'matrix':{'matrixMarket':'" + entries + "'},'rhs':"
                                                            + Arrays.toString(rhs)),
                                            solver("'method':'" + method + "'"))
                                    .u())
                            .map(u -> Math.abs(u - 1))
                            .max()
                            .orElseThrow())
                    .isLessThan(1e-9);
        }
    }

    @Test
    void aSingularMatrixGetsATrueReasonOrAWarning() {
        assertThat(run(equation("linear-system", "'matrix':[[1,2],[2,4]],'rhs':[1,1]"))
                        .summary
                        .reason())
                .isEqualTo("singular");
        assertThat(solve(equation("linear-system", "'matrix':[[1,2],[2,4]],'rhs':[1,2]"))
                        .summary
                        .warnings())
                .singleElement()
                .asString()
                .contains("one of many");
    }

    @Test
    void aMethodThatCannotIsRefusedWithThoseThatCan() {
        assertThat(refusal(box(2, 9), diffusion("'velocity':[1,0]"), ZERO, solver("'method':'cg'")))
                .contains("/solver/method", "symmetric", "gmres");
        assertThat(plan(DUCT, solver("'method':'cg','omega':1.5")).warnings())
                .containsExactly("solver.omega has no effect on 'cg'.");
        assertThat(plan(DUCT).method()).isEqualTo("fft");
    }

    @ParameterizedTest
    @ValueSource(strings = {"gmres", "gcr", "orthomin"})
    void keepingMoreVectorsSavesIterations(String method) {
        IntFunction<Long> iterations = restart -> solve(
                        box(2, 21),
                        diffusion("'source':'x','velocity':['9*y',0]"),
                        ZERO,
                        solver("'method':'" + method + "','restart':" + restart))
                .iterations();
        assertThat(iterations.apply(200)).isLessThan(iterations.apply(3) * 2 / 3);
    }
}
