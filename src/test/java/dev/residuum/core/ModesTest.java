package dev.residuum.core;

import static dev.residuum.Problems.ZERO;
import static dev.residuum.Problems.axis;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.diffusion;
import static dev.residuum.Problems.discretized;
import static dev.residuum.Problems.equation;
import static dev.residuum.Problems.grid;
import static dev.residuum.Problems.refusal;
import static dev.residuum.Problems.run;
import static dev.residuum.Problems.shaped;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.residuum.Solved;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ModesTest {
    private static final double PI2 = Math.PI * Math.PI;
    private static final String HELD = sides("'default':'u=0'");

    private static void assertEigenvalues(Solved solved, double tolerance, double... expected) {
        assertThat(solved.summary.eigenvalues().stream()
                        .mapToDouble(value -> value)
                        .toArray())
                .containsExactly(expected, within(tolerance));
    }

    private static double discrete(int intervals, int... waves) {
        return Arrays.stream(waves)
                .mapToDouble(k -> Math.pow(2 * intervals * Math.sin(k * Math.PI / intervals / 2), 2))
                .sum();
    }

    @ParameterizedTest
    @ValueSource(strings = {"lobpcg", "shift-invert"})
    void zeroAndRepeatedEigenvaluesOfAClosedCubeAreAllFound(String method) {
        Solved cube = solve(
                box(3, 11),
                equation("poisson", "'source':7"),
                sides("'default':{'type':'wall'}"),
                "'modes':{'count':8,'method':'" + method + "'}");
        double one = discrete(10, 1);
        assertEigenvalues(cube, 1e-8, 0, one, one, one, 2 * one, 2 * one, 2 * one, 3 * one);
        assertThat(cube.summary.method()).isEqualTo(method);
        assertThat(cube.iterations()).isPositive();
    }

    @Test
    void aLargeGridThatStartsFromACoarseOneSkipsNone() {
        assertEigenvalues(
                solve(box(2, 211), "'equation':'-lap(u)=lambda*u'", HELD, "'modes':{'count':4}"),
                1e-7,
                discrete(210, 1, 1),
                discrete(210, 1, 2),
                discrete(210, 1, 2),
                discrete(210, 2, 2));
    }

    @Test
    void theModesNearestToAnEigenvalueItselfAreFound() {
        assertEigenvalues(
                solve(
                        box(1, 101),
                        "'equation':'-u_xx=lambda*u'",
                        HELD,
                        "'modes':{'count':2,'near':" + discrete(100, 7) + "}"),
                1e-7,
                discrete(100, 6),
                discrete(100, 7));
    }

    @Test
    void aModeIsScaledSoThatItsFirstLargestValueIsOne() {
        Solved string =
                solve(box(1, 41), "'equation':'u_xx+lambda*u=0'", sides("'default':'u=5'"), "'modes':{'count':2}");
        assertThat(string.snapshots.get(1).get("u"))
                .containsExactly(
                        IntStream.range(0, 41)
                                .mapToDouble(i -> Math.sin(Math.PI * i / 20))
                                .toArray(),
                        within(1e-5));
    }

    @Test
    void beamsWellsDiscsAndCoupledFieldsHaveTheirKnownEigenvalues() {
        assertEigenvalues(
                solve(
                        box(1, 401),
                        "'equation':'u_xxxx=lambda*u'",
                        sides("'xmin':['u=0','u_x=0'],'xmax':['u_xx=0','u_xxx=0']"),
                        "'modes':{'count':2}"),
                0.04,
                12.3624,
                485.519);
        assertEigenvalues(
                solve(
                        grid(axis(0, 50, 2000), "'coordinates':'spherical'"),
                        "'equation':'-lap(u)/2-u/max(r,0.008)=lambda*u'",
                        HELD,
                        "'modes':{'count':2}"),
                1e-3,
                -0.5,
                -0.125);
        assertEigenvalues(
                solve(shaped(81, "x^2+y^2<1"), "'equation':'u_tt=lap(u)'", HELD, "'modes':{'count':3}"),
                0.02,
                5.7832,
                14.682,
                14.682);
        assertEigenvalues(
                solve(
                        box(1, 201),
                        "'equation':['-u_xx+v=lambda*u','-v_xx+u=lambda*v']",
                        sides("'default':['u=0','v=0']"),
                        "'modes':{'count':2}"),
                1e-3,
                PI2 - 1,
                PI2 + 1);
        assertEigenvalues(
                solve(box(1, 201), "'equation':'u_xx=lambda*u'", HELD, "'modes':{'count':2}"), 0.01, -4 * PI2, -PI2);
        assertEigenvalues(
                solve(
                        box(2, 21),
                        diffusion("'capacity':2"),
                        ZERO,
                        discretized("'method':'finite-element','degree':2"),
                        "'modes':{'count':1}"),
                1e-3,
                PI2);
    }

    @Test
    void whatHasNoModesIsRefused() {
        assertThat(refusal(box(1, 11), "'equation':'-u_xx+u^3=lambda*u'", HELD, "'modes':{}"))
                .contains("Only a linear equation");
        assertThat(refusal(box(1, 11), "'equation':'-u_xx+u_x=lambda*u'", HELD, "'modes':{}"))
                .contains("symmetric");
        assertThat(refusal(box(1, 11), "'equation':'-u_xx=lambda^2*u'", HELD, "'modes':{}"))
                .contains("plain factor");
        assertThat(run(box(1, 5), "'equation':'-u_xx=lambda*u'", HELD, "'modes':{'count':4}")
                        .summary
                        .message())
                .contains("only 3 modes");
    }
}
