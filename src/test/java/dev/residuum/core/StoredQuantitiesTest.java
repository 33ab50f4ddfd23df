package dev.residuum.core;

import static dev.residuum.Problems.box;
import static dev.residuum.Problems.grid;
import static dev.residuum.Problems.ring;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static dev.residuum.Problems.time;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.residuum.Solved;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Laws whose fields follow from what is conserved only by iteration. */
class StoredQuantitiesTest {
    @Test
    void aRelativisticBlastHasMartiAndMuellersMiddleState() {
        Solved blast = solve(
                box(1, 200),
                "'parameters':{'W':'1/sqrt(1-v^2)','H':'rho+2.5*p'}",
                "'equation':['dt(H*W^2-p)+dx(H*W^2*v)=0','dt(rho*W)+dx(rho*W*v)=0','dt(H*W^2*v)+dx(H*W^2*v^2+p)=0']",
                sides("'default':{'type':'open'}"),
                "'initial':{'rho':'if(x<0.5,10,1)','p':'if(x<0.5,13.33,1e-6)'}",
                time("'end':0.4"));
        assertThat(blast.values("p")[136]).isCloseTo(1.448, within(0.015));
        assertThat(blast.values("v")[136]).isCloseTo(0.714, within(0.003));
    }

    @Test
    void competingSolutesAreConservedThroughTheirShocks() {
        Solved column = solve(
                grid(ring(64)),
                "'parameters':{'A':'a+a/(1+a+2e9*b)','B':'b+2*b/(1+a+2e9*b)'},'outputs':{'first':'A','second':'B'}",
                "'equation':['dt(A)+a_x=0','dt(B)+b_x=0']",
                "'initial':{'a':'x<0.49','b':'1e-9*(x<0.49)'}",
                time("'end':1"));
        assertThat(Arrays.stream(column.values("first")).average().orElseThrow())
                .isCloseTo(0.625, within(1e-13));
        assertThat(Arrays.stream(column.values("second")).average().orElseThrow())
                .isCloseTo(0.75e-9, within(1e-22));
        assertThat(column.summary.fields().get("a").min()).isGreaterThan(-1e-6);
    }

    @ParameterizedTest
    @CsvSource({"muscl,1.6", "weno5,3.8"})
    void linesWithAMutualInductanceConvergeAtTheSchemesOrder(String scheme, double least) {
        IntToDoubleFunction error = points -> solve(
                        grid(ring(points)),
                        "'equation':['a_t+i_x=0','b_t+j_x=0','i_t+0.75*j_t+a_x=0','j_t+0.75*i_t+b_x=0']",
                        "'initial':{'a':'sin(2*pi*x)','b':'-sin(2*pi*x)'},'exact':{'a':'sin(2*pi*x)*cos(4*pi*t)'}",
                        time("'end':0.1,'step':5e-4,'scheme':'" + scheme + "'"))
                .field()
                .error()
                .rms();
        assertThat(error.applyAsDouble(24) / error.applyAsDouble(48)).isGreaterThan(Math.pow(2, least));
    }

    @ParameterizedTest
    @CsvSource({"a/(1+a),0.6", "a^0.6,0.45"})
    void aFrontMovesAtTheSpeedOfItsIsothermAndItsOutletNeedsNoCondition(String isotherm, double front) {
        Solved column = solve(
                box(1, 101),
                "'equation':'dt(a+" + isotherm + ")+a_x=0'",
                sides("'xmin':'a=1'"),
                time("'end':0.9,'scheme':'muscl'"));
        assertThat(column.field().integral()).isCloseTo(front, within(0.01));
    }

    @Test
    void wallsKeepARelativisticGasesMass() {
        Solved closed = solve(
                box(1, 41),
                "'parameters':{'W':'1/sqrt(1-v^2)','H':'rho+4*p'},'outputs':{'mass':'rho*W'}",
                "'equation':['dt(rho*W)+dx(rho*W*v)=0','dt(H*W^2*v)+dx(H*W^2*v^2+p)=0','dt(H*W^2-p)+dx(H*W^2*v)=0']",
                sides("'default':{'type':'wall'}"),
                "'initial':{'rho':1,'p':'if(x<0.5,10,0.1)'}",
                time("'end':2"));
        assertThat(closed.summary.fields().get("mass").integral()).isCloseTo(1, within(1e-12));
    }
}
