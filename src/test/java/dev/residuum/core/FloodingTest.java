package dev.residuum.core;

import static dev.residuum.Problems.axis;
import static dev.residuum.Problems.equation;
import static dev.residuum.Problems.grid;
import static dev.residuum.Problems.held;
import static dev.residuum.Problems.shaped;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static dev.residuum.Problems.time;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.residuum.Solved;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class FloodingTest {
    private static final String WALLS = sides("'default':{'type':'wall'}");

    private static String water(String members) {
        return equation("shallow-water", "'nonlinear':true," + members);
    }

    /** Synolakis (1987): R = 2.831 √(cot β) H^(5/4), for a solitary wave that does not break. */
    @Test
    void aSolitaryWaveRunsUpAsSynolakisLawHasIt() {
        Solved wave = solve(
                grid(axis(-3, 70, 2921)),
                "'parameters':{'k':'sqrt(0.75*0.0185)','w':'0.0185/cosh(k*(x-19.85)-2.178)^2'}",
                water("'gravity':1,'depth':'min(1,x/19.85)','initialVelocity':['-w']"),
                "'initial':'w'",
                sides("'default':{'type':'open'}"),
                time("'end':62"));
        assertThat(wave.summary.runUp())
                .isCloseTo(2.831 * Math.sqrt(19.85) * Math.pow(0.0185, 1.25), withinPercentage(4));
    }

    @Test
    void aLakeStaysStillOverStepsIslandsAndACurvedCoast() {
        Solved lake = solve(
                shaped(25, "x^2+y^2<1"),
                water("'manning':0.03,'depth':'2*sin(7*x)*cos(9*y)+(x>0.3)'"),
                "'initial':0.2",
                WALLS,
                time("'end':1"));
        assertThat(List.of(
                        lake.summary.fields().get("u").min(),
                        lake.summary.fields().get("v").max()))
                .allMatch(speed -> Math.abs(speed) < 1e-12);
        assertThat(lake.summary.runUp()).isNull();
    }

    @Test
    void thackersBowlKeepsItsWaterAndItsPeriod() {
        Solved bowl = solve(
                grid(axis(-2, 2, 51), axis(-2, 2, 51)),
                "'parameters':{'w':'sqrt(2*9.81*0.1)'}",
                water("'depth':'0.1*(1-x^2-y^2)','initialVelocity':[0,'w/2']"),
                "'initial':'0.05*(2*x-0.5)'",
                WALLS,
                "'exact':'max(0.1*(x^2+y^2-1),0.05*(2*x*cos(w*t)+2*y*sin(w*t)-0.5))'",
                time("'end':2,'snapshots':2"));
        assertThat(Arrays.stream(bowl.values("h")).sum())
                .isCloseTo(Arrays.stream(bowl.snapshots.get(0).get("h")).sum(), within(1e-11));
        assertThat(bowl.summary.fields().get("h").min()).isZero();
        assertThat(bowl.field().error().rms()).isLessThan(1e-3);
    }

    @Test
    void aChannelReachesManningsVelocity() {
        Solved river = solve(
                grid(axis(0, 1000, 51)),
                water("'depth':'0.001*x','manning':0.03"),
                sides("'xmin':" + held("1") + ",'xmax':" + held("0")),
                "'initial':-5",
                time("'end':5000"));
        assertThat(river.values("u")[25]).isCloseTo(Math.sqrt(0.001) / 0.03, withinPercentage(2));
    }

    @Test
    void aRisingBedSendsOutTwoWaves() {
        assertThat(solve(
                                grid(axis(0, 100, 401)),
                                water("'gravity':1,'depth':'1-0.001*min(t/0.001,1)*exp(-(x-50)^2/9)'"),
                                WALLS,
                                "'exact':'0.0005*(exp(-(x-70)^2/9)+exp(-(x-30)^2/9))'",
                                time("'end':20"))
                        .error())
                .isLessThan(3e-5);
    }

    /** Bernoulli's law gives the column over the crest: 1.7074 for these figures. */
    @Test
    void aRiverDipsOverABump() {
        Solved river = solve(
                grid(axis(0, 25, 126)),
                water("'depth':'2-max(0,0.2-0.05*(x-10)^2)','initialVelocity':[2.21]"),
                sides("'xmin':{'type':'flux','inflow':4.42},'xmax':{'type':'dirichlet','value':0}"),
                time("'end':150"));
        assertThat(river.values("h")[50]).isCloseTo(1.7074, within(0.005));
    }

    @Test
    void aDischargeFillsADryBasinWithAllItsWater() {
        Solved basin = solve(
                grid(axis(0, 100, 26), axis(0, 40, 11)),
                water("'depth':'-1+0.005*x','manning':0.03"),
                sides("'xmin':{'type':'flux','inflow':'0.002*t'},'default':{'type':'wall'}"),
                time("'end':100"));
        assertThat(basin.summary.fields().get("h").integral()).isCloseTo(400, within(1e-9));
        assertThat(basin.summary.fields().get("h").min()).isNotNegative();
    }
}
