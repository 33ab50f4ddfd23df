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
import static dev.residuum.Problems.json;
import static dev.residuum.Problems.order;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static dev.residuum.Problems.solver;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.residuum.Solved;
import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.FieldSystem;
import dev.residuum.core.plan.Summary;
import dev.residuum.format.ProblemReader;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Convection, and finite elements. */
class TransportTest {
    private static final String ENDS = sides("'xmin':" + held("0") + ",'xmax':" + held("1"));
    private static final String ELEMENTS = "'method':'finite-element',";

    private static double[] layer(String diffusivity, String options) {
        return solve(
                        box(1, 21),
                        diffusion("'velocity':[1],'source':2,'diffusivity':" + diffusivity),
                        ENDS,
                        discretized(options))
                .u();
    }

    @Test
    void linearElementsEqualCenteredDifferencesInOneDimension() {
        assertThat(layer("0.01", ELEMENTS + "'convection':'centered'"))
                .containsExactly(layer("0.01", "'convection':'centered'"), within(1e-12));
    }

    @Test
    void upwindEqualsCenteredPlusHalfACellOfDiffusion() {
        assertThat(layer("0.01", "'convection':'upwind'"))
                .containsExactly(layer("0.035", "'convection':'centered'"), within(1e-12));
    }

    @Test
    void theGroupMethodWeighsNodalValuesOneFourOne() {
        Discretization discretization = new Discretization(ProblemReader.read(json(
                box(1, 5),
                diffusion("'diffusivity':0,'source':'u^3'"),
                CLOSED,
                discretized(ELEMENTS + "'group':true"))));
        double[] residual = new double[5];
        FieldSystem.steady(discretization, 0).residual(new double[] {0, 1, 2, 3, 5}, residual);
        assertThat(residual[2]).isCloseTo(0.25 * (1 + 4 * 8 + 27) / 6, within(1e-13));
    }

    @Test
    void theGroupMethodDifferencesBurgersFluxWhole() {
        Discretization discretization = new Discretization(ProblemReader.read(json(
                box(1, 5),
                diffusion("'diffusivity':0,'velocity':['u']"),
                CLOSED,
                discretized(ELEMENTS + "'group':true,'convection':'centered'"))));
        double[] residual = new double[5];
        FieldSystem.steady(discretization, 0).residual(new double[] {0, 1, 7, 3, 5}, residual);
        assertThat(residual[2]).isCloseTo(-(9 - 1) / 4.0, within(1e-13));
    }

    @ParameterizedTest
    @ValueSource(strings = {"'convection':'exponential'", ELEMENTS + "'convection':'supg'"})
    void fittedSchemesAreNodallyExactInOneDimension(String options) {
        assertThat(solve(
                                box(1, 11),
                                diffusion("'velocity':[1],'diffusivity':0.02,'source':2"),
                                ENDS,
                                discretized(options),
                                "'exact':'2*x-(exp(50*x)-1)/(exp(50)-1)'")
                        .error())
                .isLessThan(1e-12);
    }

    @Test
    void supgWeighsTheSourceTooAndSoStaysExactForALinearOne() {
        String sides = sides("'xmin':" + held("0") + ",'xmax':{'type':'open'}");
        assertThat(solve(
                                box(1, 11),
                                diffusion("'velocity':[1],'diffusivity':0,'source':'2*x'"),
                                sides,
                                discretized(ELEMENTS + "'convection':'supg'"),
                                "'exact':'x^2'")
                        .u()[9])
                .isCloseTo(0.81, within(1e-12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "'method':'finite-element'"})
    void theDefaultIsSecondOrderWhenResolvedAndNeverOscillates(String options) {
        assertThat(order(
                        16,
                        n -> solve(
                                box(2, n),
                                diffusion("'velocity':['1+y','-x'],'source':'(2+2*y-x)*cos(2*x+y)+5*sin(2*x+y)'"),
                                exactly("sin(2*x+y)"),
                                discretized(options))))
                .isBetween(1.85, 2.2);
        for (String diffusivity : List.of("1e-3", "0")) {
            Summary.FieldSummary front = solve(
                            box(2, 31),
                            diffusion("'velocity':[1,0.6],'diffusivity':" + diffusivity),
                            sides("'xmin':" + held("y>0.2") + ",'ymin':" + held("0") + ",'default':{'type':'open'}"),
                            discretized(options))
                    .field();
            assertThat(new double[] {front.min(), front.max()}).containsExactly(new double[] {0, 1}, within(1e-7));
        }
    }

    @Test
    void centeredWarnsWithThePecletNumber() {
        assertThat(solve(
                                box(1, 21),
                                diffusion("'velocity':[1],'diffusivity':0.01"),
                                ENDS,
                                discretized("'convection':'centered'"))
                        .summary
                        .warnings())
                .singleElement()
                .asString()
                .contains("Péclet number reaches 5,");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "1e-3", "1e-6"})
    void autoStaysFastInRecirculatingFlow(String diffusivity) {
        Solved cavity = solve(
                grid(axis(-1, 1, 161), axis(-1, 1, 161)),
                diffusion("'velocity':['2*y*(1-x^2)','-2*x*(1-y^2)'],'diffusivity':" + diffusivity),
                sides("'xmax':" + held("1") + ",'default':" + held("0")));
        assertThat(cavity.iterations()).isLessThanOrEqualTo(20);
        assertThat(cavity.u()[161 * 80 + 80]).isCloseTo(0.25, within(1e-3));
    }

    @Test
    void whatTheFlowCarriesInItCarriesOut() {
        Map<String, Double> inflow = solve(
                        box(2, 21),
                        diffusion("'velocity':[2,0],'diffusivity':0.01"),
                        sides("'xmin':" + held("y") + ",'default':{'type':'open'}"))
                .field()
                .inflow();
        assertThat(inflow.get("xmin")).isCloseTo(1, within(1e-6));
        assertThat(inflow.get("xmax")).isCloseTo(-1, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({"1,16", "2,8", "3,6"})
    void quadraticElementsAreAtLeastThirdOrder(int dimensions, int intervals) {
        String u = "exp(" + List.of("x", "x+y", "x+y-z").get(dimensions - 1) + ")";
        assertThat(order(
                        intervals,
                        n -> solve(
                                box(dimensions, n),
                                diffusion("'source':'-" + dimensions + "*" + u + "'"),
                                exactly(u),
                                discretized(ELEMENTS + "'degree':2"),
                                solver("'tolerance':1e-13"))))
                .isGreaterThan(3.3);
    }

    @Test
    void capturingShrinksSupgsOvershoot() {
        Function<String, Summary.FieldSummary> skew = more -> solve(
                        box(2, 21),
                        diffusion("'velocity':[0.866,0.5],'diffusivity':1e-6"),
                        sides("'xmin':" + held("y>0.21") + ",'ymin':" + held("0") + ",'default':{'type':'open'}"),
                        discretized(ELEMENTS + "'convection':'supg'" + more))
                .field();
        assertThat(skew.apply(",'discontinuityCapturing':true").max() - 1)
                .isLessThan((skew.apply("").max() - 1) / 2);
    }

    @Test
    void whatIsNotOfferedIsRefusedByName() {
        assertThat(refusal(box(1, 10), diffusion(""), ZERO, discretized("'convection':'supg'")))
                .contains("/discretization/convection", "finite-element");
        assertThat(refusal(box(1, 10), diffusion(""), ZERO, discretized(ELEMENTS + "'degree':2")))
                .contains("/discretization/degree", "odd number");
    }
}
