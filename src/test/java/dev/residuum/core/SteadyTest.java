package dev.residuum.core;

import static dev.residuum.Problems.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.residuum.Solved;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.plan.Summary;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SteadyTest {
    private static final String TIGHT = solver("'tolerance':1e-11");

    @ParameterizedTest
    @ValueSource(strings = {"", "'method':'finite-element'"})
    void everyConditionIsSecondOrderOnAStretchedGrid(String method) {
        assertThat(
                        order(
                                16,
                                n -> solve(
                                        grid(stretched(n, 1.5), axis(0, 1, n)),
                                        diffusion(
                                                "'diffusivity':'1+x','reaction':2,'source':'(3*x+4)*exp(x)*sin(2*y)'"),
                                        "'exact':'exp(x)*sin(2*y)'",
                                        discretized(method),
                                        TIGHT,
                                        sides(
                                                "'xmin':" + held("sin(2*y)")
                                                        + ",'xmax':{'type':'neumann','derivative':'e*sin(2*y)'},'ymin':{'type':'flux','inflow':'-2*(1+x)*exp(x)'},"
                                                        + "'ymax':{'type':'robin','transfer':3,'ambient':'exp(x)*(sin(2)+2*(1+x)*cos(2)/3)'}"))))
                .isBetween(1.85, 2.3);
    }

    @Test
    void threeDimensionsWithAPeriodicAxisAndAnisotropyAreSecondOrder() {
        assertThat(order(
                        8,
                        n -> solve(
                                grid(axis(0, 1, n), ring(n - 1), axis(0, 1, n)),
                                diffusion(
                                        "'diffusivity':{'x':2,'y':1,'z':3},'source':'(4*pi^2+1)*exp(x)*sin(2*pi*y)*cos(z)'"),
                                exactly("exp(x)*sin(2*pi*y)*cos(z)"))))
                .isBetween(1.85, 2.2);
    }

    @ParameterizedTest
    @CsvSource({"cylindrical,4", "spherical,6"})
    void radialCoordinatesAreSecondOrderDownToTheCentre(String coordinates, int factor) {
        assertThat(order(
                        16,
                        n -> solve(
                                grid(axis(0, 1, n), "'coordinates':'" + coordinates + "'"),
                                diffusion("'source':'(" + factor + "-4*r^2)*exp(-r^2)'"),
                                exactly("exp(-r^2)"))))
                .isBetween(1.85, 2.2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "'method':'finite-element'"})
    void aCurvedDirichletEdgeIsSecondOrder(String method) {
        assertThat(order(
                        48,
                        n -> solve(
                                shaped(n, "x^2+y^2<1"),
                                diffusion("'source':'3*exp(x)*cos(2*y)'"),
                                exactly("exp(x)*cos(2*y)"),
                                discretized(method),
                                TIGHT)))
                .isBetween(1.7, 2.4);
    }

    @Test
    void aRobinEdgeIsScaledToTheCircleAndNotTheStaircase() {
        IntFunction<Solved> disc = n -> solve(
                shaped(n, "x^2+y^2<1"),
                diffusion("'source':4"),
                sides("'edge':{'type':'robin','transfer':1}"),
                "'exact':'3-x^2-y^2'");
        assertThat(disc.apply(129).error()).isLessThan(0.03);
        assertThat(disc.apply(129).field().inflow().get("edge")).isCloseTo(-4 * Math.PI, withinPercentage(0.5));
        assertThat(disc.apply(257).error()).isLessThan(disc.apply(65).error() / 2.5);
    }

    @Test
    void aJumpOnANodeIsExactAndATableIsAveragedHarmonically() {
        String ends = sides("'xmin':" + held("0") + ",'xmax':" + held("1"));
        assertThat(solve(box(1, 11), diffusion("'diffusivity':'if(x<0.5,4,1)'"), ends)
                        .u()[5])
                .isCloseTo(0.2, within(1e-12));
        assertThat(solve(box(1, 4), diffusion("'diffusivity':[4,4,1,1]"), ends)
                        .field()
                        .inflow()
                        .get("xmax"))
                .isCloseTo(1.6, within(1e-12));
    }

    @Test
    void whatFlowsThroughTheSidesBalancesTheSource() {
        Summary.FieldSummary u = solve(
                        shaped(61, "hypot(x-0.2,y)>0.4"),
                        diffusion("'diffusivity':'2+x','reaction':1,'source':'3+y','velocity':[0,0]"),
                        TIGHT,
                        sides("'xmin':{'type':'flux','inflow':2},'ymax':{'type':'robin','transfer':5},'edge':"
                                + held("1") + ",'default':" + held("x")))
                .field();
        assertThat(u.inflow().get("xmin")).isCloseTo(4.4, within(1e-9));
        assertThat(u.inflow().values().stream().mapToDouble(flow -> flow).sum())
                .isCloseTo(-u.production(), within(1e-7));
    }

    @Test
    void onlyTheFloatingPieceOfADomainGetsZeroMean() {
        Solved pieces = solve(
                grid(axis(0, 1, 101), "'inside':'x<0.405 || x>0.595'"),
                diffusion("'source':'if(x<0.5,0,cos(pi*(x-0.595)/0.405))'"),
                sides("'xmin':" + held("7") + ",'default':{'type':'neumann'}"));
        assertThat(pieces.u()[30]).isCloseTo(7, within(1e-9));
        assertThat(pieces.u()[50]).isNaN();
        assertThat(pieces.u()[100]).isCloseTo(-Math.pow(0.405 / Math.PI, 2), withinPercentage(0.5));
        assertThat(pieces.summary.warnings()).singleElement().asString().contains("zero mean");
    }

    @Test
    void anImbalanceIsRemovedOnlyIfSamplingExplainsIt() {
        solve(box(2, 30), diffusion("'source':'(x<0.3)-0.3'"), CLOSED);
        solve(shaped(64, "x^2+y^2<1"), diffusion("'source':4"), sides("'edge':{'type':'neumann','derivative':-2}"));
        Summary failed =
                run(box(2, 65), diffusion("'source':1"), sides("'default':{'type':'flux','inflow':-0.249}")).summary;
        assertThat(failed.reason()).isEqualTo("incompatible");
        assertThat(failed.message()).contains("source totals 1 ", "inflow totals -0.996");
    }

    @Test
    void aFloatingProblemWithConvectionWeighsItsBalanceByTheFlow() {
        String sides = sides("'xmin':{'type':'neumann','derivative':-1},'xmax':{'type':'neumann','derivative':1}");
        assertThat(solve(box(1, 41), diffusion("'velocity':[2],'source':2"), sides, "'exact':'x-0.5'")
                        .error())
                .isLessThan(1e-9);
        assertThat(run(box(1, 41), diffusion("'velocity':[2]"), sides).summary.reason())
                .isEqualTo("incompatible");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-300", "'-300*(1+x*y/10)'"})
    void anIndefiniteHelmholtzProblemSolves(String reaction) {
        assertThat(solve(
                                box(2, 129),
                                "'parameters':{'c':" + reaction + "}",
                                diffusion("'reaction':'c','source':'(5+c)*sin(2*x+y)'"),
                                exactly("sin(2*x+y)"))
                        .error())
                .isLessThan(1e-4);
    }

    @Test
    void aBadCoefficientIsReportedWithItsFormulaAndPoint() {
        assertThat(refusal(box(2, 11), diffusion("'diffusivity':'0.5-x*y'"), ZERO))
                .containsPattern("/equation/diffusivity: '0.5-x\\*y' is -0.\\d+ at x = .*, y = .*zero or more");
        assertThat(refusal(box(1, 11), diffusion("'source':'1/(x-0.5)'"), ZERO))
                .contains("/equation/source: '1/(x-0.5)' is Infinity at x = 0.5");
        Summary late = run(box(2, 601), diffusion("'source':'sqrt(abs(x-0.505)-1e-4)'"), ZERO).summary;
        assertThat(late.reason()).isEqualTo("non-finite");
        assertThat(late.message()).contains("is NaN at x = 0.505");
    }

    @Test
    void aPoleWhereNoEquationNeedsItDoesNoHarm() {
        assertThat(solve(box(1, 201), diffusion("'source':'0.25/x^1.5*x'"), ZERO)
                        .field()
                        .max())
                .isPositive();
        assertThat(solve(shaped(41, "x^2+y^2<1"), diffusion("'source':'sqrt(1-x^2-y^2)'"), ZERO)
                        .field()
                        .max())
                .isPositive();
    }

    @Test
    void aToleranceBelowRoundingEndsAsRoundOff() {
        for (String method : List.of("auto", "multigrid", "cg", "sor", "gmres")) {
            assertThat(run(
                                    box(2, 33),
                                    diffusion("'source':1"),
                                    ZERO,
                                    solver("'tolerance':1e-17,'method':'" + method + "'"))
                            .summary
                            .reason())
                    .as(method)
                    .isEqualTo("round-off");
        }
    }

    @Test
    void aFailedJobKeepsItsLastIterate() {
        Solved failed = run(box(2, 33), diffusion("'source':1"), ZERO, solver("'method':'jacobi','omega':1.9"));
        assertThat(failed.summary.reason()).isEqualTo("diverged");
        assertThat(Vectors.maxAbs(failed.u())).isFinite().isPositive();
    }
}
