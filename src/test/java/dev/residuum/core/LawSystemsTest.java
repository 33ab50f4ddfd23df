package dev.residuum.core;

import static dev.residuum.Problems.axis;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.distance;
import static dev.residuum.Problems.grid;
import static dev.residuum.Problems.refusal;
import static dev.residuum.Problems.ring;
import static dev.residuum.Problems.run;
import static dev.residuum.Problems.shaped;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static dev.residuum.Problems.stretched;
import static dev.residuum.Problems.time;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.residuum.Solved;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LawSystemsTest {
    private static final String GAS =
            "'equation':['rho_t+dx(m)=0','m_t+dx(m^2/rho+p)=0','E_t+dx((E+p)*m/rho)=0'],'parameters':{'p':'0.4*(E-m^2/(2*rho))','d':'1+0.2*sin(2*pi*x)'},'outputs':{'pressure':'p'}";
    private static final String SOUND = "'equation':['p_t+v_x=0','v_t+p_x=0']";
    private static final String OPEN = sides("'default':{'type':'open'}");
    private static final String WALLS = sides("'default':{'type':'wall'}");

    private static double observedOrder(int points, IntFunction<Solved> run) {
        return Math.log(run.apply(points).field().error().rms()
                        / run.apply(2 * points).field().error().rms())
                / Math.log(2);
    }

    @ParameterizedTest
    @CsvSource({"upwind,hll,0.9", "muscl,rusanov,1.6", "muscl,hllem,1.6", "weno5,hll,4.7", "weno5,hllem,4.7"})
    void aDensityWaveConvergesAtTheSchemesOrder(String scheme, String flux, double least) {
        assertThat(observedOrder(
                        32,
                        points -> solve(
                                grid(ring(points)),
                                GAS,
                                "'initial':{'rho':'d','m':'d','E':'2.5+d/2'},'exact':{'rho':'1+0.2*sin(2*pi*(x-t))'}",
                                time("'end':0.1,'step':5e-4,'scheme':'" + scheme + "','flux':'" + flux + "'"))))
                .isGreaterThan(least);
    }

    @Test
    void sodsTubeInSiUnitsAndPrimitiveFieldsHasTheExactMiddleState() {
        Solved tube = solve(
                grid(axis(1000, 1010, 200)),
                "'equation':['rho_t+dx(rho*v)=0','dt(rho*v)+dx(rho*v^2+p)=0','dt(p/0.4+rho*v^2/2)+dx((3.5*p+rho*v^2/2)*v)=0']",
                OPEN,
                "'initial':{'rho':'if(x<1005,1,0.125)','p':'if(x<1005,1e5,1e4)'}",
                time("'end':0.0061"));
        assertThat(tube.values("p")[135]).isCloseTo(30313, within(60.0));
        assertThat(tube.values("v")[135]).isCloseTo(293.29, within(0.6));
    }

    @Test
    void onlyHllemKeepsAStandingContactSharp() {
        Function<String, Double> error = flux -> solve(
                        box(1, 40),
                        GAS,
                        OPEN,
                        "'initial':{'rho':'if(x<0.5,1,10)','E':2.5},'exact':{'rho':'if(x<0.5,1,10)'}",
                        time("'end':1,'flux':'" + flux + "'"))
                .error();
        assertThat(error.apply("hllem")).isLessThan(1e-12);
        assertThat(error.apply("hll")).isGreaterThan(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"muscl", "weno5"})
    void collidingBlastsKeepPressurePositiveAndWallsKeepMassAndEnergy(String scheme) {
        Solved blast = solve(
                box(1, 101),
                GAS,
                WALLS,
                "'initial':{'rho':1,'E':'if(x<0.105,2500,if(x>0.895,250,0.025))'}",
                time("'end':0.038,'scheme':'" + scheme + "'"));
        assertThat(blast.summary.fields().get("pressure").min()).isPositive();
        assertThat(blast.field().integral()).isCloseTo(1, within(1e-13));
        assertThat(blast.summary.fields().get("E").integral()).isCloseTo(0.105 * 2750 + 0.79 * 0.025, within(1e-10));
    }

    @Test
    void aGasAtRestStaysSoInASphereOnStretchedNodes() {
        Solved still = solve(
                grid(stretched(30, 1.3), "'coordinates':'spherical'"),
                "'equation':['rho_t+div([m])=0','m_t+div([m^2/rho])+dx(rho^1.4)=0']",
                WALLS,
                "'initial':{'rho':2}",
                time("'end':0.2"));
        assertThat(distance(still.values("m"), new double[30])).isLessThan(1e-12);
    }

    @Test
    void anInterfaceReflectsAndTransmitsByItsImpedances() {
        assertThat(solve(
                                grid(axis(-1, 1, 400)),
                                "'equation':['p_t+K*v_x=0','K*v_t+p_x=0'],'parameters':{'K':'if(x<0,1,4)'}",
                                OPEN,
                                "'initial':'exp(-100*(x+0.5)^2)'",
                                "'exact':{'p':'if(x<0,0.6*exp(-100*(x+0.5)^2),1.6*exp(-100*(x-0.5)^2))'}",
                                time("'end':1"))
                        .error())
                .isLessThan(0.03);
    }

    @Test
    void aDrivenSideKeepsTheOrder() {
        assertThat(observedOrder(
                        50,
                        points -> solve(
                                box(1, points),
                                SOUND,
                                sides("'xmin':'p=sin(6*t)','xmax':{'type':'open'}"),
                                "'initial':'sin(-6*x)','exact':'sin(6*(t-x))'",
                                time("'end':1.5"))))
                .isGreaterThan(1.5);
    }

    @Test
    void viscosityAndSourcesActAtTheirRates() {
        assertThat(solve(
                                grid(ring(100)),
                                "'equation':['u_t+v_x=0.001*u_xx-u','v_t+u_x=0.001*v_xx-v']",
                                "'initial':'sin(2*pi*x)','exact':'sin(2*pi*(x-t))*exp(-t-0.004*pi^2*t)'",
                                time("'end':1"))
                        .error())
                .isLessThan(2e-3);
    }

    @Test
    void aCurvedWallLetsNothingThrough() {
        Function<String, Solved> until = end -> solve(
                shaped(31, "x^2+y^2<1"),
                "'equation':['p_t+div([u,v])=0','u_t+p_x=0','v_t+p_y=0']",
                WALLS,
                "'initial':{'p':'exp(-8*((x-0.3)^2+y^2))'}",
                time("'end':" + end));
        assertThat(until.apply("2").field().integral())
                .isCloseTo(until.apply("1e-9").field().integral(), within(1e-13));
    }

    @Test
    void wenoFindsBuckleyAndLeverettsFront() {
        double[] u = solve(
                        box(1, 201),
                        "'equation':'u_t+dx(u^2/(u^2+(1-u)^2))=0'",
                        sides("'xmin':'u=1','xmax':{'type':'open'}"),
                        time("'end':0.5,'scheme':'weno5'"))
                .u();
        assertThat(Arrays.stream(u).filter(value -> value > 0.35).count() / 200.0)
                .isCloseTo((1 + Math.sqrt(2)) / 4, within(0.012));
    }

    @Test
    void aSystemThatIsNotHyperbolicIsNamed() {
        String start = "'initial':{'u':'0.1*sin(2*pi*x)'}";
        assertThat(refusal(grid(ring(20)), "'equation':['u_t+v_x=0','v_t-u_x=0']", start, time("'end':1")))
                .contains("not hyperbolic");
        assertThat(refusal(
                        grid(ring(20)),
                        "'equation':['u_t+v_x=0','v_t-u_x+w_x=0','w_t+9*w_x+0.1*u_x=0']",
                        start,
                        time("'end':1")))
                .contains("complex eigenvalues");
        assertThat(run(grid(ring(20)), "'equation':['u_t+v_x=1','v_t+dx(u-u^2/2)=0']", start, time("'end':2"))
                        .summary
                        .message())
                .contains("not hyperbolic");
        assertThat(refusal(grid(ring(20)), SOUND, time("'end':1,'scheme':'lax'")))
                .contains("For a system use 'muscl'");
    }

    @Test
    void anAtmosphereStaysAtRestToSecondOrderAtItsWalls() {
        IntFunction<Double> wind = points -> distance(
                solve(
                                box(1, points),
                                "'equation':['rho_t+dx(m)=0','m_t+dx(m^2/rho+rho)=-rho']",
                                WALLS,
                                "'initial':{'rho':'exp(-x)'}",
                                time("'end':0.5"))
                        .values("m"),
                new double[points]);
        assertThat(wind.apply(21) / wind.apply(41)).isGreaterThan(3.4);
    }

    @Test
    void aGeometricSourceIsTakenInItsLimitAtTheCentre() {
        Solved ball = solve(
                grid(axis(0, 4, 201)),
                "'equation':['p_t+v_x=-2*v/x','v_t+p_x=0']",
                WALLS,
                "'initial':{'p':'exp(-4*x^2)'}",
                time("'end':0.5"));
        assertThat(ball.values("p")[0]).isCloseTo(-Math.exp(-1), within(0.01));
    }

    @Test
    void noFilmRunsAheadOfADamBreak() {
        Solved dam = solve(
                grid(axis(-2, 3, 250)),
                "'equation':['h_t+dx(q)=0','q_t+dx(q^2/h+h^2/2)=0'],'outputs':{'v':'q/h'}",
                WALLS,
                "'initial':{'h':'if(x<0,1,1e-10)'},'exact':{'h':'min(1,max(0,2-x)^2/9)'}",
                time("'end':1"));
        assertThat(dam.error()).isLessThan(0.03);
        assertThat(dam.summary.fields().get("v").max()).isLessThan(2.5);
    }
}
