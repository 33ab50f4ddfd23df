package dev.residuum.core.time;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How equations are solved for their rates node by node, as the explicit and exponential schemes need.
 *
 * @param rows for each field, the field among whose terms its equation is
 * @param definitions the fields that have no rate and are formulas of others, each after those that it needs
 */
public record ExplicitForm(List<Integer> rows, List<Integer> definitions) {
    /** There is one if every field either is such a formula, or has its rate alone in one equation, with a capacity that does not name it. */
    public static Optional<ExplicitForm> of(List<Field> fields) {
        int count = fields.size();
        List<Integer> rows = new ArrayList<>(Collections.nCopies(count, -1));
        for (int row = 0; row < count; row++) {
            Expr stored = stored(fields.get(row), row);
            int[] rates = stored.slots().filter(Slots::isRate).map(Slots::field).toArray();
            if (rates.length > 1
                    || (rates.length == 1
                            && (stored.uses(Slots.value(rates[0], Slots.Kind.STATE))
                                    || rows.set(rates[0], row) >= 0))) {
                return Optional.empty();
            }
        }
        List<Integer> definitions = new ArrayList<>();
        for (int round = 0; round < count; round++) {
            for (int row = 0; row < count; row++) {
                int defined = rows.contains(row) ? -1 : defined(fields.get(row), row, f -> rows.get(f) >= 0);
                if (defined >= 0) {
                    rows.set(defined, row);
                    definitions.add(defined);
                }
            }
        }
        boolean whole = !rows.contains(-1)
                && definitions.size() < count
                && IntStream.range(0, count).allMatch(f -> held(fields.get(f)).equals(held(fields.get(rows.get(f)))))
                && fields.stream()
                        .flatMap(field -> field.boundary().pieces())
                        .noneMatch(piece -> piece.condition() instanceof Condition.Borrowed);
        return whole ? Optional.of(new ExplicitForm(List.copyOf(rows), List.copyOf(definitions))) : Optional.empty();
    }

    /** The terms of an equation that hold rates. */
    static Expr stored(Field equation, int row) {
        return equation.capacity()
                .expr()
                .times(Expr.variable(Slots.value(row, Slots.Kind.RATE)))
                .plus(equation.coupling().storage().expr());
    }

    /** The one field of an equation that is not yet known, if it stands only in the reaction and source, and there times a number; else −1. */
    private static int defined(Field equation, int row, IntPredicate known) {
        Expr pointwise = equation.reaction()
                .expr()
                .times(Expr.variable(Slots.value(row, Slots.Kind.STATE)))
                .minus(equation.source().expr());
        IntPredicate open = slot -> Slots.isField(slot) && !known.test(Slots.field(slot));
        int[] slots = pointwise.slots().filter(open).toArray();
        if (slots.length != 1 || Slots.isSlope(slots[0])) {
            return -1;
        }
        Expr factor = pointwise.derivative(slots[0]);
        List<Expr> transport = Stream.concat(equation.velocity().stream(), equation.diffusivity().stream())
                .map(Value::expr)
                .toList();
        boolean readsOwn = !transport.stream().allMatch(Expr::isZero)
                || equation.boundary().has(Condition.Robin.class);
        boolean explicit = factor.isConstant()
                && !factor.isZero()
                && pointwise.isAffineIn(open)
                && (known.test(row) || !readsOwn)
                && Stream.concat(
                                transport.stream(),
                                Stream.concat(
                                                equation.coupling().values(),
                                                equation.boundary().values())
                                        .map(Value::expr))
                        .noneMatch(expr -> expr.usesAny(open));
        return explicit ? Slots.field(slots[0]) : -1;
    }

    /** Where a field has Dirichlet values. */
    private static Set<Map.Entry<Side, Expr>> held(Field field) {
        return field.boundary().sides().entrySet().stream()
                .flatMap(side -> side.getValue().stream()
                        .filter(piece -> piece.condition() instanceof Condition.Dirichlet)
                        .map(piece -> Map.entry(side.getKey(), piece.where())))
                .collect(Collectors.toSet());
    }
}
