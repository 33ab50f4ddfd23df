package dev.residuum.core.time.laws;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.PointFormula;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Equation;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** What the conditions of a {@link TypedLaw} make of the state at a point of the boundary, and the flux there. */
record TypedSides(Equation.LawSystem system, Grid grid, List<TypedFaces> faces) {
    /** So many values may depend on each other in turn, as energy does on momentum and that on density. */
    private static final int LONGEST_CHAIN = 3;

    private static Expr own(int field) {
        return NodeKernel.value(Cells.STATE, field);
    }

    private static Expr in(Expr formula, List<Expr> state) {
        return formula.substitute(slot -> Slots.isField(slot) ? state.get(Slots.field(slot)) : Expr.variable(slot));
    }

    private Expr select(int field, Side side, int outline, Function<Condition, Expr> formula) {
        return system.fields().get(field).boundary().select(side, outline, formula);
    }

    List<Expr> held(Side side, int outline) {
        List<Expr> once = IntStream.range(0, system.fields().size())
                .mapToObj(field -> select(
                        field,
                        side,
                        outline,
                        condition -> condition instanceof Condition.Dirichlet given
                                ? given.value().expr()
                                : own(field)))
                .toList();
        List<Expr> state = once;
        for (int round = 1; round < LONGEST_CHAIN; round++) {
            List<Expr> earlier = state;
            state = once.stream().map(value -> in(value, earlier)).toList();
        }
        return state;
    }

    /**
     * The places in a state whose field a side holds at zero, with its store. Clearing that store before the fields are
     * recovered keeps the others as they are, such as the mass at a wall.
     */
    int[] emptied() {
        Shape shape = grid.shape();
        IntStream.Builder places = IntStream.builder();
        for (int each = 0; each < system.fields().size(); each++) {
            int field = each;
            if (!system.stored()
                    .get(field)
                    .substitute(Slots.value(field, Slots.Kind.STATE), Expr.ZERO)
                    .isZero()) {
                continue;
            }
            grid.sides().stream().filter(side -> side != Side.EDGE).forEach(side -> {
                PointFormula zero =
                        new PointFormula(system.fields().get(field).boundary().holds(side, Expr::isZero));
                shape.side(side)
                        .filter(node -> zero.holds(grid.point(node)))
                        .forEach(node -> places.add(field * shape.nodes() + node));
            });
        }
        return places.build().toArray();
    }

    /** On an edge the node is not held, so the flux is that of the held state, with a penalty on the node's difference from it. */
    List<Expr> outflow(Side side, int outline, List<Expr> normal) {
        int count = system.fields().size();
        List<Expr> state = side == Side.EDGE
                ? held(side, outline)
                : IntStream.range(0, count).mapToObj(TypedSides::own).toList();
        double reach =
                grid.axes().stream().mapToDouble(Axis::smallestSpacing).max().orElseThrow() / 2;
        IntFunction<Expr> outwardSlope = field -> select(
                field,
                side,
                outline,
                condition -> condition instanceof Condition.Neumann given
                        ? given.derivative().expr()
                        : condition instanceof Condition.Dirichlet
                                ? state.get(field).minus(own(field)).times(side == Side.EDGE ? 1 / reach : 0)
                                : Expr.ZERO);
        return IntStream.range(0, count)
                .mapToObj(field -> {
                    Expr carried = Expr.ZERO;
                    Expr viscous = Expr.ZERO;
                    Expr speed = Expr.ZERO;
                    for (int axis = 0; axis < normal.size(); axis++) {
                        Equation.LawSystem.Fluxes fluxes = system.axes().get(axis);
                        carried = carried.plus(normal.get(axis)
                                .times(in(fluxes.carried().get(field).expr(), state)));
                        viscous = viscous.plus(normal.get(axis)
                                .times(fluxes.viscous()
                                        .get(field)
                                        .expr()
                                        .substitute(slot -> Slots.isSlope(slot)
                                                ? normal.get(Slots.axis(slot))
                                                        .times(outwardSlope.apply(Slots.field(slot)))
                                                : Slots.isField(slot)
                                                        ? state.get(Slots.field(slot))
                                                        : Expr.variable(slot))));
                        speed = speed.plus(normal.get(axis)
                                .times(normal.get(axis))
                                .times(faces.get(axis).speedAtSide()));
                    }
                    Expr capacity = system.fields().get(field).capacity().expr();
                    Expr stored = system.stored().get(field);
                    Expr penalty = speed.times(capacity).times(stored.minus(in(stored, state)));
                    Expr inviscid = side == Side.EDGE
                            ? carried.plus(select(
                                    field,
                                    side,
                                    outline,
                                    condition -> condition instanceof Condition.Dirichlet ? penalty : Expr.ZERO))
                            : carried;
                    Expr whole = inviscid.minus(viscous);
                    return select(
                                    field,
                                    side,
                                    outline,
                                    condition -> condition instanceof Condition.Wall
                                            ? Expr.ZERO
                                            : condition instanceof Condition.Flux given
                                                    ? inviscid.minus(
                                                            given.inflow().expr())
                                                    : whole)
                            .over(capacity);
                })
                .toList();
    }
}
