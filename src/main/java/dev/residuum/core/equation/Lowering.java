package dev.residuum.core.equation;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Coordinates;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Coupling;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.Value;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** From residual expressions and their conditions to fields in normal form. */
final class Lowering {
    /** A reaction this small beside the slowest diffusion fixes the level of a potential, and changes its slopes by no more. */
    private static final double GAUGE = 1e-8;

    final Reduction reduction;
    final Samples samples;
    final List<NormalForm> forms;
    final List<String> notes = new ArrayList<>();
    private final TypedEquation typed;
    private final List<String> names;

    Lowering(TypedEquation typed, List<Value> residuals) {
        this.typed = typed;
        reduction = new Reduction(typed.derivatives(), residuals);
        names = IntStream.range(0, reduction.rows.size())
                .mapToObj(field -> typed.unknowns().get(reduction.owner(field)).name())
                .toList();
        samples = new Samples(
                typed.grid(),
                typed.unknowns().stream()
                        .map(unknown -> unknown.initial().expr())
                        .toList(),
                typed.parameter());
        List<Row> rows = Posedness.upright(Matching.of(reduction.rows), samples);
        new Posedness(rows, names, samples).check(typed.time() != null);
        forms = IntStream.range(0, rows.size())
                .mapToObj(field -> new NormalForm(
                        rows.get(field),
                        field,
                        field >= reduction.visible,
                        typed.grid().coordinates() != Coordinates.CARTESIAN))
                .toList();
    }

    List<Field> fields() {
        Map<Side, List<SideConditions>> sides = new EnumMap<>(Side.class);
        typed.sides()
                .forEach((side, outlines) -> sides.put(
                        side,
                        outlines.stream()
                                .map(listed -> new SideConditions(
                                        reduction, forms, names, samples, side, listed, lead(side, listed)))
                                .toList()));
        List<Boundary> boundaries = IntStream.range(0, forms.size())
                .mapToObj(field -> {
                    Map<Side, List<Boundary.Piece>> pieces = new EnumMap<>(Side.class);
                    sides.forEach((side, conditions) -> pieces.put(
                            side,
                            IntStream.range(0, conditions.size())
                                    .boxed()
                                    .flatMap(outline -> conditions.get(outline).pieces(field).stream()
                                            .map(piece -> piece.on(outline)))
                                    .toList()));
                    pieces.values().removeIf(List::isEmpty);
                    return new Boundary(pieces, "/boundary");
                })
                .toList();
        boolean moves = boundaries.stream()
                .flatMap(boundary -> boundary.sides().values().stream())
                .flatMap(pieces ->
                        pieces.stream().collect(Collectors.groupingBy(Boundary.Piece::outline)).values().stream())
                .anyMatch(pieces ->
                        pieces.stream().anyMatch(piece -> piece.where().uses(Slots.TIME))
                                && pieces.stream().anyMatch(piece -> piece.condition() instanceof Condition.Dirichlet));
        if (moves) {
            throw new InvalidProblemException(
                    "/boundary",
                    "A 'where' depends on t on a side that fixes a value, and which nodes are held cannot change. Use a large transfer coefficient in place of the value.");
        }
        return IntStream.range(0, forms.size())
                .mapToObj(field -> field(field, boundaries))
                .toList();
    }

    private int lead(Side side, TypedEquation.Listed listed) {
        List<TypedEquation.Listed> opposite = side == Side.EDGE || typed.time() != null
                ? null
                : typed.sides().get(Side.of(side.axis(), -side.outward()));
        return opposite == null
                ? 0
                : listed.conditions().size() - opposite.get(0).conditions().size();
    }

    private Field field(int field, List<Boundary> boundaries) {
        NormalForm form = forms.get(field);
        String name = names.get(field);
        boolean hidden = field >= reduction.visible;
        BiFunction<List<Expr>, String, List<Value>> byAxis = (parts, what) ->
                parts.stream().map(part -> form.value(part, what, name)).toList();
        Coupling coupling = new Coupling(
                form.value(form.storage, "storage", name),
                byAxis.apply(form.carried, "flux"),
                byAxis.apply(form.cross, "flux"),
                form.drifts(),
                hidden,
                hidden ? -1 : writtenRow(field));
        return new Field(
                name,
                form.value(typed.time() == null ? Expr.ONE : form.capacity, "capacity", name),
                byAxis.apply(form.velocity, "velocity"),
                byAxis.apply(form.diffusivity, "diffusivity"),
                form.value(form.reaction.plus(gauge(field, boundaries)), "reaction", name),
                form.value(form.source, "source", name),
                boundaries.get(field),
                initial(field),
                hidden ? null : typed.unknowns().get(field).exact(),
                coupling);
    }

    /** Where a field's own place is taken by a hidden field's definition, its equation is in that one's. */
    private int writtenRow(int field) {
        int row = field;
        for (int hops = 0; hops < forms.size() && forms.get(row).row.defines() >= 0; hops++) {
            row = forms.get(row).row.defines();
        }
        return row;
    }

    /** In time, a potential that only its slopes tie to the rest would make every step singular. */
    private Expr gauge(int field, List<Boundary> boundaries) {
        IntPredicate level = slot -> Slots.isField(slot) && Slots.field(slot) == field && !Slots.isSlope(slot);
        boolean seen = forms.stream().anyMatch(form -> form.row.uses(level))
                || boundaries.stream()
                        .flatMap(Boundary::values)
                        .anyMatch(value -> value.expr().usesAny(level))
                || boundaries
                        .get(field)
                        .pieces()
                        .map(Boundary.Piece::condition)
                        .anyMatch(condition -> condition instanceof Condition.Dirichlet
                                || condition instanceof Condition.Robin
                                || condition instanceof Condition.Borrowed);
        if (seen || typed.time() == null || field >= reduction.visible) {
            return Expr.ZERO;
        }
        notes.add("Nothing fixes the level of " + names.get(field)
                + ", so its source is taken less its mean, and its own mean is about zero only if that is zero.");
        Axis axis = typed.grid().axis(0);
        return Expr.constant(GAUGE
                * samples.all(forms.get(field).diffusivity.get(0), null)
                        .filter(Double::isFinite)
                        .max()
                        .orElse(0)
                / Math.pow(axis.to() - axis.from(), 2));
    }

    private Value initial(int field) {
        TypedEquation.Unknown unknown = typed.unknowns().get(reduction.owner(field));
        if (field < reduction.visible) {
            return unknown.initial();
        }
        Reduction.Hidden hidden = reduction.hidden.get(field - reduction.visible);
        Value rate = unknown.initialRate();
        if (hidden.definition().equals(Expr.variable(Derivatives.rateOf(hidden.parent())))) {
            return rate != null ? rate : Value.constant(0, "/initial");
        }
        if (!hidden.stored()) {
            return Value.constant(0, "/initial");
        }
        if (typed.derivatives().order(hidden.definition()) > 0
                && unknown.initial().expr().mayJump()) {
            throw new InvalidProblemException(
                    unknown.initial().pointer(),
                    "The rate of a derivative needs a start that can be differentiated. Give a smooth formula.");
        }
        return new Value(
                typed.derivatives()
                        .workedOut(hidden.definition(), other -> initial(other).expr()),
                unknown.initial().pointer(),
                unknown.initial().text());
    }
}
