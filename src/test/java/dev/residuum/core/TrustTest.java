package dev.residuum.core;

import static dev.residuum.Problems.CLOSED;
import static dev.residuum.Problems.ZERO;
import static dev.residuum.Problems.axis;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.diffusion;
import static dev.residuum.Problems.discretized;
import static dev.residuum.Problems.equation;
import static dev.residuum.Problems.exactly;
import static dev.residuum.Problems.grid;
import static dev.residuum.Problems.held;
import static dev.residuum.Problems.order;
import static dev.residuum.Problems.plan;
import static dev.residuum.Problems.ring;
import static dev.residuum.Problems.run;
import static dev.residuum.Problems.shaped;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static dev.residuum.Problems.solver;
import static dev.residuum.Problems.time;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.residuum.Solved;
import dev.residuum.core.plan.Summary;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Problems whose answers are easily wrong in silence. Each is right, or says that it is not. */
class TrustTest {
    private static final String WALLS = sides("'default':{'type':'wall'}");

    private static String between(String left, String right) {
        return sides("'xmin':" + held(left) + ",'xmax':" + held(right) + ",'default':{'type':'neumann'}");
    }

    private static String warnings(String... members) {
        return String.join(" ", solve(members).summary.warnings());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "exp(3*u);log(exp(3)*(1-x)+x)/3",
                "exp(20*u);log(exp(20)*(1-x)+x)/20",
                "u^2.5;(1-x)^(1/3.5)",
                "abs(u)^6;(1-x)^(1/7)",
                "if(u>0.5,9,1);min(5*(1-x),0.5+(5*(1-x)-0.5)/9)"
            })
    void aDiffusivityOfUIsExactAtTheNodes(String k, String exact) {
        Solved solved = solve(
                box(1, 101), diffusion("'diffusivity':'" + k + "'"), between("1", "0"), "'exact':'" + exact + "'");
        assertThat(solved.error()).isLessThan(1e-6);
        assertThat(solved.summary.warnings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "cg", "sor", "multigrid", "gmres"})
    void largeRowsHideNothing(String method) {
        Solved robin = solve(
                box(2, 17),
                diffusion(""),
                sides(
                        "'xmin':{'type':'robin','transfer':1e9,'ambient':1},'xmax':{'type':'robin','transfer':1e9},'default':{'type':'neumann'}"),
                "'exact':'1-x'",
                solver("'method':'" + method + "'"));
        assertThat(robin.error()).isLessThan(1e-5);
        assertThat(robin.field().inflow().get("xmin")).isCloseTo(1, within(1e-3));
        assertThat(solve(
                                box(2, 17),
                                diffusion("'reaction':'1e12*(x==0.5)','source':'1e12*(x==0.5)'"),
                                between("0", "0"),
                                "'exact':'1-abs(2*x-1)'",
                                solver("'method':'" + method + "'"))
                        .error())
                .isLessThan(1e-5);
    }

    @Test
    void anOffsetHidesNothing() {
        assertThat(solve(
                                shaped(65, "x^2+y^2<1"),
                                diffusion("'source':0.1"),
                                exactly("1e7+(1-x^2-y^2)/40"),
                                "'initial':1e7")
                        .error())
                .isLessThan(1e-5);
        assertThat(solve(box(1, 1001), diffusion("'source':'exp(u-3000)'"), between("3000", "3000"), "'initial':3000")
                        .field()
                        .max())
                .isCloseTo(3000.140539, within(1e-6));
    }

    @Test
    void whatHasNoSteadyStateFails() {
        for (String source : List.of("exp(-u)", "1+1/(1+u^2)")) {
            assertThat(run(box(1, 17), diffusion("'source':'" + source + "'"), CLOSED)
                            .summary
                            .reason())
                    .isNotIn("converged", "round-off");
        }
    }

    @Test
    void aSingularOperatorIsNamed() {
        assertThat(warnings(box(1, 65), diffusion("'reaction':'-pi^2','source':1"), ZERO))
                .contains("resonance");
        assertThat(warnings(box(1, 33), diffusion("'velocity':[1],'diffusivity':0.2"), WALLS, "'initial':1"))
                .contains("singular");
        assertThat(warnings(box(1, 65), diffusion("'reaction':-20,'source':1"), ZERO))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"tr-bdf2", "backward-euler", "crank-nicolson", "ftcs", "adi", "lod", "strang", "taylor-galerkin"
            })
    void everySchemeKeepsLatentHeatPulsesAndWalls(String scheme) {
        String march = "'scheme':'" + scheme + "','end':";
        for (String latent : List.of("if(abs(u-3)<0.05,70,0)", "7*exp(-((u-3)/0.01)^2)/(0.01*sqrt(pi))")) {
            assertThat(solve(
                                    box(1, 3),
                                    diffusion("'diffusivity':0.01,'source':1,'capacity':'1+" + latent + "'"),
                                    CLOSED,
                                    time(march + "20,'step':4"))
                            .field()
                            .max())
                    .isCloseTo(13, within(1e-5));
        }
        for (String pulse : List.of(
                "exp(-((t-37.1)/1e-3)^2)/(1e-3*sqrt(pi))", "1e3*(t>61.3&&t<61.301)", "1e3*max(0,1-1e3*abs(t-12.7))")) {
            assertThat(solve(
                                    box(1, 3),
                                    diffusion("'diffusivity':1e-3,'source':'" + pulse + "'"),
                                    CLOSED,
                                    time(march + "100,'tolerance':1e-3"))
                            .field()
                            .max())
                    .isCloseTo(1, within(0.01));
        }
        assertThat(solve(
                                box(2, 9),
                                diffusion("'velocity':[1,-0.5],'diffusivity':0.2"),
                                WALLS,
                                "'initial':'2*x'",
                                time(march + "0.5,'step':0.005"))
                        .field()
                        .integral())
                .isCloseTo(1, within(1e-7));
    }

    @Test
    void anyNumberOfSwitchesIsLandedOn() {
        String source = IntStream.range(0, 300)
                .mapToObj(k -> "(abs(t-" + (k + 0.3) + ")<5e-4)")
                .collect(Collectors.collectingAndThen(
                        Collectors.toList(),
                        all -> IntStream.range(0, 6)
                                .mapToObj(part -> "(" + String.join("+", all.subList(50 * part, 50 * part + 50)) + ")")
                                .collect(Collectors.joining("+"))));
        Solved heated = solve(box(1, 3), diffusion("'source':'" + source + "'"), CLOSED, time("'end':300"));
        assertThat(heated.field().max()).isCloseTo(0.3, within(1e-6));
        assertThat(heated.summary.warnings()).isEmpty();
    }

    @Test
    void aWaveFeelsAKickAndFollowsAStiffSource() {
        assertThat(solve(
                                grid(ring(8)),
                                equation("wave", "'speed':0.01,'source':'1e3*(t>37&&t<37.001)'"),
                                time("'end':100"))
                        .field()
                        .max())
                .isCloseTo(63, within(0.01));
        assertThat(solve(
                                grid(ring(8)),
                                equation("wave", "'speed':0.01,'source':'-1600*u'"),
                                "'initial':1,'exact':'cos(40*t)'",
                                time("'end':10"))
                        .error())
                .isLessThan(0.02);
    }

    @Test
    void aStepThatNewtonCannotTakeIsTakenInParts() {
        Solved melted = solve(
                box(1, 201),
                diffusion("'diffusivity':'u>1||u<0'"),
                sides("'xmin':" + held("2") + ",'xmax':{'type':'neumann'}"),
                time("'end':0.25,'step':0.05"));
        assertThat(melted.u()[60]).isCloseTo(1.4695, within(0.01));
        assertThat(melted.summary.why()).contains("taken in parts");
        assertThat(run(box(1, 3), diffusion("'source':'u^2'"), CLOSED, "'initial':1", time("'end':2,'step':0.5"))
                        .summary
                        .message())
                .contains("shorter time.step");
    }

    @Test
    void wallsHoldOnACurvedEdgeAndInAConservationLaw() {
        String disc = String.join(
                ",", shaped(33, "x^2+y^2<1"), diffusion("'velocity':[1,0.3],'diffusivity':0.5"), WALLS, "'initial':1");
        assertThat(solve(disc, time("'end':20")).field().integral())
                .isCloseTo(solve(disc, time("'end':1e-9")).field().integral(), within(1e-6));
        Summary.FieldSummary jam = solve(
                        box(1, 51),
                        equation("conservation-law", "'flux':['u*(1-u)']"),
                        WALLS,
                        "'initial':0.5",
                        time("'end':4"))
                .field();
        assertThat(new double[] {jam.min(), jam.integral(), jam.max()})
                .containsExactly(new double[] {0, 0.5, 1}, within(1e-9));
    }

    @Test
    void aSlopeInAConditionIsSecondOrder() {
        assertThat(order(
                        20,
                        n -> solve(
                                box(1, n),
                                diffusion("'source':'-exp(x)'"),
                                sides("'xmin':" + held("1") + ",'xmax':{'type':'flux','inflow':'2*e-u_x'}"),
                                "'exact':'exp(x)'")))
                .isGreaterThan(1.9);
    }

    @ParameterizedTest
    @ValueSource(strings = {"adi", "lod"})
    void splitSchemesKeepMovingDataOnAnEdgeAndAStiffSide(String scheme) {
        String rest =
                diffusion("'source':1") + ",'exact':'t'," + time("'end':0.5,'step':0.05,'scheme':'" + scheme + "'");
        assertThat(solve(shaped(21, "x^2+y^2<1"), sides("'edge':" + held("t")), rest)
                        .error())
                .isLessThan(1e-10);
        assertThat(solve(box(2, 17), sides("'default':{'type':'robin','transfer':1e4,'ambient':'t'}"), rest)
                        .error())
                .isLessThan(1e-10);
    }

    @Test
    void quadraticElementsAreExactForAParabolaAboutTheCentre() {
        String sphere = grid(axis(0, 1, 9), "'coordinates':'spherical'");
        assertThat(solve(
                                sphere,
                                diffusion("'velocity':['-20*x'],'source':'-40*x^2-6'"),
                                exactly("x^2"),
                                discretized("'method':'finite-element','degree':2,'convection':'supg'"))
                        .error())
                .isLessThan(1e-9);
        assertThat(solve(
                                sphere,
                                diffusion(""),
                                exactly("x^2+6*t"),
                                "'initial':'x^2'",
                                discretized("'method':'finite-element','degree':2"),
                                time("'end':0.01,'scheme':'ftcs'"))
                        .error())
                .isLessThan(1e-9);
    }

    @Test
    void aSystemsStabilityLimitDoesNotDependOnUnits() {
        DoubleUnaryOperator limit = unit -> plan(
                        box(1, 17),
                        equation(
                                "system",
                                "'fields':{'a':{'source':'-90*b/" + unit + "'},'b':{'source':'" + unit + "*a'}}"),
                        ZERO,
                        time("'end':1,'scheme':'ftcs'"))
                .step();
        assertThat(limit.applyAsDouble(1e9)).isCloseTo(limit.applyAsDouble(1), withinPercentage(1e-6));
    }

    @Test
    void musclOpensTheFanOfANonConvexFlux() {
        double[] u = solve(
                        grid(axis(-1, 3, 801)),
                        equation("conservation-law", "'flux':['u^3']"),
                        sides("'default':{'type':'open'}"),
                        "'initial':'if(x<0,1,-1)'",
                        time("'end':0.8"))
                .u();
        assertThat(u[340]).isCloseTo(-Math.sqrt(0.7 / 2.4), within(0.015));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "exp(-1e6*((x-0.31)^2+(y-0.71)^2));true",
                "if(x<0.3123,1,if(x<0.3125,9,1));true",
                "exp(-1e4*x);true",
                "abs(hypot(x-0.5,y-0.5)-0.3)<1e-3;true",
                "hypot(x-0.31,y-0.42)<0.2;false",
                "sin(9*x)*sin(11*y)>0;false",
                "abs(x-0.5)<1/128;false",
                "exp(20*x);false"
            })
    void onlyWhatIsTooNarrowForTheGridIsWarnedOf(String source, boolean narrow) {
        assertThat(warnings(box(2, 65), diffusion("'source':'" + source + "'"), ZERO))
                .matches(narrow ? "/equation/source.*needs a spacing of.*" : "");
    }

    @Test
    void driftIsWarnedOfWhereItMatters() {
        IntFunction<String> plume = points -> warnings(
                grid(axis(0, 100, points)),
                diffusion("'velocity':[1],'diffusivity':0.05"),
                sides("'xmin':" + held("0") + ",'xmax':{'type':'open'}"),
                "'initial':'exp(-(x-20)^2/18)'",
                time("'end':60"));
        assertThat(plume.apply(51)).contains("diffusivity of up to 0.95", "1001 points along x");
        assertThat(plume.apply(201)).isEmpty();
        assertThat(warnings(box(1, 21), diffusion("'velocity':[1],'diffusivity':1e-3"), between("0", "1")))
                .isEmpty();
        assertThat(warnings(box(1, 21), diffusion("'velocity':[1]"), CLOSED, "'initial':1", time("'end':1")))
                .contains("in through 'xmin'", "'wall'");
    }

    @Test
    void aStepIsWarnedOfOnlyIfItIsFarTooLong() {
        String cooling = String.join(",", box(1, 51), diffusion(""), ZERO, "'initial':1");
        assertThat(warnings(cooling, time("'end':0.1,'step':0.01"))).isEmpty();
        assertThat(warnings(cooling, time("'end':0.5,'step':0.1,'scheme':'crank-nicolson'")))
                .contains("far too long");
        assertThat(warnings(box(1, 3), diffusion("'source':'exp(-1e4*(t-3.7)^2)'"), CLOSED, time("'end':10,'step':1")))
                .contains("pulse near t = 3.");
    }

    @Test
    void theSummarySaysWhatRanAndWhyItStopped() {
        assertThat(solve(
                                box(2, 17),
                                diffusion("'diffusivity':'1+x'"),
                                ZERO,
                                "'initial':1",
                                time("'end':1e-5,'step':1e-5"))
                        .summary
                        .why())
                .contains("diagonal")
                .doesNotContainIgnoringCase("multigrid");
        assertThat(run(box(1, 5), diffusion("'diffusivity':'1-t'"), ZERO, "'initial':1", time("'end':2"))
                        .summary
                        .reason())
                .isEqualTo("invalid");
        assertThat(warnings(
                        equation("linear-system", "'matrix':[[2,-1],[-1,2]],'rhs':1"),
                        solver("'method':'jacobi','omega':1e-4,'criterion':'rms-correction','tolerance':0.9")))
                .contains("may be far from the solution");
    }

    /** The net flux is zero everywhere, and the grid is past the size at which a balance is improved before it is judged. */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "dx((1+x*y)*u_x)+dy((1+x*y)*(u_y+9.81))=0; 9.81*(1-y)",
                "lap(u)+dx(3*x*u)+dy(2*y*u)=0; exp(-1.5*x^2-y^2)",
                "-lap(u)+u^3=-lap(s)+s^3; 2*sin(3*x)*cos(2*y)"
            })
    void anEquilibriumIsASteadyState(String equation, String solution) {
        Solved still = solve(
                box(2, 400),
                "'equation':'" + equation + "','parameters':{'s':'" + solution + "'},'exact':'s'",
                sides("'default':'u=s'"));
        assertThat(still.error()).isLessThan(1e-5);
        assertThat(still.summary.warnings()).isEmpty();
    }
}
