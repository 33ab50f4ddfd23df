package dev.residuum.core;

import static dev.residuum.Problems.axis;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.grid;
import static dev.residuum.Problems.json;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static dev.residuum.Problems.solver;
import static dev.residuum.Problems.time;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.residuum.Solved;
import dev.residuum.core.plan.Limits;
import dev.residuum.core.plan.Planner;
import dev.residuum.core.plan.Summary;
import dev.residuum.format.ProblemReader;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AccuracyTest {
    private static final String ESTIMATE = "'accuracy':{'estimate':true}";
    private static final String KNOWN = sides("'default':'u=s'") + ",'exact':'s'";

    private static String known(String solution) {
        return "'parameters':{'s':'" + solution + "'}," + KNOWN;
    }

    private static void assertWithinBounds(Solved solved, String dominant) {
        assertThat(solved.field().estimatedError() / solved.error()).isBetween(0.5, 5.0);
        assertThat(solved.field().estimate().dominant()).isEqualTo(dominant);
    }

    @Test
    void aCornerIsJudgedByTheOrderThatItHas() {
        Solved corner = solve(
                grid(axis(-1, 1, 65), axis(-1, 1, 65), "'inside':'x<0||y>0'"),
                "'equation':'lap(u)=0'",
                known("hypot(x,y)^(2/3)*sin(2/3*mod(atan2(y,x)+0.5,2*pi)-1/3)"),
                ESTIMATE);
        assertWithinBounds(corner, "space");
        assertThat(corner.field().estimate().order()).isCloseTo(2.0 / 3, within(0.1));
    }

    @Test
    void integralsAndInflowsHaveEstimatesOnGridsThatDoNotNest() {
        Solved plate = solve(
                grid(axis(0, 1, 40), axis(0, 1, 27)), "'equation':'lap(u)=0'", known("exp(2*x)*sin(2*y)"), ESTIMATE);
        assertWithinBounds(plate, "space");
        double across = (1 - Math.cos(2)) / 2;
        assertThat(plate.field().estimate().integral()
                        / Math.abs(plate.field().integral() - across * Math.expm1(2) / 2))
                .isBetween(0.5, 5.0);
        assertThat(plate.field().estimate().inflow().get("xmax")
                        / Math.abs(plate.field().inflow().get("xmax") - 2 * across * Math.exp(2)))
                .isBetween(0.5, 5.0);
    }

    @Test
    void theErrorOfStepsOrOfALooseSolverIsSeenAndNamed() {
        assertWithinBounds(
                solve(
                        box(2, 33),
                        "'equation':'u_t=lap(u)','initial':'s'",
                        known("sin(pi*x)*sin(pi*y)*exp(-2*pi^2*t)"),
                        time("'end':0.1,'step':0.005,'scheme':'backward-euler'"),
                        ESTIMATE),
                "time");
        assertWithinBounds(
                solve(
                        grid(axis(-10, 30, 201), axis(0, 5, 25)),
                        "'equation':'u_t=lap(u)+6*u*(1-u)','initial':'s'",
                        known("1/(1+exp(x-5*t))^2"),
                        time("'end':1,'step':0.05"),
                        ESTIMATE),
                "time");
        assertWithinBounds(
                solve(
                        box(2, 33),
                        "'equation':'-lap(u)=2*pi^2*s'",
                        known("sin(pi*x)*sin(pi*y)"),
                        solver("'method':'gauss-seidel','tolerance':0.01"),
                        ESTIMATE),
                "solver");
    }

    @Test
    void theCancellingErrorsOfLeapfrogAreJudgedTogether() {
        assertWithinBounds(
                solve(
                        box(2, 65),
                        "'equation':'u_tt=lap(u)','initial':'s'",
                        known("sin(3*pi*x)*sin(pi*y)*cos(sqrt(10)*pi*t)"),
                        time("'end':0.7"),
                        ESTIMATE),
                "space");
    }

    @Test
    void aShockGetsItsMeanErrorAndSaysSo() {
        Solved shock = solve(
                box(1, 100),
                "'equation':'u_t+dx(u^2/2)=0','initial':'x<0.3'",
                sides("'default':{'type':'open'}"),
                time("'end':0.5"),
                ESTIMATE);
        double mean = IntStream.range(0, 100)
                .mapToDouble(i -> Math.abs(shock.u()[i] - (i / 99.0 < 0.55 ? 1 : 0)))
                .average()
                .orElseThrow();
        assertThat(shock.field().estimatedError() / mean).isBetween(0.5, 5.0);
        assertThat(shock.summary.warnings()).anyMatch(warning -> warning.contains("mean error"));
    }

    @Test
    void aGridThatResolvesNothingGetsAWarningInPlaceOfAnEstimate() {
        Solved coarse = solve(box(1, 17), "'equation':'u_xx+2500*u=0'", known("sin(50*x)"), ESTIMATE);
        assertThat(coarse.field().estimatedError()).isNull();
        assertThat(coarse.summary.warnings()).anyMatch(warning -> warning.contains("use more points"));
    }

    @Test
    void eigenvaluesHaveEstimates() {
        Summary modes = solve(
                        box(2, 41),
                        "'equation':'-lap(u)=lambda*u'",
                        sides("'default':'u=0'"),
                        "'modes':{'count':2}",
                        ESTIMATE)
                .summary;
        assertThat(modes.eigenvalueErrors().get(1)
                        / (5 * Math.PI * Math.PI - modes.eigenvalues().get(1)))
                .isBetween(0.5, 5.0);
    }

    @Test
    void aToleranceIsMetInFewLevelsAndWithoutWaste() {
        Solved front = solve(
                "'grid':{'x':{'from':-10,'to':30}}",
                "'equation':'u_t=u_xx+6*u*(1-u)','initial':'s'",
                known("1/(1+exp(x-5*t))^2"),
                time("'end':1"),
                "'accuracy':{'tolerance':3e-4}");
        assertThat(front.error()).isBetween(3e-6, 3e-4);
        assertThat(front.u()).hasSize(front.summary.points().get(0));
        Solved plate =
                solve(box(2, 33), "'equation':'lap(u)=0'", known("exp(3*x)*sin(3*y)"), "'accuracy':{'tolerance':2e-5}");
        assertThat(plate.error() / (plate.field().max() - plate.field().min())).isBetween(2e-6, 2e-5);
        assertThat(plate.times).as("the levels").hasSize(2);
    }

    @Test
    void aTolerancePastTheLimitsFailsWithTheBestResult() {
        Solved limited = new Solved(Planner.plan(
                ProblemReader.read(json(
                        box(2, 17),
                        "'equation':'lap(u)=0'",
                        known("exp(3*x)*sin(3*y)"),
                        "'accuracy':{'tolerance':1e-9}")),
                new Limits(1L << 30, 20_000, 1)));
        assertThat(limited.summary.reason()).isEqualTo("inaccurate");
        assertThat(limited.summary.points().get(0)).isBetween(90, 141);
        assertWithinBounds(limited, "space");
    }

    @Test
    void aLayerThatNoGridSeesGetsNoEstimate() {
        assertThat(solve(
                                grid(axis(0, 1, 101), axis(0, 1, 41)),
                                "'equation':'u_x=0.001*lap(u)'",
                                known("exp((x-1)/0.001)"),
                                ESTIMATE)
                        .field()
                        .estimatedError())
                .isNull();
    }

    @Test
    void aToleranceIsMetByAFieldThatIsZeroAtTheLastTime() {
        Solved string = solve(
                "'grid':{'x':{'from':0,'to':1}}",
                "'equation':'u_tt=u_xx','initial':'s'",
                known("sin(pi*x)*cos(pi*t)"),
                time("'end':0.5"),
                "'accuracy':{'tolerance':1e-2}");
        assertThat(string.error()).isLessThan(1e-6);
        assertThat(string.summary.warnings()).anyMatch(warning -> warning.contains("widest range"));
    }

    /** On so many points the grids of a quarter and an eighth are tried, which must not hide an error that only finer ones show. */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "0; sin(3*x)*exp(y)",
                "0; sin(3*x)*exp(y)+3e-4*sin(64*pi*x)*sin(pi*y)",
                "0.4*(x>0.7); exp(-80*((x-0.2)^2+(y-0.5)^2))+sin(4*x)"
            })
    void aFineGridIsJudgedTrulyFromFarCoarserOnesOrNotFromThem(String speed, String solution) {
        assertWithinBounds(
                solve(
                        box(2, 257),
                        "'equation':'-lap(u)+" + speed + "*u_x=-lap(s)+" + speed + "*dx(s)'",
                        known(solution),
                        speed.equals("0") ? "" : "'discretization':{'convection':'upwind'}",
                        ESTIMATE),
                "space");
    }

    @Test
    void theErrorOfManyStepsIsFoundFromLongerOnes() {
        Solved heat = solve(
                box(2, 65),
                "'equation':'u_t=lap(u)','initial':'s'",
                known("sin(pi*x)*sin(pi*y)*exp(-2*pi^2*t)"),
                time("'end':0.1,'step':0.001,'scheme':'backward-euler'"),
                ESTIMATE);
        assertThat(heat.field().estimatedError() / heat.error()).isCloseTo(1.5, within(0.1));
    }

    @Test
    void theOtherGridsChangeTheirSchemeWhereTheRunDid() {
        Solved quench = solve(
                grid(axis(0, 0.3, 3329)),
                "'equation':'u_t=1e-5*u_xx','exact':'erfc(x/sqrt(24e-4))'",
                sides("'xmin':'u=1','xmax':'u=0'"),
                time("'end':60,'tolerance':1e-8"),
                ESTIMATE);
        assertThat(quench.summary.why()).contains("'rkc'", "'etdrk4'");
        assertWithinBounds(quench, "space");
    }

    @Test
    void aToleranceGoesOnPastAGridThatIsTooCoarseToSolve() {
        assertThat(solve(
                                "'grid':{'x':{'from':-15,'to':20,'periodic':true}},'equation':'u_t+6*u*u_x+u_xxx=0'",
                                "'initial':'2/cosh(x)^2','exact':'2/cosh(x-4)^2','accuracy':{'tolerance':0.03}",
                                time("'end':1"))
                        .error())
                .isLessThan(0.06);
    }

    @Test
    void aBeamsEigenvalueHasAnEstimate() {
        Solved beam = solve(
                grid(axis(0, 1, 201)),
                "'equation':'u_xxxx=lambda*u','modes':{'count':3}",
                sides("'xmin':['u=0','u_x=0'],'xmax':['u_xx=0','u_xxx=0']"),
                ESTIMATE);
        assertThat(beam.summary.eigenvalueErrors().get(0)
                        / Math.abs(beam.summary.eigenvalues().get(0) - Math.pow(1.8751040687, 4)))
                .isBetween(0.5, 5.0);
    }

    /** The spike puts in a unit of heat, which raises the point at 0.4 to 0.4 × 0.6. */
    @Test
    void aToleranceFindsASpikeThatItsFirstGridsMiss() {
        Solved rod = solve(
                "'grid':{'x':{'from':0,'to':1}},'equation':'-u_xx=1e-3+exp(-((x-0.4)/2e-4)^2)/(2e-4*sqrt(pi))','accuracy':{'tolerance':1e-3}",
                sides("'default':'u=0'"));
        assertThat(rod.field().max()).isCloseTo(0.24, within(5e-4));
        assertThat(rod.summary.warnings()).isEmpty();
    }
}
