package dev.residuum.core;

import static dev.residuum.Problems.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.residuum.Problems;
import dev.residuum.Solved;
import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.MatrixAssembly.Linearization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.plan.Summary;
import dev.residuum.format.ProblemReader;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.ToLongFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShapesTest {
    private static final String DISC = "hypot(x-0.013,y+0.021)<1";
    private static final String HARMONIC = "'exact':'exp(x)*cos(y)'";
    private static final String SLOPE = "dot(normal,[exp(x)*cos(y),-exp(x)*sin(y)])";

    private static String holed(int points, String holes) {
        return grid(axis(-1.1, 1.1, points), axis(-1.1, 1.1, points), "'holes':{" + holes + "}");
    }

    /** Over two refinements, since the error of one grid depends on where the edge cuts its cells. */
    private static double meanOrder(int intervals, IntFunction<Solved> withPoints) {
        return (order(intervals, withPoints) + order(2 * intervals, withPoints)) / 2;
    }

    private static double imbalance(Summary.FieldSummary field) {
        return field.inflow().values().stream().mapToDouble(Double::doubleValue).sum() + field.production();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "u = exp(x)*cos(y)",
                "dn(u) = S",
                "dn(u) + 3*u = S + 3*exp(x)*cos(y)",
                "dn(u) + u^3 = S + (exp(x)*cos(y))^3"
            })
    void everyConditionOnACurvedEdgeIsSecondOrder(String condition) {
        assertThat(meanOrder(
                        48,
                        n -> solve(
                                shaped(n, DISC),
                                "'equation':'-lap(u) + u = exp(x)*cos(y)'",
                                sides("'edge':'" + condition.replace("S", SLOPE) + "'"),
                                HARMONIC)))
                .isGreaterThan(1.8);
    }

    @Test
    void aNormalSlopeWithADiffusivityByAxisKeepsTheFluxAlongTheEdge() {
        IntFunction<Solved> disc = n -> solve(
                shaped(n, DISC),
                "'equation':'-u_xx - 5*u_yy + u = 5*exp(x)*cos(y)'",
                sides("'edge':'dn(u) = " + SLOPE + "'"),
                HARMONIC);
        assertThat(order(48, disc)).isGreaterThan(1.7);
        assertThat(disc.apply(97).iterations()).isLessThan(20);
    }

    @Test
    void aBallWithARobinEdgeIsSecondOrder() {
        assertThat(meanOrder(
                        14,
                        n -> solve(
                                grid(
                                        axis(-1.1, 1.1, n),
                                        axis(-1.1, 1.1, n),
                                        axis(-1.1, 1.1, n),
                                        "'inside':'x^2+y^2+z^2<1'"),
                                "'equation':'-lap(u) = 6'",
                                sides("'edge':'dn(u) + 2*u = 0'"),
                                "'exact':'2-x^2-y^2-z^2'")))
                .isGreaterThan(1.7);
    }

    @Test
    void aRobinEdgeLeavesTheOperatorSymmetric() {
        Discretization disc = new Discretization(ProblemReader.read(json(
                shaped(41, DISC), "'equation':'-div((2+x)*grad(u)) = 1'", sides("'edge':'(2+x)*dn(u) + 3*u = y'"))));
        assertThat(disc.terms(Role.steady())
                        .matrix(Linearization.PICARD)
                        .assemble(State.at(0, 0, new double[disc.size()]), 0)
                        .sparse()
                        .isSymmetric())
                .isTrue();
    }

    @Test
    void randomEllipsesHaveTheirAreaAndBalanceToRounding() {
        SplittableRandom random = new SplittableRandom(3);
        for (int draw = 0; draw < 12; draw++) {
            double a = random.nextDouble(0.4, 0.9);
            double b = random.nextDouble(0.4, 0.9);
            String ellipse = "((x-" + random.nextDouble(0.1) + "-" + random.nextDouble(0.1) + "*y)/" + a + ")^2+(y/" + b
                    + ")^2<1";
            Summary.FieldSummary field = solve(
                            shaped(65, ellipse),
                            "'equation':'-lap(u) = 1'",
                            sides(draw % 2 == 0 ? "'edge':'dn(u) + u = 0'" : "'edge':'u = 0'"),
                            solver("'method':'lu'"))
                    .field();
            assertThat(field.production()).as(ellipse).isCloseTo(Math.PI * a * b, withinPercentage(0.2));
            assertThat(imbalance(field)).as(ellipse).isCloseTo(0, within(1e-10));
        }
    }

    @Test
    void eachHoleHasItsOwnInflow() {
        // Two wires whose outlines pass through nodes: the potential is that of line charges at x = ±0.4.
        String potential = "log(hypot(x+0.4,y)/hypot(x-0.4,y))";
        Summary.FieldSummary field = solve(
                        grid(
                                axis(-1, 1, 201),
                                axis(-1, 1, 201),
                                "'holes':{'plus':'hypot(x-0.5,y)<0.3','minus':'hypot(x+0.5,y)<0.3'}"),
                        "'equation':'lap(u) = 0'",
                        sides("'plus':'u = log(3)','minus':'u = -log(3)','default':'u = " + potential + "'"))
                .field();
        assertThat(field.inflow().get("plus")).isCloseTo(2 * Math.PI, withinPercentage(0.05));
        assertThat(field.inflow().get("minus")).isCloseTo(-2 * Math.PI, withinPercentage(0.05));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 273.15})
    void aFlowAlongAnInsulatedWallBringsNothingInAtAnyOffset(double offset) {
        Summary.FieldSummary field = solve(
                        shaped(65, "abs(y-0.4*x)<0.3"),
                        "'equation':'10*T_x + 4*T_y = lap(T) + 1'",
                        sides("'xmin':'T = " + offset + "','default':'dn(T) = 0'"))
                .field();
        assertThat(field.inflow().get("edge")).isCloseTo(0, within(1e-6));
    }

    @Test
    void aCutThinnerThanACellStillInsulates() {
        Solved solved = solve(
                shaped(23, "abs(x-0.04)>0.008"),
                "'equation':'lap(u) = 0'",
                sides("'xmin':'u = 0','xmax':'u = 1','default':'dn(u) = 0'"));
        assertThat(solved.field().inflow().get("xmax")).isCloseTo(0, within(1e-6));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0.01})
    void aPatchCountsWithItsTrueLength(double half) {
        Solved solved = solve(
                box(2, 11),
                "'equation':'lap(u) = 0'",
                sides("'ymin':[{'where':'abs(x-0.53)<" + half
                        + "','condition':'dn(u) = 1'},'dn(u) = 0'],'default':'u = 0'"));
        assertThat(solved.field().inflow().get("ymin")).isCloseTo(2 * half, within(1e-9));
    }

    @Test
    void aHoleThatNoGridLineCrossesIsNamed() {
        assertThat(solve(
                                holed(23, "'pin':'hypot(x-0.05,y-0.05)<0.02'"),
                                "'equation':'lap(u) = 1'",
                                sides("'pin':'u = 1','default':'u = 0'"))
                        .summary
                        .warnings())
                .anyMatch(warning -> warning.contains("'pin'"));
    }

    @Test
    void aHoleNeedsAConditionAndANameOfItsOwn() {
        assertThat(refusal(
                        holed(23, "'pipe':'hypot(x,y)<0.5'"),
                        "'equation':'lap(u) = 1'",
                        sides("'xmin':'u = 0','xmax':'u = 0','ymin':'u = 0','ymax':'u = 0'")))
                .contains("pipe");
        assertThat(refusal(holed(23, "'xmin':'hypot(x,y)<0.5'"), "'equation':'lap(u) = 1'", ZERO))
                .contains("/grid/holes/xmin");
    }

    @ParameterizedTest
    @ValueSource(strings = {"u_t = lap(u)", "u_t + dx(u^2/2) + dy(u) = 0"})
    void wallsKeepWhatAShapeHolds(String equation) {
        DoubleUnaryOperator total = end -> solve(
                        shaped(49, DISC),
                        "'equation':'" + equation + "'",
                        sides("'edge':{'type':'wall'}"),
                        "'initial':'exp(-8*((x-0.4)^2+y^2))'",
                        time("'end':" + end))
                .field()
                .integral();
        assertThat(total.applyAsDouble(0.5)).isCloseTo(total.applyAsDouble(1e-6), within(1e-7));
    }

    @Test
    void smallCellsDoNotShortenTheExplicitStep() {
        ToLongFunction<String> steps = grid -> solve(
                        grid, "'equation':'u_t = lap(u)'", CLOSED, "'initial':'x'", time("'end':0.1,'scheme':'ftcs'"))
                .summary
                .steps();
        assertThat(steps.applyAsLong(shaped(65, DISC)))
                .isLessThan(2 * steps.applyAsLong(grid(axis(-1.1, 1.1, 65), axis(-1.1, 1.1, 65))));
    }

    /** The centre node alone is of first order, which leaves 1.5 in the root mean square. */
    @Test
    void leapfrogConvergesAtTheCentreOfASphere() {
        assertThat(order(
                        64,
                        n -> solve(
                                grid(axis(0, 1, n), "'coordinates':'spherical'"),
                                equation("conservation-law", "'flux':['x*u']"),
                                sides("'xmax':" + held("exp(-3*t)*cos(x*exp(-t))")),
                                "'initial':'cos(x)','exact':'exp(-3*t)*cos(x*exp(-t))'",
                                time("'end':0.25,'scheme':'leapfrog','step':" + 0.25 / (n - 1)))))
                .isGreaterThan(1.4);
    }

    @Test
    void theGroupMethodConvergesWithAFluxOnTheEdge() {
        assertThat(Problems.order(
                        20,
                        points -> solve(
                                Problems.shaped(points, "x^2+y^2<0.8"),
                                Problems.diffusion("'velocity':['u-2',0],'source':'sin(x)+(1+sin(x))*cos(x)'"),
                                Problems.sides(
                                        "'default':{'type':'robin','transfer':1,'ambient':'3+sin(x)+cos(x)*x/hypot(x,y)'}"),
                                "'initial':3,'exact':'3+sin(x)'",
                                Problems.discretized(
                                        "'method':'finite-element','group':true,'convection':'centered'"))))
                .isGreaterThan(1.6);
    }
}
