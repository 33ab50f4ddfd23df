package dev.residuum.format;

import static dev.residuum.Problems.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.residuum.Solved;
import dev.residuum.core.formula.Curve;
import dev.residuum.core.formula.Enclosure;
import dev.residuum.core.formula.Expr;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TablesTest {
    @Test
    void newtonSeesTheSlopesOfAConductivity() {
        Solved solved = solve(
                "'parameters':{'k':{'table':[[0,1],[0.25,3.5],[1,11]]}}",
                box(1, 41),
                "'equation':'div(k(u)*grad(u)) = 0'",
                sides("'xmin':'u = 1','xmax':'u = 0'"),
                "'exact':'(sqrt(1+120*(1-x))-1)/10'");
        assertThat(solved.error()).isLessThan(1e-7);
        assertThat(solved.summary.nonlinearIterations()).isLessThan(12);
        assertThat(solved.summary.warnings()).isEmpty();
    }

    @Test
    void stepsLandOnTheTimesOfATableThatRepeats() {
        Solved solved = solve(
                "'parameters':{'p':{'table':[[0,0],[400,0],[401,2],[402,0],[500,0]]}}",
                box(1, 11),
                "'equation':'u_t = u_xx'",
                sides("'xmin':'dn(u) = p(mod(t, 500))','xmax':'dn(u) = 0'"),
                time("'end':1000"));
        for (double knot : new double[] {400, 401, 402, 900, 901, 902}) {
            assertThat(solved.stepTimes).anySatisfy(time -> assertThat(time).isCloseTo(knot, within(1e-8)));
        }
        assertThat(solved.field().integral()).isCloseTo(4, within(1e-3));
    }

    @Test
    void goingBeyondTheEndsIsToldOnlyWhereTheTableIsUsed() {
        String table = "'parameters':{'h':{'table':[[0,1],[0.6,1]]}}";
        assertThat(solve(table, box(1, 11), "'equation':'u_xx = 0'", sides("'xmin':'u = 1','xmax':'-dn(u) = h(u)*u'"))
                        .summary
                        .warnings())
                .isEmpty();
        assertThat(solve(
                                table,
                                box(1, 11),
                                "'equation':'div(h(u)*grad(u)) = 0'",
                                sides("'xmin':'u = 1','xmax':'u = 0'"))
                        .summary
                        .warnings())
                .singleElement()
                .asString()
                .contains("'h' runs from 0 to 0.6", "from 0 to 1.");
        assertThat(solve(table, box(1, 11), "'equation':'u_t = u_xx + h(t)'", CLOSED, time("'end':2"))
                        .summary
                        .warnings())
                .singleElement()
                .asString()
                .contains("from 0 to 2.");
    }

    @Test
    void boundsHoldEveryValueAndSlope() {
        Random random = new Random(3);
        Expr curve = Expr.of(
                new Curve(
                        "k",
                        random.doubles(30).sorted().toArray(),
                        random.doubles(30).toArray()),
                Expr.variable(0));
        List<Expr> both = List.of(curve, curve.derivative(0));
        Enclosure bounds = new Enclosure(both, 0);
        for (int trial = 0; trial < 500; trial++) {
            double[] points = random.doubles(3, -0.1, 1.1).sorted().toArray();
            bounds.set(0, points[0], points[2]);
            bounds.run();
            for (int k = 0; k < 2; k++) {
                assertThat(both.get(k).at(points[1])).isBetween(bounds.low(k), bounds.high(k));
            }
        }
    }

    @Test
    void aWrongTableIsRefusedWithItsRow() {
        assertThat(refusal(
                        "'parameters':{'k':{'table':[[0,1],[2,1],[1,1]]},'m':{'table':[[0,1],[1,null]]}}",
                        box(1, 5),
                        diffusion("'source':'k'"),
                        ZERO))
                .contains("/parameters/k/table: Row 3", "/parameters/m/table: Row 2", "Call it as k(u)");
    }

    @Test
    void theMeanOfAProductOfTablesIsExact() {
        Random random = new Random(5);
        Expr u = Expr.variable(0);
        Expr product = Expr.of(
                        new Curve(
                                "a",
                                random.doubles(90).sorted().toArray(),
                                random.doubles(90).toArray()),
                        u)
                .times(Expr.of(new Curve("b", new double[] {0, 1, 1, 2}, new double[] {1, 2, 5, 0}), u.times(2)));
        double sum = IntStream.range(0, 200_000)
                .mapToDouble(i -> product.at(-0.5 + (i + 0.5) / 100_000))
                .average()
                .orElseThrow();
        assertThat(product.meanOver(0, Expr.constant(0.5), Expr.ONE).value()).isCloseTo(sum, within(1e-7));
    }
}
