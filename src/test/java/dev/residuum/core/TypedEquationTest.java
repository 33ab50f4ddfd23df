package dev.residuum.core;

import static dev.residuum.Problems.ZERO;
import static dev.residuum.Problems.axis;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.diffusion;
import static dev.residuum.Problems.distance;
import static dev.residuum.Problems.grid;
import static dev.residuum.Problems.order;
import static dev.residuum.Problems.plan;
import static dev.residuum.Problems.refusal;
import static dev.residuum.Problems.ring;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.solve;
import static dev.residuum.Problems.time;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.residuum.Problems;
import dev.residuum.Solved;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TypedEquationTest {
    private static final String CLAMPED = sides("'default':['u = 0','dn(u) = 0']");

    private static String typed(String equation) {
        return "'equation':" + (equation.startsWith("[") ? equation : "'" + equation + "'");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "2 | u_xx + u_xy + u_yy = 3*exp(x+y) | 'xmax':'u_x = exp(1+y)','default':'u = exp(x+y)' | exp(x+y)",
                "2 | div([[2, 1], [1, 2]]*grad(u)) = 6*exp(x+y) | 'default':'u = exp(x+y)' | exp(x+y)",
                "2 | lap(lap(u)) = 4*exp(x+y) | 'default':['u = exp(x+y)','dn(u) = dot(normal, [1, 1])*exp(x+y)'] | exp(x+y)",
                "2 | u_xxxx + 2*u_xxyy + u_yyyy = 4*exp(x+y) | 'default':['u = exp(x+y)','lap(u) = 2*exp(x+y)'] | exp(x+y)",
                "3 | ∇²u = 3*exp(x+y+z) | 'zmax':'-dn(u) = 2*u - 3*exp(x+y+1)','default':'u = exp(x+y+z)' | exp(x+y+z)",
                "1 | u_xxx = exp(x) | 'xmin':['u = 1','u_x = 1'],'xmax':'u = exp(1)' | exp(x)",
                "1 | u_xxx = exp(x) | 'xmax':['u = exp(1)','u_x = exp(1)'],'xmin':'u = 1' | exp(x)",
                "1 | u_xxx + u_xx + u*u_x = 2*exp(x) + exp(2*x) | 'xmin':['u = 1','u_x = 1'],'xmax':'u = exp(1)' | exp(x)",
                "1 | u_xxxx = 1 | 'xmin':['u = 0','u_x = 0'],'xmax':['u_xx = 0','u_xxx = 0'] | x^2*(x^2 - 4*x + 6)/24"
            })
    void steadyEquationsAreSecondOrder(int axes, String equation, String conditions, String exact) {
        assertThat(order(
                        16,
                        points -> solve(
                                box(axes, points), typed(equation), sides(conditions), "'exact':'" + exact + "'")))
                .isBetween(1.8, 2.3);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "u_t + 0.01*u_xxx = 0 | sin(2*pi*x + 0.08*pi^3*t)",
                "u_t = -0.001*u_xxxx | sin(2*pi*x)*exp(-0.016*pi^4*t)",
                "u_t - u_xxt = u_xx | sin(2*pi*x)*exp(-4*pi^2*t/(1 + 4*pi^2))",
                "u_tt + 0.001*u_xxxx = 0 | sin(2*pi*x)*cos(sqrt(0.016)*pi^2*t)",
                "['u_t = 0.1*v_xx', 'v = u'] | sin(2*pi*x)*exp(-0.4*pi^2*t)"
            })
    void equationsInTimeAreSecondOrder(String equation, String exact) {
        assertThat(order(
                        32,
                        points -> solve(
                                grid(ring(points - 1)),
                                typed(equation),
                                "'initial':{'u':'sin(2*pi*x)'},'exact':{'u':'" + exact + "'}",
                                time("'end':0.5,'tolerance':1e-7"))))
                .isBetween(1.8, 2.2);
    }

    @Test
    void aTypedEquationGetsThePlanAndTheAnswerOfItsNamedForm() {
        Solved named = solve(box(2, 65), diffusion("'diffusivity':'1+x','source':1"), ZERO);
        Solved typed = solve(box(2, 65), typed("0 = div((1+x)*grad(u)) + 1"), sides("'default':'u = 0'"));
        assertThat(typed.summary.method()).isEqualTo(named.summary.method()).isEqualTo("fmg");
        assertThat(distance(typed.u(), named.u())).isLessThan(1e-14);
        assertThat(plan(grid(ring(32)), typed("u_t + dx(u^2/2) = 0"), time("'end':1"))
                        .scheme())
                .isEqualTo("muscl");
        assertThat(plan(grid(ring(32)), typed("u_tt = 4*u_xx"), time("'end':1")).scheme())
                .isEqualTo("leapfrog");
    }

    @Test
    void theClampedPlateTakesAboutAsManyIterationsOnAFinerGrid() {
        Solved coarse = solve(box(2, 65), typed("lap(lap(u)) = 1"), CLAMPED);
        Solved fine = solve(box(2, 129), typed("lap(lap(u)) = 1"), CLAMPED);
        assertThat(fine.field().max()).isCloseTo(0.00126532, within(1e-6));
        assertThat(fine.summary.preconditioner()).isEqualTo("multigrid");
        assertThat(fine.iterations()).isLessThanOrEqualTo(Math.min(16, coarse.iterations() + 3));
        assertThat(fine.summary.fields()).containsOnlyKeys("u");
    }

    @Test
    void aLongPlateOnStretchedCellsNeedsNoFallback() {
        Solved solved = solve(grid(axis(0, 20, 129), axis(0, 1, 33)), typed("lap(lap(u)) = 384"), CLAMPED);
        assertThat(solved.u()[16 * 129 + 64]).isCloseTo(1, within(0.01));
        assertThat(solved.summary.preconditioner()).isEqualTo("multigrid");
        assertThat(solved.iterations()).isLessThan(20);
    }

    @Test
    void blasiusLayerHasItsKnownShearAtTheWall() {
        Solved solved = solve(
                grid(axis(0, 10, 201)),
                typed("f_xxx + 0.5*f*f_xx = 0"),
                sides("'xmin':['f = 0','f_x = 0'],'xmax':'f_x = 1'"),
                "'initial':'x','outputs':{'shear':'f_xx'}");
        assertThat(solved.values("shear")[0]).isCloseTo(0.33206, within(5e-4));
    }

    @Test
    void whatStandsInsideADivergenceIsConserved() {
        Solved solved = solve(
                box(2, 17),
                typed("['n_t = div(grad(n) - 3*n*grad(c))', 'lap(c) + n = c']"),
                sides("'default':{'type':'wall'}"),
                "'initial':{'n':'1 + cos(pi*x)*y'}",
                time("'end':0.05"));
        assertThat(solved.field().integral()).isCloseTo(1, within(1e-8));
        assertThat(solved.field().max()).isLessThan(1.9);
    }

    @Test
    void outputsAreSecondOrderOnTheBoundaryToo() {
        Solved solved = solve(box(1, 11), typed("u_xx = 2"), sides("'default':'u = x^2'"), "'outputs':{'q':'-3*u_x'}");
        assertThat(solved.values("q")[0]).isCloseTo(0, within(1e-12));
        assertThat(solved.values("q")[10]).isCloseTo(-6, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "u_t = -u_xx - u_yy | 'u = 0' | 'time':{'end':1} | at position 8, diffuses backward",
                "u_t = lap(lap(u)) | ['u = 0','dn(u) = 0'] | 'time':{'end':1} | diffuses backward",
                "2*u_t = lap(u) | 'u = 0' | 'name':'' | /time: In '2*u_t = lap(u)': The rate, at position 3, needs 'time'",
                "-lap(u) = 1 + grad(u) | 'u = 0' | 'name':'' | a vector of 2 at position 13",
                "-kapa*lap(u) = 1 | 'u = 0' | 'parameters':{'kappa':1} | position 2 of /equation. Did you mean 'kappa'?",
                "lap(lap(u)) = 1 | 'u = 0' | 'name':'' | needs 2 conditions",
                "lap(u) = 1 | ['u = 0','dn(u) = 0'] | 'name':'' | /boundary/default/1",
                "lap(u) = 1 | 'u = hh' | 'name':'' | Unknown name 'hh' at position 5",
                "du/dt = lap(u) | 'u = 0' | 'time':{'end':1} | Write derivatives as u_t",
                "laplace(u) = 1 | 'u = 0' | 'name':'' | The operators are lap(…)",
                "lap(u) = 1 | 'u(0) = 0' | 'name':'' | A field takes no arguments",
                "lap(u) = 1 | 'u_n = 0' | 'name':'' | dn(u) is the outward derivative",
                "lap(lap(u)) = 1 | 'u = 0, u_x = 0' | 'name':'' | as a list of texts",
                "u_xx = u_yy | 'u = 0' | 'name':'' | ill-posed",
                "u_xxxxx = 1 | 'u = 0' | 'name':'' | order 5",
                "['lap(u) = p_x', 'lap(v) = p_y', 'u_x + v_y = 0'] | ['u = 0','v = 0'] | 'name':'' | stream function",
                "['p_t + v*v_x*p = 0', 'v_t + v*p_x = 0'] | {'type':'wall'} | 'time':{'end':1} | first-order system",
                "u_t = -lap(lap(u)) | ['u = 0','dn(u) = 0'] | 'time':{'end':1,'scheme':'adi'} | 'adi' is not offered with derivatives above the second",
                "lap(lap(u)) = 1 | ['u = 0','dn(u) = 0'] | 'discretization':{'method':'finite-element'} | Elements are not offered"
            })
    void mistakesAreRefusedWithTheirPlaceAndCause(String equation, String conditions, String more, String expected) {
        assertThat(refusal(box(2, 9), typed(equation), sides("'default':" + conditions), more))
                .contains(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "cg", "lu"})
    void aGivenFluxLeavesTheOperatorSymmetricWhereNothingFixesTheLevel(String method) {
        String solver = Problems.solver("'method':'" + method + "'");
        assertThat(solve(
                                Problems.grid(Problems.ring(64), Problems.ring(64)),
                                "'equation':'lap(p)=div([cos(2*pi*x)*exp(sin(2*pi*y)),sin(2*pi*x)*cos(2*pi*y)*exp(sin(2*pi*y))])','exact':'sin(2*pi*x)*exp(sin(2*pi*y))/(2*pi)'",
                                solver)
                        .error())
                .isLessThan(1e-3);
        assertThat(solve(
                                box(2, 41),
                                "'equation':'lap(p)=div([x*(3*y^2+1)-2*x,0])+dy(y-y^3)'",
                                sides("'default':'dn(p)=0'"),
                                solver)
                        .field()
                        .max())
                .isLessThan(1e-3);
    }
}
