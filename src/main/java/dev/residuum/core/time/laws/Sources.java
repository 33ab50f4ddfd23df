package dev.residuum.core.time.laws;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Quotients;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Side;

/** The sources of a {@link TypedLaw} at the nodes. */
final class Sources {
    private Sources() {}

    /** On a side at which the source divides by zero, as a geometric one like m/x does, it is taken at the next node. */
    static Expr atNodes(Cells cells, Expr source) {
        for (Side side : cells.grid.sides()) {
            if (side == Side.EDGE) {
                continue;
            }
            Axis along = cells.grid.axis(side.axis());
            int end = side.outward() < 0 ? 0 : along.size() - 1;
            if (Quotients.divisors(source).stream()
                    .anyMatch(divisor -> divisor.substitute(side.axis(), Expr.constant(along.node(end)))
                            .isZero())) {
                Expr place = Expr.variable(side.axis());
                Expr atEnd = Expr.call(Op.EQUAL, place, Expr.constant(along.node(end)));
                return cells.placement()
                        .place(
                                source.substitute(
                                        side.axis(),
                                        Expr.call(
                                                Op.IF, atEnd, Expr.constant(along.node(end - side.outward())), place)),
                                -1,
                                slot -> Expr.call(
                                        Op.IF,
                                        cells.placement().atNode(atEnd),
                                        cells.at(Cells.STATE, Slots.field(slot), side.axis(), -side.outward()),
                                        cells.at(Cells.STATE, Slots.field(slot), 0, 0)));
            }
        }
        return cells.placement().atNode(source);
    }
}
