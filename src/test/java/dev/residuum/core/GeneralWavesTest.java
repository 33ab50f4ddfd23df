package dev.residuum.core;

import static dev.residuum.Problems.axis;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.distance;
import static dev.residuum.Problems.grid;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static dev.residuum.Problems.time;
import static org.assertj.core.api.Assertions.assertThat;

import dev.residuum.Solved;
import dev.residuum.core.kernel.Vectors;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Waves with an inertia, a damping or a direction of their own. */
class GeneralWavesTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "u_tt=(1+x)^2*lap(u); sqrt(1+x)*sin(3*log(1+x))*cos(sqrt(9.25)*t)",
                "u_tt/(1+x)^2=u_xx+u_yy; sqrt(1+x)*sin(3*log(1+x))*cos(sqrt(9.25)*t)",
                "u_tt=u_xx+4*u_yy; sin(3*x)*cos(2*y)*cos(5*t)",
                "u_tt+4*u_t=lap(u); sin(3*x)*cos(2*y)*exp(-2*t)*(cos(3*t)+2/3*sin(3*t))"
            })
    void leapfrogSolvesThemAtSecondOrder(String equation, String solution) {
        IntFunction<Solved> run = points -> solve(
                box(2, points),
                "'equation':'" + equation + "','parameters':{'s':'" + solution + "'},'initial':'s','exact':'s'",
                sides("'default':'u=s'"),
                time("'end':2"));
        Solved fine = run.apply(81);
        assertThat(fine.summary.scheme()).isEqualTo("leapfrog");
        assertThat(fine.error()).isLessThan(2e-3).isLessThan(run.apply(41).error() / 3);
    }

    @ParameterizedTest
    @CsvSource({"u_tt+u_t=u_xx,0.5", "u_tt=(1+x)*u_xx,0.5", "u_tt=x*u_xx,", "u_tt+1e5*u_t=u_xx,"})
    void aGivenStepAStrongDampingOrAVanishingSpeedIsLeftToImplicitSteps(String equation, Double step) {
        assertThat(solve(
                                box(1, 21),
                                "'equation':'" + equation + "','initial':'x*(1-x)'",
                                sides("'default':'u=0'"),
                                time("'end':1" + (step == null ? "" : ",'step':" + step)))
                        .summary
                        .scheme())
                .isEqualTo("tr-bdf2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"u_tt=if(y<6.5,2,1)*lap(u)", "u_tt=u_xx+2*u_yy"})
    void theyLeaveByAbsorbingSides(String equation) {
        String problem = "'equation':'" + equation + "','initial':'exp(-((x-12)^2+(y-12)^2)/12)',"
                + time("'end':20,'step':0.25,'scheme':'leapfrog'");
        Solved open = solve(grid(axis(0, 24, 25), axis(0, 24, 25)), problem, sides("'default':{'type':'absorbing'}"));
        Solved wide = solve(grid(axis(-24, 48, 73), axis(-24, 48, 73)), problem, sides("'default':{'type':'wall'}"));
        double[] within = IntStream.range(0, 25 * 25)
                .mapToDouble(node -> wide.u()[(node / 25 + 24) * 73 + node % 25 + 24])
                .toArray();
        assertThat(distance(open.u(), within)).isLessThan(0.01 * Vectors.maxAbs(within));
    }
}
