package dev.residuum.core;

import static dev.residuum.Problems.*;
import static org.assertj.core.api.Assertions.assertThat;

import dev.residuum.Solved;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.SparseMatrix;
import dev.residuum.core.linear.direct.SparseLu;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoughProblemsTest {
    private static final String ISLANDS = "'equation':'-div(if(sin(11*x)*sin(9*y)>0.3,1000,1)*grad(u)) = 1'";
    private static final String POISSON = "'equation':'-lap(u) = 1 + x'";

    static Stream<Arguments> problems() {
        Map<String, IntFunction<String>> problems = new LinkedHashMap<>();
        problems.put("islands", n -> String.join(",", box(2, n), ISLANDS, ZERO));
        problems.put("a disc", n -> String.join(",", shaped(n, "x^2+y^2<1"), POISSON, ZERO));
        problems.put(
                "a Robin edge",
                n -> String.join(",", shaped(n + 1, "x^2+2*y^2<1"), POISSON, sides("'edge':'dn(u) + u = 0'")));
        problems.put(
                "an insulated edge", n -> String.join(",", shaped(n, "x^2+y^2<1"), "'equation':'-lap(u) = x'", CLOSED));
        problems.put(
                "holes and jumps",
                n -> String.join(
                        ",", shaped(n, "hypot(x-0.4,y)>0.2"), ISLANDS, sides("'edge':'u = 1','default':'dn(u) = 0'")));
        problems.put(
                "noise", n -> String.join(",", box(2, n), "'equation':'-div(exp(3*random(1))*grad(u)) = 1'", ZERO));
        problems.put(
                "tiny units",
                n -> String.join(",", shaped(n, "x^2+y^2<1"), "'equation':'-div(1e-50*grad(u)) = 1e30'", ZERO));
        problems.put(
                "a ball",
                n -> String.join(
                        ",",
                        grid(
                                axis(-1, 1, 15 + n / 10),
                                axis(-1, 1, 16 + n / 10),
                                axis(-1, 1, 15 + n / 10),
                                "'inside':'x^2+y^2+z^2<0.9'"),
                        POISSON,
                        ZERO));
        return problems.entrySet().stream().map(problem -> Arguments.of(problem.getKey(), problem.getValue()));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("problems")
    void aggregationAgreesWithEliminationInIterationsThatStayFlat(String name, IntFunction<String> problem) {
        Solved coarse = solve(problem.apply(130));
        Solved fine = solve(problem.apply(401));
        assertThat(fine.summary.why()).contains("aggregated");
        assertThat(fine.iterations()).isLessThanOrEqualTo(Math.min(22, coarse.iterations() + 6));
        Solved direct = solve(problem.apply(130), solver("'method':'lu'"));
        assertThat(distance(coarse.u(), direct.u()))
                .isLessThan(1e-7 * Math.abs(direct.field().max()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-u_xx - 100*u_yy = 1", "-div(if(hypot(x,y)<0.3,1e9,1)*grad(u)) = 1"})
    void anisotropyAndExtremeContrastAreLeftToTheRobustLevels(String equation) {
        assertThat(solve(shaped(201, "x^2+y^2<1"), "'equation':'" + equation + "'", ZERO)
                        .summary
                        .why())
                .contains("semicoarsening");
    }

    @ParameterizedTest
    @CsvSource({"2,65,257", "3,17,41"})
    void algebraicMultigridTakesAsManyIterationsOnAFinerGrid(int dimensions, int coarse, int fine) {
        IntToLongFunction iterations =
                n -> solve(box(dimensions, n), POISSON, ZERO, solver("'method':'cg','preconditioner':'amg'"))
                        .iterations();
        assertThat(iterations.applyAsLong(fine)).isLessThanOrEqualTo(Math.min(12, iterations.applyAsLong(coarse) + 3));
    }

    /** Symmetric or not, definite or not, in one piece or many, and with or without zeros and tiny entries on the diagonal. */
    @Test
    void eliminationSolvesRandomSparseMatrices() {
        SplittableRandom random = new SplittableRandom(5);
        for (int draw = 0; draw < 48; draw++) {
            int n = 2 * random.nextInt(20, 450);
            int kind = draw;
            long seed = random.nextLong();
            SparseMatrix matrix = SparseMatrix.of(n, n, entries -> {
                SplittableRandom values = new SplittableRandom(seed);
                for (int i = 0; i < n; i++) {
                    entries.accept(
                            i,
                            i,
                            kind % 4 == 0
                                    ? 30
                                    : kind % 4 == 1 || i % 8 > 0
                                            ? values.nextDouble(-3, 3)
                                            : kind % 4 == 2 ? 0 : 1e-12);
                    for (int link = 0; link < 2; link++) {
                        int j = link == 0
                                ? i ^ 1
                                : kind % 3 == 0 ? values.nextInt(n) : Math.min(n - 1, i / 50 * 50 + values.nextInt(50));
                        double a = values.nextDouble(0.2, 1);
                        if (j != i) {
                            entries.accept(i, j, a);
                            entries.accept(j, i, kind % 8 < 4 ? a : -2 * a);
                        }
                    }
                }
            });
            double[] x = random.doubles(n).toArray();
            double[] b = new double[n];
            matrix.apply(x, b);
            SparseLu.of(matrix, Long.MAX_VALUE).apply(b, x);
            assertThat(matrix.residualNorm(b, x)).as("draw %d", draw).isLessThan(1e-7 * Vectors.norm(b));
        }
    }
}
