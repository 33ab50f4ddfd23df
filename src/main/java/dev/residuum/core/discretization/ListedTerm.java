package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.PointList;
import dev.residuum.core.grid.Shape;
import java.util.Arrays;
import java.util.List;

/** A term on the sides or the edge that reads and feeds only its points' own nodes, evaluated as one list. */
final class ListedTerm {
    private final int field;
    private final int size;
    private final int[] nodes;
    private final double[] measures;
    private final PointList formula;
    private final int[] fieldSlots;

    ListedTerm(Term term, Shape shape) {
        List<QuadraturePoints.Point> points = term.sites().listed(shape);
        field = term.field();
        size = shape.nodes();
        nodes = points.stream().mapToInt(QuadraturePoints.Point::node).toArray();
        measures = points.stream().mapToDouble(QuadraturePoints.Point::measure).toArray();
        formula = new PointList(
                Coefficients.frozen(term.integrand().get(0)),
                nodes.length,
                slot -> index -> points.get(index).variable(slot));
        fieldSlots = formula.fieldSlots();
    }

    static boolean takes(Term term) {
        return term.sites().isBoundary()
                && Arrays.stream(term.sites().rules).allMatch(rule -> rule.span == 0)
                && term.integrand().stream().skip(1).allMatch(Expr::isZero)
                && !term.integrand()
                        .get(0)
                        .usesAny(slot -> Slots.isSlope(slot)
                                || (term.sites().points == null && slot >= Slots.length(0) && slot <= Slots.length(2)));
    }

    void clear(double[] out) {
        for (int node : nodes) {
            out[field * size + node] = 0;
        }
    }

    void subtract(double time, double[] u, double[] out) {
        for (int slot : fieldSlots) {
            double[] values = formula.input(slot);
            int start = Slots.field(slot) * size;
            for (int point = 0; point < nodes.length; point++) {
                values[point] = u[start + nodes[point]];
            }
        }
        double[] values = formula.at(time, 0);
        for (int point = 0; point < nodes.length; point++) {
            out[field * size + nodes[point]] -= measures[point] * values[point];
        }
    }

    double cost() {
        return formula.cost();
    }
}
