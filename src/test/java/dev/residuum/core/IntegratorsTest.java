package dev.residuum.core;

import static dev.residuum.Problems.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.residuum.Solved;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The schemes with an embedded estimate, and the choice among them. */
class IntegratorsTest {
    private static final String FISHER = "'equation':'u_t = 0.01*u_xx + u*(1-u)','initial':'0.3+0.2*sin(2*pi*x)'";

    private static double[] fisher(String scheme, double step) {
        return solve(grid(ring(16)), FISHER, time("'end':2,'scheme':'" + scheme + "','step':" + step))
                .u();
    }

    @ParameterizedTest
    @CsvSource({"ssprk43,3", "rkc,2", "etdrk4,4"})
    void eachHasItsOrder(String scheme, double order) {
        double[] fine = fisher("ssprk43", 0.002);
        assertThat(Math.log(distance(fisher(scheme, 0.1), fine) / distance(fisher(scheme, 0.05), fine)) / Math.log(2))
                .isCloseTo(order, within(0.25));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ssprk43", "rkc", "etdrk4", "tr-bdf2"})
    void theErrorFollowsTheTolerance(String scheme) {
        double[] fine = fisher("ssprk43", 0.002);
        for (double tolerance : new double[] {1e-4, 1e-7}) {
            assertThat(distance(
                            solve(
                                            grid(ring(16)),
                                            FISHER,
                                            time("'end':2,'scheme':'" + scheme + "','tolerance':" + tolerance))
                                    .u(),
                            fine))
                    .isLessThan(0.2 * Math.pow(tolerance, 2.0 / 3));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ssprk43", "rkc", "etdrk4", "tr-bdf2"})
    void phaseSeparationKeepsItsMass(String scheme) {
        Solved run = solve(
                grid(ring(24), ring(24)),
                "'equation':'c_t = lap(c^3 - c - 0.002*lap(c))','initial':'0.1+0.2*sin(2*pi*x)*cos(4*pi*y)'",
                time("'end':0.02,'scheme':'" + scheme + "'"));
        assertThat(run.field().max()).isGreaterThan(0.8);
        assertThat(run.field().integral()).isCloseTo(0.1, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "etdrk4"})
    void aFastExchangeDoesNotFreezeTheSlowDecay(String scheme) {
        Solved run = solve(
                box(2, 41),
                "'equation':['a_t = 0.01*lap(a) - "
                        + (scheme.equals("auto")
                                ? "1e6*(a-b)','b_t = 0.01*lap(b) + 1e6"
                                : "1e2*(a-b)','b_t = 0.01*lap(b) + 1e2")
                        + "*(a-b)']",
                "'initial':{'a':'2*cos(pi*x)*cos(pi*y)','b':0},'exact':{'a':'cos(pi*x)*cos(pi*y)*exp(-0.02*pi^2*t)'}",
                sides("'default':['dn(a)=0','dn(b)=0']"),
                time("'end':5,'scheme':'" + scheme + "'"));
        assertThat(run.error()).isLessThan(5e-3);
    }

    @Test
    void autoLeavesAnExplicitSchemeWhenTheStepOutgrowsItAndSaysSo() {
        Solved run = solve(
                box(1, 2001),
                "'equation':'u_t = div((1+u^2)*grad(u))','initial':'x>0.5'",
                sides("'default':'dn(u)=0'"),
                time("'end':10"));
        assertThat(run.summary.why()).containsPattern("steps of '(ssprk43|rkc)' from t = 0, then .*'tr-bdf2'");
        assertThat(run.field().max() - run.field().min()).isLessThan(1e-5);
    }

    @Test
    void aSolitonTakesTheExponentialScheme() {
        Solved run = solve(
                grid("{'from':-20,'to':20,'points':1024,'periodic':true}"),
                "'equation':'u_t + 6*u*u_x + u_xxx = 0','initial':'2/cosh(x+5)^2','exact':'2/cosh(x+5-4*t)^2'",
                time("'end':2"));
        assertThat(run.summary.why()).contains("'etdrk4'");
        assertThat(run.error()).isLessThan(0.01);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "tr-bdf2"})
    void convectionIsOfSecondOrderAndMakesNoExtrema(String scheme) {
        String flow = "'equation':'u_t + u_x = 1e-9*u_xx'";
        String time = time("'end':1,'tolerance':1e-6,'scheme':'" + scheme + "'");
        assertThat(order(
                        64,
                        points -> solve(
                                grid(ring(points - 1)),
                                flow,
                                "'initial':'sin(2*pi*x)','exact':'sin(2*pi*(x-t))'",
                                time)))
                .isGreaterThan(1.8);
        Solved pulse = solve(grid(ring(100)), flow, "'initial':'abs(x-0.5)<0.2'", time);
        assertThat(pulse.field().min()).isGreaterThan(-1e-5);
        assertThat(pulse.field().max()).isBetween(0.999, 1 + 1e-5);
    }

    /** A vanishing artificial viscosity keeps a law out of the stencil kernels. */
    @ParameterizedTest
    @ValueSource(strings = {"u^2/2", "u*(1-u)", "sin(2*pi*y)*u", "(1+x)*u^2", "u^3/3"})
    void aLawsKernelsAgreeWithItsPlainFluxes(String flux) {
        Function<String, double[]> run = more -> solve(
                        grid(stretched(101, 1.1), ring(32)),
                        equation("conservation-law", "'flux':['" + flux + "','0.5*u^2']"),
                        "'initial':'0.2+0.6*sin(5*x+2*pi*y)'",
                        sides("'default':{'type':'open'}"),
                        time("'end':0.1,'step':0.001" + more))
                .u();
        assertThat(distance(run.apply(""), run.apply(",'artificialViscosity':1e-12")))
                .isLessThan(flux.contains("^3") ? 1e-3 : 1e-10);
    }
}
