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
import static dev.residuum.Problems.json;
import static dev.residuum.Problems.order;
import static dev.residuum.Problems.ring;
import static dev.residuum.Problems.run;
import static dev.residuum.Problems.shaped;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static dev.residuum.Problems.solver;
import static dev.residuum.Problems.stretched;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.residuum.Solved;
import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.FieldSystem;
import dev.residuum.core.formula.RandomFormulas;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.plan.Summary;
import dev.residuum.format.ProblemReader;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NonlinearTest {
    private static final List<String> DISCRETIZATIONS = List.of(
            "'convection':'centered'",
            "'convection':'exponential'",
            "'convection':'upwind'",
            "'method':'finite-element','convection':'centered'",
            "'method':'finite-element','convection':'supg'",
            "'method':'finite-element','convection':'centered','group':true",
            "'method':'finite-element','degree':2,'convection':'centered'");

    private static String bratu(int dimensions, int points, double lambda) {
        return String.join(
                ",",
                "'parameters':{'lambda':" + lambda + "}",
                box(dimensions, points),
                diffusion("'source':'lambda*exp(u)'"),
                ZERO);
    }

    @Property(tries = 60, seed = "6")
    void theJacobianMatchesDifferencesOnRandomFormulas(@ForAll long seed, @ForAll boolean masked) {
        Random random = new Random(seed);
        Supplier<String> any =
                () -> RandomFormulas.of(random, 2, List.of("x", "y", "a", "b", "a", "b", "a_x", "b_y", "a_y"));
        Supplier<String> field = () -> "{'diffusivity':'2+sin(" + any.get() + ")','velocity':['3+sin(" + any.get()
                + ")','-2+sin(" + any.get() + ")'],'reaction':'" + any.get() + "','source':'" + any.get() + "',"
                + sides("'ymin':" + held(random.nextBoolean() ? "x" : "sin(a+b)/2")
                        + ",'ymax':{'type':'flux','inflow':'" + any.get() + "'},'default':"
                        + (random.nextBoolean()
                                ? held("y")
                                : "{'type':'robin','transfer':'2+sin(a)','ambient':'" + any.get() + "'}"))
                + "}";
        String grid = masked
                ? grid(axis(0, 1, 7), stretched(7, 1.2), "'inside':'hypot(x-0.5,y-0.5)>0.21'")
                : grid(ring(6), stretched(5, 1.2));
        Discretization discretization = new Discretization(ProblemReader.read(json(
                grid,
                equation("system", "'fields':{'a':" + field.get() + ",'b':" + field.get() + "}"),
                discretized(DISCRETIZATIONS.get(random.nextInt(DISCRETIZATIONS.size() - (masked ? 1 : 0)))))));
        FieldSystem system = FieldSystem.steady(discretization, 0);
        double[] u = random.doubles(discretization.size(), 0, 0.1).toArray();
        double[] direction = random.doubles(discretization.size(), -1, 1).toArray();
        Vectors.clear(direction, discretization.fixed());
        double[] product = new double[u.length];
        system.jacobian(u).apply(direction, product);
        double[][] residuals = new double[2][u.length];
        for (int side = 0; side < 2; side++) {
            double[] moved = u.clone();
            Vectors.add(moved, side == 0 ? -1e-7 : 1e-7, direction);
            system.residual(moved, residuals[side]);
        }
        Vectors.combine(residuals[0], 0.5e7, residuals[0], -0.5e7, residuals[1]);
        assertThat(distance(product, residuals[0])).isLessThan(1e-6 * Vectors.maxAbs(product));
    }

    @Test
    void newtonConvergesQuadratically() {
        List<Double> residuals =
                solve(bratu(2, 33, 6), solver("'nonlinear':{'method':'newton','tolerance':1e-12}")).outerResiduals;
        assertThat(residuals).hasSizeBetween(4, 6);
        for (int k = 1; k < residuals.size(); k++) {
            assertThat(residuals.get(k)).isLessThan(Math.max(1e-12, 3 * Math.pow(residuals.get(k - 1), 2)));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'method':'newton','relaxation':0.5",
                "'method':'picard'",
                "'method':'pseudo-transient'",
                "'method':'fas'",
                "'method':'nonlinear-sor'"
            })
    void everyMethodFindsNewtonsSolution(String method) {
        for (String problem : List.of(
                bratu(2, 36, 5),
                String.join(
                        ",",
                        shaped(31, "x^2+y^2<1"),
                        diffusion("'diffusivity':'1+u^2','source':3"),
                        sides("'edge':" + held("x"))))) {
            assertThat(distance(
                            solve(problem, solver("'nonlinear':{'tolerance':1e-10," + method + "}"))
                                    .u(),
                            solve(problem).u()))
                    .isLessThan(1e-6);
        }
    }

    @Test
    void fasCyclesDoNotGrowWithTheGrid() {
        IntStream.of(33, 129)
                .forEach(points -> assertThat(solve(bratu(2, points, 6), solver("'nonlinear':{'method':'fas'}"))
                                .summary
                                .nonlinearIterations())
                        .isLessThanOrEqualTo(9));
    }

    @Test
    void continuationSolvesWhatPlainNewtonDoesNot() {
        String problem = String.join(
                ",",
                "'parameters':{'q':2}",
                box(1, 201),
                diffusion("'diffusivity':'abs(u_x)^q','source':1"),
                ZERO,
                "'exact':'0.75*(0.5^(4/3)-abs(x-0.5)^(4/3))'");
        assertThat(run(problem, solver("'nonlinear':{'method':'newton'}"))
                        .summary
                        .reason())
                .isNotIn("converged", "round-off");
        assertThat(solve(problem, solver("'nonlinear':{'continuation':{'parameter':'q','from':0}}"))
                        .error())
                .isLessThan(1e-4);
        Solved rescued = solve(problem);
        assertThat(rescued.error()).isLessThan(1e-4);
        assertThat(rescued.summary.why()).contains("was tried");
    }

    @Test
    void pastTheFoldTheJobFailsAndContinuationSaysHowFarItGot() {
        Summary failed = run(bratu(1, 101, 3.6)).summary;
        assertThat(failed.message()).startsWith("No solution was found");
        assertThat(failed.nonlinearIterations()).isLessThan(300);
        assertThat(run(bratu(1, 101, 3.6), solver("'nonlinear':{'continuation':{'parameter':'lambda','from':0}}"))
                        .summary
                        .message())
                .contains("as far as lambda = 3.51");
    }

    @Test
    void aRunawayIsNeverTakenForRoundOff() {
        assertThat(run(box(2, 17), diffusion("'diffusivity':'1+atan(u)^2','source':1"), CLOSED)
                        .summary
                        .reason())
                .isNotIn("converged", "round-off");
    }

    @Test
    void aDiffusivityThatEndsNegativeFails() {
        assertThat(run(box(1, 21), diffusion("'diffusivity':'-1-u^2','source':1"), ZERO)
                        .summary
                        .message())
                .contains("/equation/diffusivity", "zero or more");
    }

    @Test
    void aDirichletValueMayNameAnotherField() {
        Solved tied = solve(
                box(1, 11),
                equation(
                        "system",
                        "'fields':{'a':{" + sides("'xmin':" + held("1") + ",'xmax':{'type':'flux','inflow':2}")
                                + "},'b':{" + sides("'default':" + held("a^2")) + "}}"));
        assertThat(tied.values("b")[5]).isCloseTo(5, within(1e-7));
    }

    @Test
    void aSourceThatNamesTheGradientIsSecondOrderNextToAnEdge() {
        assertThat(order(
                        40,
                        n -> solve(
                                shaped(n, "x^2+y^2<1"),
                                diffusion("'source':'u_x^2+u_y^2-exp(2*x)'"),
                                exactly("exp(x)*cos(y)"),
                                solver("'nonlinear':{'tolerance':1e-11}"))))
                .isGreaterThan(1.7);
    }
}
