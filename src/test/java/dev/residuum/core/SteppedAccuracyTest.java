package dev.residuum.core;

import static dev.residuum.Problems.axis;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.grid;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static dev.residuum.Problems.time;
import static org.assertj.core.api.Assertions.assertThat;

import dev.residuum.Solved;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Estimates and tolerances where a formula steps between the nodes. */
class SteppedAccuracyTest {
    private static final String ESTIMATE = "'accuracy':{'estimate':true}";

    private static String known(double place, String solution) {
        return "'parameters':{'a':" + place + ",'s':'" + solution + "'},'exact':'s',"
                + sides("'xmin':'u=s','xmax':'u=s','default':'dn(u)=0'");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "div(if(x<a,1,20)*grad(u))=0; (x-a)/if(x<a,1,20)",
                "-div(if(max(x,y/9)<a,1,5)*grad(u))=9*sin(3*(x-a)); sin(3*(x-a))/if(x<a,1,5)",
                "-lap(u)=(x<a); (max(0,x-a)^2-x^2)/2"
            })
    void theEstimateHoldsWhereverTheStepLies(String equation, String solution) {
        Random random = new Random(4);
        for (int draw = 0; draw < 6; draw++) {
            Solved solved = solve(
                    grid(axis(0, 1, random.nextInt(30, 90)), axis(0, 1, 25)),
                    "'equation':'" + equation + "'",
                    known(random.nextDouble(0.2, 0.8), solution),
                    ESTIMATE);
            assertThat(solved.field().estimatedError() / solved.error()).isBetween(0.5, 5.0);
        }
    }

    /** Every grid from 16 to 256 intervals puts the step at 5/16. */
    @Test
    void aToleranceIsNotMetByGridsThatShareAnError() {
        assertThat(solve(
                                "'grid':{'x':{'from':0,'to':1}},'equation':'div(if(x<a,1,100)*grad(u))=0','accuracy':{'tolerance':1e-6}",
                                known(0.3137, "(x-a)/if(x<a,1,100)").replace(",'default':'dn(u)=0'", ""))
                        .error())
                .isLessThan(3e-7);
    }

    @Test
    void aToleranceIsMetAtSecondOrderFromAStep() {
        Solved bars = solve(
                "'grid':{'x':{'from':0,'to':1}},'equation':'u_t=u_xx','initial':'x<0.4137','accuracy':{'tolerance':1e-4}",
                "'exact':'erfc((x-0.4137)/sqrt(0.008))/2'",
                sides("'default':'dn(u)=0'"),
                time("'end':0.002"));
        assertThat(bars.error()).isLessThan(1e-4);
        assertThat(bars.summary.unknowns()).isLessThan(1500);
    }

    @Test
    void aWaveThroughTwoLayersHasAnEstimate() {
        Solved wave = solve(
                box(1, 65),
                "'parameters':{'w':'if(x<0.3137,2,1)','s':'w*sin(4*w*(x-0.3137))*cos(8*t)'},'exact':'s','initial':'s'",
                "'equation':'u_tt=div(4/w^2*grad(u))'",
                sides("'default':'u=s'"),
                time("'end':0.7"),
                ESTIMATE);
        assertThat(wave.field().estimatedError() / wave.error()).isBetween(0.5, 5.0);
    }
}
