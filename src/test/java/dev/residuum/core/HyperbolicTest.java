package dev.residuum.core;

import static dev.residuum.Problems.*;
import static dev.residuum.Problems.CLOSED;
import static dev.residuum.Problems.ZERO;
import static dev.residuum.Problems.axis;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.distance;
import static dev.residuum.Problems.equation;
import static dev.residuum.Problems.grid;
import static dev.residuum.Problems.held;
import static dev.residuum.Problems.order;
import static dev.residuum.Problems.refusal;
import static dev.residuum.Problems.ring;
import static dev.residuum.Problems.shaped;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static dev.residuum.Problems.stretched;
import static dev.residuum.Problems.time;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.residuum.Problems;
import dev.residuum.Solved;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.plan.Summary;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HyperbolicTest {
    private static final String ADVECTION = equation("conservation-law", "'flux':['u']");
    private static final String OPEN = sides("'default':{'type':'open'}");
    private static final String WALLS = sides("'default':{'type':'wall'}");
    private static final int POINTS = 16;
    private static final double THETA = 2 * Math.PI * 3 / POINTS;
    private static final double COURANT = 0.6;

    private record Complex(double re, double im) {
        Complex plus(double factor, Complex other) {
            return new Complex(re + factor * other.re, im + factor * other.im);
        }

        Complex times(Complex other) {
            return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
        }
    }

    private static final Complex ONE = new Complex(1, 0);
    private static final Complex CENTERED = new Complex(0, Math.sin(THETA));
    private static final Complex BACKWARD = new Complex(1 - Math.cos(THETA), Math.sin(THETA));

    /** The third Fourier coefficient after each of some steps from a cosine. */
    private static List<Complex> amplitudes(String equation, String scheme, int steps) {
        return solve(
                        grid(ring(POINTS)),
                        equation,
                        "'initial':'cos(6*pi*x)'",
                        time("'step':" + COURANT / POINTS + ",'end':" + steps * COURANT / POINTS + ",'snapshots':"
                                + (steps + 1) + ",'allowUnstable':true,'scheme':'" + scheme + "'"))
                .snapshots
                .stream()
                .map(fields -> IntStream.range(0, POINTS)
                        .mapToObj(j -> new Complex(0, 0)
                                .plus(
                                        2 * fields.get("u")[j] / POINTS,
                                        new Complex(Math.cos(THETA * j), -Math.sin(THETA * j))))
                        .reduce((a, b) -> a.plus(1, b))
                        .orElseThrow())
                .toList();
    }

    private static void assertClose(Complex found, Complex expected) {
        assertThat(Math.hypot(found.re - expected.re, found.im - expected.im)).isLessThan(1e-12);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ftcs", "lax", "upwind", "godunov", "lax-wendroff", "upwind2"})
    void oneStepMultipliesAModeByVonNeumannsFactor(String scheme) {
        Complex half = ONE.plus(-COURANT / 2, BACKWARD.plus(0.5, BACKWARD.times(BACKWARD)));
        assertClose(
                amplitudes(ADVECTION, scheme, 1).get(1),
                switch (scheme) {
                    case "ftcs" -> ONE.plus(-COURANT, CENTERED);
                    case "lax" -> new Complex(Math.cos(THETA), 0).plus(-COURANT, CENTERED);
                    case "lax-wendroff" ->
                        ONE.plus(-COURANT, CENTERED).plus(-COURANT * COURANT * (1 - Math.cos(THETA)), ONE);
                    case "upwind2" ->
                        new Complex(1.0 / 3, 0).plus(2.0 / 3, half.times(half).times(half));
                    default -> ONE.plus(-COURANT, BACKWARD);
                });
    }

    @Test
    void twoLevelSchemesObeyTheirCharacteristicEquations() {
        List<Complex> law = amplitudes(ADVECTION, "leapfrog", 3);
        assertClose(law.get(3), law.get(1).plus(-2 * COURANT, CENTERED.times(law.get(2))));
        List<Complex> wave = amplitudes(equation("wave", "'speed':1"), "leapfrog", 3);
        assertClose(
                wave.get(3), new Complex(Math.cos(3 * Math.acos(1 - COURANT * COURANT * (1 - Math.cos(THETA)))), 0));
        Complex lax = new Complex(Math.cos(THETA), COURANT * Math.sin(THETA));
        assertClose(
                amplitudes(equation("wave", "'speed':1"), "lax", 3).get(3),
                new Complex(lax.times(lax).times(lax).re, 0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"lax", "upwind", "godunov", "lax-wendroff", "leapfrog"})
    void courantNumberOneShiftsExactly(String scheme) {
        assertThat(solve(
                                grid(ring(50)),
                                ADVECTION,
                                "'initial':'abs(x-0.21)<0.1','exact':'abs(x-0.61)<0.1'",
                                time("'end':0.4,'step':0.02,'scheme':'" + scheme + "'"))
                        .error())
                .isLessThan(1e-12);
    }

    @ParameterizedTest
    @ValueSource(strings = {"minmod", "van-leer", "mc", "superbee"})
    void limitedSchemesConserveAndDoNotIncreaseTotalVariation(String limiter) {
        for (String flux : List.of("u", "u^2/2", "u^3-u")) {
            List<double[]> states = solve(
                            grid(ring(60)),
                            equation("conservation-law", "'flux':['" + flux + "']"),
                            "'initial':'mod(997*x*x,2)-1'",
                            time("'end':0.2,'snapshots':15,'limiter':'" + limiter + "'"))
                    .snapshots
                    .stream()
                    .map(fields -> fields.get("u"))
                    .toList();
            ToDoubleFunction<double[]> variation = u -> IntStream.range(0, u.length)
                    .mapToDouble(i -> Math.abs(u[(i + 1) % u.length] - u[i]))
                    .sum();
            for (int k = 1; k < states.size(); k++) {
                assertThat(variation.applyAsDouble(states.get(k)))
                        .isLessThanOrEqualTo(variation.applyAsDouble(states.get(k - 1)) + 1e-12);
                assertThat(Arrays.stream(states.get(k)).sum())
                        .isCloseTo(Arrays.stream(states.get(0)).sum(), within(1e-12));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"godunov", "upwind", "muscl"})
    void concaveAndNonConvexFluxesGetTheEntropySolution(String scheme) {
        BiFunction<String, String, Double> error = (flux, states) -> solve(
                        grid(axis(-2, 4, 600)),
                        equation("conservation-law", "'flux':['" + flux + "']"),
                        OPEN,
                        states,
                        time("'end':1,'scheme':'" + scheme + "'"))
                .field()
                .error()
                .rms();
        assertThat(error.apply("u*(1-u)", "'initial':'x<0','exact':'max(0,min(1,(1-x)/2))'"))
                .isLessThan(0.01);
        // A shock from 1 to −1/2 at speed 3/4, with a fan attached.
        assertThat(error.apply("u^3", "'initial':'if(x<0,1,-1)','exact':'if(x<0.75,1,-min(1,sqrt(x/3)))'"))
                .isLessThan(0.08);
    }

    @ParameterizedTest
    @ValueSource(strings = {"upwind2", "leapfrog", "lax-wendroff"})
    void secondOrderHoldsIn2dWithANonlinearFluxASourceAndDiffusion(String scheme) {
        assertThat(order(
                        32,
                        n -> solve(
                                grid(ring(n - 1), ring(n - 1)),
                                "'parameters':{'p':'2*pi*(x+y-t)','w':'2+sin(p)'},'initial':'w','exact':'w'",
                                equation(
                                        "conservation-law",
                                        "'flux':['u^2/2','-u'],'diffusivity':0.002,'source':'2*pi*cos(p)*(w-2)+0.016*pi^2*sin(p)+w-u'"),
                                time("'end':0.1,'step':" + 0.1 / (n - 1) + ",'scheme':'" + scheme + "'"))))
                .isBetween(1.8, 2.4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"lax", "upwind", "upwind2", "leapfrog", "lax-wendroff", "godunov", "muscl"})
    void aWaveEntersAndLeaves(String scheme) {
        assertThat(solve(
                                box(1, 201),
                                ADVECTION,
                                sides("'xmin':" + held("sin(3*t)^2") + ",'xmax':{'type':'open'}"),
                                "'exact':'sin(3*(t-x))^2'",
                                time("'end':3,'scheme':'" + scheme + "'"))
                        .error())
                .isLessThan(0.04);
    }

    @Test
    void theStepFollowsBoundaryDataIntoAFluidAtRest() {
        Solved bore = solve(
                box(1, 201),
                equation("conservation-law", "'flux':['u^2/2']"),
                sides("'xmin':" + held("50*(t>0.985)") + ",'xmax':{'type':'open'}"),
                time("'end':1"));
        assertThat(bore.field().max()).isCloseTo(50, within(1e-9));
        assertThat(bore.field().integral()).isCloseTo(1250 * 0.015, withinPercentage(3));
    }

    @Test
    void aSwirlInAClosedBoxConservesToRounding() {
        Solved stirred = solve(
                box(2, 31),
                equation("conservation-law", "'flux':['u*sin(pi*x)*cos(pi*y)','-u*cos(pi*x)*sin(pi*y)']"),
                OPEN,
                "'initial':'1+x'",
                time("'end':1"));
        assertThat(stirred.field().integral()).isCloseTo(1.5, within(1e-13));
    }

    @Test
    void aCourantNumberPastTheLimitIsRefusedWithTheLargestStep() {
        assertThat(refusal(box(2, 101), equation("wave", "'speed':2"), ZERO, time("'end':1,'step':0.004")))
                .contains("/time/step", "limit of 0.00353.");
        assertThat(refusal(
                        box(1, 101),
                        equation("shallow-water", "'depth':4,'gravity':1"),
                        WALLS,
                        time("'end':1,'step':0.01")))
                .contains("limit of 0.005.");
        assertThat(refusal(grid(ring(10)), ADVECTION, time("'end':1,'scheme':'ftcs'")))
                .contains("No step makes this scheme stable");
    }

    @Test
    void wavesAreSecondOrderIn3dWithVariableSpeedAndFreeSides() {
        assertThat(order(
                        8,
                        n -> solve(
                                box(3, n),
                                "'parameters':{'w':'cos(pi*y)*exp(x+z)'},'exact':'w*sin(t)'",
                                equation(
                                        "wave",
                                        "'speed':'sqrt(1+x)','initialRate':'w','source':'w*sin(t)*((1+x)*(pi^2-2)-2)'"),
                                sides("'ymin':{'type':'neumann'},'ymax':{'type':'neumann'},'default':"
                                        + held("w*sin(t)")),
                                time("'end':0.5,'step':" + 0.25 / (n - 1)))))
                .isBetween(1.8, 2.3);
    }

    @Test
    void aDrumKeepsTheStepOfItsGridAndItsPitch() {
        String bessel =
                "'parameters':{'q':'(2.404825557695773/2)^2*(x^2+y^2)','j':'1-q+q^2/4-q^3/36+q^4/576-q^5/14400+q^6/518400'}";
        assertThat(solve(
                                shaped(89, "x^2+y^2<1"),
                                bessel,
                                equation("wave", "'speed':1"),
                                ZERO,
                                "'initial':'j','exact':'j*cos(2.404825557695773*t)'",
                                time("'end':2,'step':0.0175"))
                        .error())
                .isLessThan(2e-3);
    }

    @Test
    void pulsesLeaveThroughOpenSides() {
        String pulse = String.join(",", grid(axis(-1, 1, 201)), OPEN, "'initial':'exp(-50*x^2)'");
        for (String rest : List.of(
                equation("wave", "'speed':2") + "," + time("'end':1.2"),
                equation("wave", "'speed':2") + "," + time("'end':1.2,'scheme':'lax'"),
                equation("shallow-water", "'depth':4,'gravity':1") + "," + time("'end':1.2"))) {
            assertThat(Vectors.maxAbs(solve(pulse, rest).u())).as(rest).isLessThan(0.01);
        }
    }

    @Test
    void shallowWaterAgreesWithTheWaveEquation() {
        String start = String.join(
                ",",
                grid(ring(30), stretched(25, 1.1)),
                "'initial':'exp(-40*((x-0.4)^2+(y-0.5)^2))'",
                time("'end':0.3,'step':0.003"));
        assertThat(solve(start, equation("shallow-water", "'depth':'1+y'"), WALLS)
                        .u())
                .containsExactly(
                        solve(start, equation("wave", "'speed':'sqrt(9.81*(1+y))'"), CLOSED)
                                .u(),
                        within(1e-12));
    }

    @Test
    void aTravellingWaveCarriesItsVelocityAndLeavesItsHighWaterMark() {
        Solved wave = solve(
                grid(ring(200)),
                equation("shallow-water", "'depth':4,'gravity':1,'initialVelocity':['sin(2*pi*x)/2']"),
                "'initial':'sin(2*pi*x)'",
                time("'end':0.6"));
        assertThat(distance(
                        wave.values("u"),
                        Arrays.stream(wave.values("eta")).map(eta -> eta / 2).toArray()))
                .isLessThan(2e-4);
        assertThat(wave.summary.fields().get("etaMax").min()).isCloseTo(1, within(1e-3));
    }

    @Test
    void aRisingBedLiftsItsVolumeAndLandStaysDry() {
        Solved lake = solve(
                grid(axis(-1, 1, 61), axis(-1, 1, 61)),
                equation("shallow-water", "'depth':'0.8-x^2-y^2-0.01*min(t,1)*exp(-40*(x^2+y^2))'"),
                WALLS,
                time("'end':1.5"));
        assertThat(lake.field().integral()).isCloseTo(0.01 * Math.PI / 40, withinPercentage(1e-3));
        assertThat(lake.values("eta")[0]).isNaN();
    }

    @ParameterizedTest
    @ValueSource(strings = {"u", "u^2/2", "u^3/3"})
    void musclIsSecondOrderOnASmoothSolution(String flux) {
        String speed = flux.equals("u") ? "1" : flux.equals("u^2/2") ? "w" : "w^2";
        assertThat(order(
                        128,
                        n -> solve(
                                grid(ring(n - 1)),
                                "'parameters':{'p':'2*pi*(x-t)','w':'0.3+sin(p)'},'initial':'w','exact':'w'",
                                equation(
                                        "conservation-law",
                                        "'flux':['" + flux + "'],'source':'2*pi*cos(p)*(" + speed + "-1)'"),
                                time("'end':0.1,'step':" + 0.2 / (n - 1)))))
                .isBetween(1.6, 2.4);
    }

    @Test
    void artificialViscosityDampsTheWigglesBehindAShockAndConserves() {
        DoubleFunction<Summary.FieldSummary> shock = length -> solve(
                        grid(ring(100)),
                        equation("conservation-law", "'flux':['u^2/2']"),
                        "'initial':'1+(abs(x-0.305)<0.2)'",
                        time("'end':0.15,'step':0.0005,'scheme':'lax-wendroff','artificialViscosity':" + length))
                .field();
        assertThat(shock.apply(1.5).max() - 2).isLessThan((shock.apply(0).max() - 2) / 3);
        assertThat(shock.apply(1.5).integral()).isCloseTo(1.4, within(1e-12));
    }

    @Test
    void leapfrogStaysSecondOrderWhereAVaryingFlowLeaves() {
        assertThat(Problems.order(
                        64,
                        points -> solve(
                                box(1, points),
                                "'equation':'u_t + dx((1+x)*u) = 0'",
                                sides("'xmin':'u = sin(2*t)','xmax':{'type':'open'}"),
                                "'initial':'-sin(2*log(1+x))/(1+x)','exact':'sin(2*(t - log(1+x)))/(1+x)'",
                                time("'end':2,'scheme':'leapfrog'"))))
                .isBetween(1.8, 2.3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cylindrical", "spherical"})
    void laxAveragingMakesNoNewExtremaAtTheCentre(String coordinates) {
        for (String equation :
                List.of(equation("conservation-law", "'flux':['0.01*r*u']"), equation("wave", "'speed':0.01"))) {
            Solved solved = solve(
                    grid(Problems.axis(0, 1, 33), "'coordinates':'" + coordinates + "'"),
                    equation,
                    Problems.ZERO,
                    "'initial':'cos(pi*r/2)'",
                    time("'end':1,'step':0.005,'scheme':'lax'"));
            assertThat(solved.field().min()).isGreaterThan(-1e-9);
            assertThat(solved.field().max()).isBetween(0.1, 1.0);
        }
    }
}
