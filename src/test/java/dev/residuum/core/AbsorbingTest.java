package dev.residuum.core;

import static dev.residuum.Problems.axis;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.distance;
import static dev.residuum.Problems.equation;
import static dev.residuum.Problems.grid;
import static dev.residuum.Problems.refusal;
import static dev.residuum.Problems.shaped;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static dev.residuum.Problems.time;
import static org.assertj.core.api.Assertions.assertThat;

import dev.residuum.Solved;
import dev.residuum.core.kernel.Vectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AbsorbingTest {
    /** The source lies in the corner of a strip, so its wave meets the long sides at every angle up to 85°. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "'wave','speed':1",
                "'shallow-water','depth':1,'gravity':1",
                "'shallow-water','depth':1,'gravity':1,'nonlinear':true"
            })
    void lessThanAHundredthComesBackAtAnyAngle(String type) {
        String problem = "'equation':{'type':" + type + "},'initial':'1e-4*exp(-((x-12)^2+(y-12)^2)/12)',"
                + time("'end':90,'step':0.45,'snapshots':7");
        Solved strip =
                solve(grid(axis(0, 100, 101), axis(0, 24, 25)), problem, sides("'default':{'type':'absorbing'}"));
        Solved wide = solve(grid(axis(-50, 110, 161), axis(-50, 74, 125)), problem, sides("'default':{'type':'wall'}"));
        String field = strip.summary.fields().keySet().iterator().next();
        for (int snapshot = 1; snapshot < 7; snapshot++) {
            double[] all = wide.snapshots.get(snapshot).get(field);
            double[] within = IntStream.range(0, 101 * 25)
                    .mapToDouble(node -> all[(node / 101 + 50) * 161 + node % 101 + 50])
                    .toArray();
            assertThat(distance(strip.snapshots.get(snapshot).get(field), within))
                    .isLessThan(0.01 * Vectors.maxAbs(within));
        }
    }

    @Test
    void aWaveLeavesACubeAndNothingGrowsAfterwards() {
        Solved cube = solve(
                box(3, 13),
                "'equation':'u_tt=div((1+x)*grad(u))','initial':'exp(-30*((x-0.5)^2+(y-0.5)^2+(z-0.5)^2))'",
                sides("'default':{'type':'absorbing'}"),
                time("'end':5"));
        assertThat(Vectors.maxAbs(cube.u())).isLessThan(2e-3);
    }

    @Test
    void anEdgeCannotAbsorb() {
        assertThat(refusal(
                        shaped(11, "x^2+y^2<1"),
                        equation("wave", "'speed':1"),
                        sides("'default':{'type':'absorbing'}"),
                        time("'end':1")))
                .contains("a whole side of the box");
    }

    /** In three dimensions a pulse leaves nothing behind it, and an echo would be focused at the centre. */
    @ParameterizedTest
    @ValueSource(strings = {"spherical", "cylindrical"})
    void aPulseLeavesThroughAnOuterRadius(String coordinates) {
        String metric = "'coordinates':'" + coordinates + "'";
        Solved pulse = solve(
                coordinates.equals("spherical")
                        ? grid(axis(0, 1, 61), metric)
                        : grid(axis(0, 1, 61), axis(-1, 1, 121), metric),
                "'equation':'u_tt=lap(u)','initial':'exp(-80*" + (coordinates.equals("spherical") ? "x^2" : "(x^2+y^2)")
                        + ")'",
                sides("'default':{'type':'absorbing'}"),
                time("'end':6,'snapshots':[1.9,1.95,2,2.05,2.2,3]"));
        assertThat(pulse.snapshots).allMatch(snapshot -> Vectors.maxAbs(snapshot.get("u")) < 3e-4);
    }

    /** In a box that is too wide for an echo the same equation is a system, with another scheme. */
    @Test
    void aDampedWaveLeavesToo() {
        String problem = "'equation':'2*u_tt+0.1*(1+tanh(y-9))*u_t=2*lap(u)','initial':'exp(-((x-12)^2+(y-12)^2)/12)',"
                + time("'end':20,'step':0.1");
        Solved open = solve(grid(axis(0, 24, 25), axis(0, 24, 25)), problem, sides("'default':{'type':'absorbing'}"));
        Solved wide = solve(grid(axis(-20, 44, 65), axis(-20, 44, 65)), problem, sides("'default':{'type':'wall'}"));
        assertThat(open.summary.scheme()).isEqualTo("leapfrog").isNotEqualTo(wide.summary.scheme());
        double[] within = IntStream.range(0, 25 * 25)
                .mapToDouble(node -> wide.u()[(node / 25 + 20) * 65 + node % 25 + 20])
                .toArray();
        assertThat(distance(open.u(), within)).isLessThan(0.01 * Vectors.maxAbs(within));
    }

    @ParameterizedTest
    @ValueSource(strings = {"u_tt=lap(u)+0.01*lap(u_t)", "u_tt+u_t*abs(u_t)=lap(u)"})
    void aWaveThatCannotLeaveIsNotSilentlyWalledIn(String equation) {
        assertThat(refusal(
                        box(2, 11),
                        "'equation':'" + equation + "','initial':'x'",
                        sides("'default':{'type':'absorbing'}"),
                        time("'end':1")))
                .contains("lets out only");
    }
}
