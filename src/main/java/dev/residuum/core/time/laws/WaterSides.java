package dev.residuum.core.time.laws;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Condition;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the conditions of {@link SaintVenant} make of the state at a point of the boundary, and the flux there. */
record WaterSides(Boundary boundary, int axes, WaterFlux waterFlux) {
    List<Expr> held(Side side, int outline) {
        return IntStream.range(0, 1 + axes)
                .mapToObj(field -> boundary.select(
                        side,
                        outline,
                        condition -> field == 0 && condition instanceof Condition.Dirichlet given
                                ? given.value()
                                        .expr()
                                        .plus(NodeKernel.value(Cells.DATA, 0))
                                        .greater(Expr.ZERO)
                                : field == 1 + side.axis() && condition instanceof Condition.Wall
                                        ? Expr.ZERO
                                        : NodeKernel.value(Cells.STATE, field)))
                .toList();
    }

    List<Expr> outflow(Side side, int outline, List<Expr> normal) {
        Expr column = NodeKernel.value(Cells.SURVEY, SaintVenant.COLUMN);
        List<Expr> velocity = IntStream.range(0, axes)
                .mapToObj(axis -> NodeKernel.value(Cells.SURVEY, SaintVenant.VELOCITY + axis))
                .toList();
        Expr outward = IntStream.range(0, axes)
                .mapToObj(axis -> normal.get(axis).times(velocity.get(axis)))
                .reduce(Expr.ZERO, Expr::plus);
        Expr flow = column.times(outward);
        if (side == Side.EDGE) {
            Expr impact = flow.times(waterFlux.celerity(column).plus(outward.greater(Expr.ZERO)));
            return Stream.concat(Stream.of(Expr.ZERO), normal.stream().map(impact::times))
                    .toList();
        }
        // An open side is a face to the water beyond. It is seen along the outward normal, and turned back afterwards.
        Expr sign = normal.get(side.axis());
        List<Expr> open = !boundary.has(Condition.Open.class)
                ? Collections.nCopies(1 + axes, Expr.ZERO)
                : waterFlux.riemann(
                        new Reconstruction.Pair(
                                column,
                                NodeKernel.value(Cells.DATA, 1)
                                        .plus(NodeKernel.value(Cells.DATA, 0))
                                        .greater(Expr.ZERO)),
                        IntStream.range(0, axes)
                                .mapToObj(axis -> {
                                    Expr turn = axis == side.axis() ? sign : Expr.ONE;
                                    return new Reconstruction.Pair(
                                            turn.times(velocity.get(axis)),
                                            turn.times(NodeKernel.value(Cells.DATA, 2 + axis)));
                                })
                                .toList(),
                        side.axis());
        return IntStream.range(0, 1 + axes)
                .mapToObj(field -> boundary.select(side, outline, condition -> {
                    if (condition instanceof Condition.Open) {
                        return open.get(field).times(field == 1 + side.axis() ? sign : Expr.ONE);
                    }
                    if (condition instanceof Condition.Flux given) {
                        return discharge(given.inflow().expr(), side, field);
                    }
                    return condition instanceof Condition.Wall
                            ? Expr.ZERO
                            : flow.times(field == 0 ? Expr.ONE : velocity.get(field - 1));
                }))
                .toList();
    }

    /**
     * What leaves of a field where a discharge q enters. Water cannot pass a side at less than its critical depth, (q²/g)^(1/3):
     * it enters a shallower node at that depth, and no more is drawn from one than that allows.
     */
    private Expr discharge(Expr given, Side side, int field) {
        Expr column = NodeKernel.value(Cells.SURVEY, SaintVenant.COLUMN);
        Expr inflow = given.greater(column.times(waterFlux.celerity(column)).negate());
        if (field == 0) {
            return inflow.negate();
        }
        if (field != 1 + side.axis()) {
            return inflow.negate()
                    .greater(Expr.ZERO)
                    .times(NodeKernel.value(Cells.SURVEY, SaintVenant.VELOCITY + field - 1));
        }
        Expr square = inflow.times(inflow);
        Expr passing = column.greater(Expr.call(Op.POW, square.times(1 / waterFlux.gravity()), Expr.constant(1.0 / 3)));
        return square.over(passing.greater(Reconstruction.TINY))
                .plus(passing.times(passing).minus(column.times(column)).times(waterFlux.gravity() / 2))
                .times(side.outward());
    }
}
