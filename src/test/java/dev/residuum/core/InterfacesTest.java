package dev.residuum.core;

import static dev.residuum.Problems.axis;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.distance;
import static dev.residuum.Problems.grid;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static dev.residuum.Problems.time;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.residuum.Solved;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Conservation laws whose coefficients step. */
class InterfacesTest {
    private static final String OPEN = sides("'default':{'type':'open'}");
    private static final String WALLS = sides("'default':{'type':'wall'}");

    @ParameterizedTest
    @CsvSource({"40,muscl", "41,muscl", "40,weno5", "41,upwind"})
    void aLayeredBarUnderOneStressStaysAtRest(int points, String scheme) {
        Solved bar = solve(
                box(1, points),
                "'equation':['e_t=dx(m/K)','m_t=dx(exp(K*e))'],'parameters':{'K':'if(x<0.5,1,4)'}",
                WALLS,
                "'initial':{'e':'1/K'}",
                time("'end':1,'scheme':'" + scheme + "'"));
        assertThat(distance(bar.values("m"), new double[points])).isLessThan(1e-13);
    }

    @Test
    void soundInWaterMeetsAirWithTheStepsOfTheWater() {
        Solved echo = solve(
                grid(axis(-4, 1, 501)),
                "'equation':['p_t+K*v_x=0','d*v_t+p_x=0'],'parameters':{'d':'if(x<0,1000,1.2)','K':'if(x<0,2.25e9,1.42e5)'}",
                OPEN,
                "'initial':{'p':'exp(-2*(x+2)^2)','v':'exp(-2*(x+2)^2)/1.5e6'}",
                time("'end':0.0026667"));
        assertThat(echo.field().min()).isCloseTo(-0.99945, within(0.005));
        assertThat(echo.field().max()).isCloseTo(5.5e-4, within(2e-5));
        assertThat(echo.summary.steps()).isLessThan(1010);
    }

    @ParameterizedTest
    @ValueSource(strings = {"muscl", "weno5"})
    void aBubbleGainsNoEnergy(String scheme) {
        assertThat(solve(
                                box(2, 31),
                                "'equation':['p_t+K*(u_x+v_y)=0','d*u_t+p_x=0','d*v_t+p_y=0'],'outputs':{'energy':'p^2/K+d*(u^2+v^2)'}",
                                "'parameters':{'air':'hypot(x-0.7,y-0.5)<0.2','K':'if(air,6e-5,1)','d':'if(air,1e-3,1)'}",
                                WALLS,
                                "'initial':{'p':'max(0,1-5*x)'}",
                                time("'end':1.5,'scheme':'" + scheme + "'"))
                        .summary
                        .fields()
                        .get("energy")
                        .integral())
                .isBetween(0.02, 1.0 / 15);
    }

    @ParameterizedTest
    @ValueSource(ints = {200, 201})
    void aGasAtRestStaysSoWhereItsDuctSteps(int points) {
        Solved duct = solve(
                box(1, points),
                "'equation':['dt(A*rho)+dx(A*m)=0','dt(A*m)+dx(A*(m^2/rho+rho))=rho*dx(A)'],'parameters':{'A':'if(x<0.5,1,0.3)'}",
                WALLS,
                "'initial':{'rho':1}",
                time("'end':0.1"));
        assertThat(distance(duct.values("m"), new double[points])).isLessThan(1e-13);
    }

    @ParameterizedTest
    @CsvSource({"200,muscl,0", "201,muscl,0", "200,muscl,1e-9", "200,weno5,0"})
    void aQueueDischargesAtTheCapacityOfItsBottleneck(int points, String scheme, double viscosity) {
        Solved road = solve(
                grid(axis(-1, 1, points)),
                "'equation':'u_t+dx(if(x<0,1,0.5)*u*(1-u))=0','initial':0.4",
                OPEN,
                time("'end':2,'scheme':'" + scheme + "','artificialViscosity':" + viscosity));
        assertThat(road.values("u")[85]).isCloseTo((1 + Math.sqrt(0.5)) / 2, within(3e-4));
    }
}
