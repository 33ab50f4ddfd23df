package dev.residuum.core;

import static dev.residuum.Problems.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.residuum.Solved;
import dev.residuum.core.plan.Summary;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParabolicTest {
    /** The order at which the answers of three runs close in, on one grid, as the step is halved. */
    private static double orderInTime(String problem, String scheme, double end, double step) {
        List<double[]> runs = DoubleStream.of(step, step / 2, step / 4)
                .mapToObj(length -> solve(
                                problem,
                                time("'end':" + end + ",'step':" + length + ",'scheme':'" + scheme + "'"),
                                solver("'tolerance':1e-11"))
                        .u())
                .toList();
        return Math.log(distance(runs.get(0), runs.get(1)) / distance(runs.get(1), runs.get(2))) / Math.log(2);
    }

    @ParameterizedTest
    @CsvSource({"ftcs,1", "backward-euler,1", "crank-nicolson,2", "tr-bdf2,2", "adi,2", "strang,2"})
    void eachSchemeHasItsOrderWithMovingSidesAndNonlinearCoefficients(String scheme, double order) {
        for (String coefficients : List.of(
                "'diffusivity':'0.1*(1+x*y+t)','source':'cos(3*t)*x*y'",
                "'diffusivity':'0.05*(1+u^2)','capacity':'1+u/4','source':'-u^2'")) {
            String problem = String.join(
                    ",",
                    box(2, 9),
                    diffusion(coefficients + ",'velocity':[0.3,'x/5']"),
                    "'initial':'sin(2*x+y)'",
                    sides("'xmax':{'type':'robin','transfer':0.2},'default':" + held("sin(2*x+y+t)")));
            assertThat(orderInTime(problem, scheme, 0.4, 0.01)).as(coefficients).isCloseTo(order, within(0.15));
        }
    }

    @Test
    void splitSchemesAreSecondOrderWhereTheirPartsCommute() {
        assertThat(orderInTime(
                        String.join(",", box(3, 9), diffusion(""), ZERO, "'initial':'sin(pi*x)*sin(pi*y)*sin(pi*z)'"),
                        "lod",
                        0.04,
                        0.005))
                .isCloseTo(2, within(0.1));
        assertThat(orderInTime(
                        String.join(
                                ",",
                                grid(ring(8), axis(0, 1, 7), ring(9)),
                                diffusion("'diffusivity':0.1"),
                                sides("'default':" + held("sin(t)")),
                                "'initial':'sin(pi*y)*sin(2*pi*(x+z))'"),
                        "adi",
                        0.2,
                        0.02))
                .isCloseTo(2, within(0.15));
    }

    @Test
    void taylorGalerkinIsLaxWendroffForPureConvection() {
        String wave = String.join(",", grid(ring(40)), "'initial':'sin(2*pi*x)'");
        assertThat(solve(
                                wave,
                                diffusion("'diffusivity':0,'velocity':[1]"),
                                time("'end':0.4,'step':0.02,'scheme':'taylor-galerkin'"))
                        .u())
                .containsExactly(
                        solve(
                                        wave,
                                        equation("conservation-law", "'flux':['u']"),
                                        time("'end':0.4,'step':0.02,'scheme':'lax-wendroff'"))
                                .u(),
                        within(1e-12));
        assertThat(orderInTime(wave + "," + diffusion("'diffusivity':0.1"), "taylor-galerkin", 0.4, 0.02))
                .isCloseTo(2, within(0.1));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"ftcs", "backward-euler", "crank-nicolson", "tr-bdf2", "adi", "lod", "strang", "taylor-galerkin"
            })
    void everySchemeWorksWithMasksCoordinatesElementsAndSystems(String scheme) {
        String march = time("'end':0.05,'scheme':'" + scheme + "'");
        String mode = "'initial':'cos(pi*x)*cos(pi*y)','exact':'exp(-2*pi^2*t)*cos(pi*x)*cos(pi*y)'";
        assertThat(solve(box(2, 21), diffusion(""), CLOSED, mode, march, discretized("'method':'finite-element'"))
                        .error())
                .isLessThan(0.01);
        assertThat(solve(
                                grid(axis(0, 1, 41), "'coordinates':'spherical'"),
                                diffusion(""),
                                ZERO,
                                "'parameters':{'s':'if(r>0,sin(pi*r)/(pi*r),1)'},'initial':'s','exact':'s*exp(-pi^2*t)'",
                                march)
                        .error())
                .isLessThan(0.005);
        assertThat(solve(
                                shaped(31, "x^2+y^2<1"),
                                diffusion(""),
                                exactly("exp(-2*t)*cos(x)*cos(y)"),
                                "'initial':'cos(x)*cos(y)'",
                                march)
                        .error())
                .isLessThan(0.01);
        assertThat(solve(
                                box(2, 5),
                                equation(
                                        "system",
                                        "'fields':{'a':{'source':'9*b','initial':1,'exact':'cos(9*t)'},'b':{'source':'-9*a'}}"),
                                CLOSED,
                                march)
                        .error())
                .isLessThan(0.003);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ftcs", "backward-euler", "crank-nicolson", "tr-bdf2", "adi", "lod", "strang"})
    void aClosedBoxKeepsItsHeat(String scheme) {
        assertThat(solve(
                                box(2, 15),
                                diffusion("'diffusivity':'if(x<0.5,1,0.01)'"),
                                CLOSED,
                                "'initial':'1+cos(pi*x)*y'",
                                time("'end':0.2,'scheme':'" + scheme + "'"))
                        .field()
                        .integral())
                .isCloseTo(1, within(1e-8));
    }

    @Test
    void aMultigridStepConvergesFasterAsTheDiffusivityFalls() {
        List<Long> iterations = Stream.of("1", "1e-3", "1e-5")
                .map(k -> solve(
                                box(2, 65),
                                diffusion("'diffusivity':" + k),
                                ZERO,
                                "'initial':'mod(99*x*y,1)'",
                                time("'end':0.1,'step':0.1,'scheme':'backward-euler'"),
                                solver("'method':'multigrid','smoother':'gauss-seidel'"))
                        .iterations())
                .toList();
        assertThat(iterations).isSortedAccordingTo(Comparator.reverseOrder()).doesNotHaveDuplicates();
    }

    @Test
    void theDefaultSchemeDoesNotRingAfterAStepChange() {
        assertThat(solve(box(1, 201), diffusion(""), ZERO, "'initial':50", time("'end':0.05,'step':0.01"))
                        .u()[1])
                .isCloseTo(0.622, within(0.1));
    }

    @Test
    void stepsLandOnSnapshotsAndNoneIsASliver() {
        String problem = String.join(",", box(1, 5), diffusion(""), ZERO);
        assertThat(solve(problem, time("'end':0.3,'step':0.1")).summary.steps()).isEqualTo(3);
        Solved uneven = solve(problem, time("'end':1.000001,'step':0.1,'snapshots':[0,0.25]"));
        assertThat(uneven.times).containsExactly(0.0, 0.25, 1.000001);
        assertThat(IntStream.range(1, uneven.stepTimes.size())
                        .mapToObj(k -> uneven.stepTimes.get(k) - uneven.stepTimes.get(k - 1)))
                .allMatch(length -> length > 0.08 && length <= 0.1);
    }

    @Test
    void aSmallRiseOnALargeOffsetIsKept() {
        assertThat(solve(
                                        box(2, 17),
                                        diffusion("'source':1e-6,'diffusivity':'1+x'"),
                                        CLOSED,
                                        "'initial':1e6",
                                        time("'end':1,'step':0.1"))
                                .field()
                                .min()
                        - 1e6)
                .isCloseTo(1e-6, withinPercentage(0.5));
    }

    @ParameterizedTest
    @CsvSource({"exp(-((t-70)/0.5)^2),0.886227", "t>60 && t<62,2", "t^3/25e6,1"})
    void errorControlSeesPulsesAndSlowStarts(String source, double total) {
        Solved heated = solve(box(1, 5), diffusion("'source':'" + source + "'"), CLOSED, time("'end':100"));
        assertThat(heated.field().max()).isCloseTo(total, withinPercentage(0.2));
        assertThat(heated.summary.steps()).isLessThan(1500);
    }

    @Test
    void siMagnitudesChangeNothing() {
        Solved unit = solve(box(1, 41), diffusion(""), ZERO, "'initial':1", time("'end':0.1"));
        Solved si = solve(
                grid(axis(0, 1e-6, 41)), diffusion("'diffusivity':1e-14"), ZERO, "'initial':1e24", time("'end':10"));
        assertThat(si.field().max() / 1e24).isCloseTo(unit.field().max(), within(1e-9));
        assertThat(si.summary.steps()).isEqualTo(unit.summary.steps());
    }

    @Test
    void aTighterToleranceGivesASmallerError() {
        Function<String, Double> error = tolerance -> solve(
                        box(1, 3),
                        diffusion("'reaction':5"),
                        CLOSED,
                        "'initial':1,'exact':'exp(-5*t)'",
                        time("'end':1,'tolerance':" + tolerance))
                .error();
        assertThat(error.apply("1e-7")).isLessThan(error.apply("1e-3") / 100);
    }

    @Test
    void anUnstableStepIsRefusedOrWatchedAsItBlowsUp() {
        String problem = String.join(",", diffusion(""), ZERO, "'initial':1");
        assertThat(refusal(box(1, 11), problem, time("'end':1,'step':0.006,'scheme':'ftcs'")))
                .contains("/time/step", "limit of 0.005.");
        assertThat(refusal(box(2, 2001), problem, time("'end':1e-5,'step':1e-7,'scheme':'ftcs'")))
                .contains("limit of 6.25e-8.");
        Solved watched = run(box(1, 11), problem, time("'end':2,'step':0.006,'scheme':'ftcs','allowUnstable':true"));
        assertThat(watched.summary.reason()).isEqualTo("diverged");
        assertThat(watched.field().max()).isFinite().isGreaterThan(1e3);
    }

    @Test
    void aSolutionThatBlowsUpFailsWithTheTime() {
        Summary failed = run(box(1, 5), diffusion("'source':'u^2'"), CLOSED, "'initial':1", time("'end':2")).summary;
        assertThat(failed.reason()).isEqualTo("diverged");
        assertThat(failed.message()).containsPattern("t = (0\\.99|1\\.00|1 )");
    }

    @Test
    void gaugesRecordEveryStep() {
        Solved heated = solve(
                box(1, 5),
                diffusion("'source':2"),
                CLOSED,
                "'initial':'0'",
                time("'end':1,'gauges':[{'name':'a','x':0.3}]"));
        assertThat(heated.gauges).hasSize(heated.stepTimes.size() + 1);
        IntStream.range(0, heated.stepTimes.size())
                .forEach(k ->
                        assertThat(heated.gauges.get(k + 1)[0]).isCloseTo(2 * heated.stepTimes.get(k), within(1e-9)));
    }
}
