package dev.residuum.core.time.laws;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.NodeRows;
import dev.residuum.core.grid.PointFormula;
import dev.residuum.core.grid.StateFormula;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntFunction;

/** Places a law's formulas at the nodes and faces of some {@link Cells}, as inputs of their stencil kernels. */
record Placement(Cells cells) {
    /**
     * A formula at the faces across an axis or, if that is −1, at the nodes. Its parts that depend on place alone are stored.
     *
     * @param state what each slot of a field stands for
     */
    Expr place(Expr formula, int faceAxis, IntFunction<Expr> state) {
        Map<Expr, Expr> parts = new HashMap<>();
        formula.partsIn(slot -> slot < Slots.TIME)
                .forEach(part -> parts.put(part, cells.once(() -> stored(sample(part, faceAxis)), part, faceAxis)));
        return formula.substitute(parts, slot -> Slots.isField(slot) ? state.apply(slot) : Expr.variable(slot));
    }

    /** A formula of the state at the node itself. */
    Expr atNode(Expr formula) {
        return place(
                formula,
                -1,
                slot -> Slots.isSlope(slot)
                        ? cells.slope(Slots.field(slot), Slots.axis(slot), 0, 0)
                        : cells.at(Cells.STATE, Slots.field(slot), 0, 0));
    }

    /** The least value of a formula of place at a node and at its neighbours along an axis, from one offset to the next node. */
    Expr least(Expr formula, int axis, int from) {
        return formula.isConstant()
                ? formula
                : cells.once(
                        () -> {
                            double[] values = sample(formula, -1);
                            return cells.inputs.coefficient(NodeRows.of(
                                    cells.shape,
                                    node -> cells.absent.get(node)
                                            ? Double.NaN
                                            : Math.min(
                                                    Math.min(
                                                            values[node],
                                                            from < 0 && cells.joins(node, axis, -1)
                                                                    ? values[cells.shape.neighbour(node, axis, -1)]
                                                                    : values[node]),
                                                    cells.joins(node, axis, 1)
                                                            ? values[cells.shape.neighbour(node, axis, 1)]
                                                            : values[node])));
                        },
                        "least",
                        formula,
                        axis,
                        from);
    }

    private Expr stored(double[] values) {
        return cells.inputs.coefficient(NodeRows.of(values, 0));
    }

    /** NaN where it does not matter, and infinite where it matters and has no value. */
    double[] sample(Expr formula, int faceAxis) {
        double[] values = new double[cells.shape.nodes()];
        new StateFormula(cells.grid, faceAxis < 0 ? formula : pastFaces(formula, faceAxis), faceAxis)
                .evaluate(0, 0, values, values);
        PointFormula point = new PointFormula(formula);
        for (int node = 0; node < values.length; node++) {
            if (!cells.whole && (faceAxis < 0 ? cells.absent.get(node) : cells.area(node, faceAxis, 1) == 0)) {
                values[node] = Double.NaN;
            } else if (Double.isNaN(values[node])) {
                double within = point.at(faceAxis < 0 ? cells.cut.place(node) : cells.cut.place(node, faceAxis, 1), 0);
                values[node] = Double.isNaN(within) ? Double.POSITIVE_INFINITY : within;
            }
        }
        return values;
    }

    /** A formula that steps is taken a hair past each face, so that rounding does not decide its side. */
    private Expr pastFaces(Expr formula, int axis) {
        Expr past = Expr.variable(axis).plus(Expr.constant(cells.grid.axis(axis).hair()));
        return formula.mayJump() ? formula.substitute(axis, past) : formula;
    }
}
