package dev.residuum.core.equation;

import static dev.residuum.core.equation.Derivatives.isAtom;
import static java.util.Objects.requireNonNull;

import dev.residuum.core.formula.Enclosure;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Factored;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The conditions that apply together on a part of a side, turned into one for each row. */
final class Closure {
    private final List<NormalForm> forms;
    private final Constraint.Reader reader;
    private final Samples samples;
    private final Side side;
    final Map<Integer, Constraint> values = new TreeMap<>();
    final Map<Integer, Constraint> slopes = new LinkedHashMap<>();
    /** Condition objects that give a flux, and so say nothing of a slope. */
    final Map<Integer, Condition> fluxes = new TreeMap<>();

    Closure(List<NormalForm> forms, Constraint.Reader reader, Samples samples) {
        this.forms = forms;
        this.reader = reader;
        this.samples = samples;
        side = reader.side();
    }

    int count(IntPredicate fields) {
        return (int) Stream.of(values, slopes, fluxes)
                .flatMap(taken -> taken.keySet().stream())
                .filter(fields::test)
                .count();
    }

    /** False if the field has such a condition already. */
    boolean add(Constraint constraint) {
        return !fluxes.containsKey(constraint.field())
                && (constraint.onSlope() ? slopes : values).putIfAbsent(constraint.field(), constraint) == null;
    }

    List<Condition> conditions() {
        List<Condition> conditions = new ArrayList<>(
                IntStream.range(0, forms.size()).mapToObj(this::condition).toList());
        for (int lender : values.keySet()) {
            if (slopes.containsKey(lender)) {
                lend(lender, conditions);
            }
        }
        return conditions;
    }

    private void lend(int lender, List<Condition> conditions) {
        Value stated = requireNonNull(slopes.get(lender)).stated();
        Expr pointwise = forms.get(lender).row.pointwise();
        int borrower = IntStream.range(0, forms.size())
                .filter(field -> count(each -> each == field) == 0
                        && !(conditions.get(field) instanceof Condition.Borrowed)
                        && (forms.get(field).row.diffuses(field)
                                || forms.get(field).row.moves(field))
                        && (pointwise.usesAny(slot -> Slots.isField(slot) && Slots.field(slot) == field)
                                || isFreeEnd(lender, field)))
                .findFirst()
                .orElseThrow(
                        () -> Constraint.refusal(
                                stated,
                                "One field has both its value and its slope on '" + reader.name()
                                        + "', and no field of its equation has none. Remove one of the two, or give it to the other field."));
        if (side == Side.EDGE || conditions.get(lender).values().get(0).usesUnknowns()) {
            throw Constraint.refusal(
                    stated,
                    "Both the value and the slope of one field are offered only on a side of the box, and with a value that is known. On the edge of a shape, give the value and lap(…).");
        }
        conditions.set(
                borrower,
                new Condition.Borrowed(lender, new Value(inflow(lender, false), stated.pointer(), stated.text())));
    }

    /** The moment and the shear of a beam. With more axes the same pair does not determine a solution (Lopatinskii's condition). */
    private boolean isFreeEnd(int lender, int field) {
        return samples.grid().dimensions() == 1
                && reader.reduction().owner(lender) == reader.reduction().owner(field);
    }

    private Condition condition(int field) {
        NormalForm form = forms.get(field);
        Constraint value = values.get(field);
        if (value != null) {
            return new Condition.Dirichlet(like(value.stated(), known(value.solution(), value.stated())));
        }
        Condition given = fluxes.get(field);
        if (given != null) {
            return given;
        }
        Constraint slope = slopes.get(field);
        Value stated = slope != null ? slope.stated() : form.row.written();
        Expr inflow = inflow(field, true);
        if (slope == null) {
            return inflow.isZero() ? new Condition.Open() : new Condition.Flux(like(stated, inflow));
        }
        Expr outward = known(slope.solution(), stated).times(side == Side.EDGE ? 1 : side.outward());
        if (form.isPlain() && slope.factor().isConstant() && !outward.usesAny(Slots::isField)) {
            return new Condition.Neumann(like(stated, outward));
        }
        Factored exchange = Factored.of(inflow, Slots.value(field, Slots.Kind.STATE));
        Expr transfer = exchange.factor().negate();
        boolean robin = !transfer.usesAny(Slots::isField)
                && !exchange.rest().usesAny(Slots::isField)
                && (transfer.isConstant() || !transfer.mayJump())
                && samples.all(transfer, side).allMatch(h -> h > 0)
                && isPositive(transfer);
        return robin
                ? new Condition.Robin(
                        like(stated, transfer), like(stated, exchange.rest().over(transfer)))
                : new Condition.Flux(like(stated, inflow));
    }

    /** Whether a transfer coefficient is sure to be above zero in the whole box. */
    private boolean isPositive(Expr transfer) {
        Enclosure bounds = new Enclosure(List.of(transfer), 0);
        transfer.slots()
                .forEach(slot -> bounds.set(
                        slot,
                        slot < 3 ? samples.grid().axis(slot).from() : slot == Slots.TIME ? 0 : -1e100,
                        slot < 3 ? samples.grid().axis(slot).to() : 1e100));
        bounds.run();
        return bounds.low(0) > 0;
    }

    private static Value like(Value stated, Expr expr) {
        return new Value(expr, stated.pointer(), stated.text());
    }

    /**
     * What enters a row's cell through the side, with the given slopes put in. The side's own terms let the carried flux out as
     * they measure it, unless the field is held; if they do, that is left out here.
     */
    private Expr inflow(int field, boolean besideCarried) {
        NormalForm form = forms.get(field);
        Constraint slope = slopes.get(field);
        Value stated = slope != null ? slope.stated() : form.row.written();
        Expr carried = normalPart(form.carried::get);
        Expr rest = known(reader.alongNormal(normalPart(form.cross::get)), stated);
        Expr passing = known(reader.alongNormal(carried), stated);
        rest = besideCarried
                        && (passing.equals(carried)
                                || carried.slots()
                                        .noneMatch(
                                                slot -> Slots.isSlope(slot) && slopes.containsKey(Slots.field(slot))))
                ? rest
                : rest.minus(passing).plus(besideCarried ? carried : Expr.ZERO);
        boolean alike =
                side != Side.EDGE || form.diffusivity.stream().distinct().count() == 1;
        if (!alike) {
            return rest.plus(known(
                    reader.alongNormal(normalPart(
                            axis -> form.diffusivity.get(axis).times(Expr.variable(Derivatives.slope(field, axis))))),
                    stated));
        }
        Expr k = form.diffusivity.get(Math.max(0, side.axis()));
        int outward = side == Side.EDGE ? 1 : side.outward();
        // Where the condition gives k ∂u/∂n itself, k is not divided by, since it may vanish.
        double ratio = slope == null ? Double.NaN : samples.ratio(slope.factor(), k, side);
        return rest.plus(
                Double.isNaN(ratio)
                        ? known(k.times(Expr.variable(reader.across(field))), stated)
                                .times(outward)
                        : known(requireNonNull(slope).rest(), stated).times(-outward / ratio));
    }

    private Expr normalPart(IntFunction<Expr> component) {
        return side != Side.EDGE
                ? component.apply(side.axis()).times(side.outward())
                : IntStream.range(0, samples.grid().dimensions())
                        .mapToObj(axis -> component.apply(axis).times(Expr.variable(Slots.normal(axis))))
                        .reduce(Expr.ZERO, Expr::plus);
    }

    /** The expression with the slopes that are given put in, each once, and with what is left taken from the solution. */
    private Expr known(Expr expr, Value stated) {
        Expr result = expr;
        Set<Integer> waiting = new LinkedHashSet<>(slopes.keySet());
        for (boolean found = true; found; ) {
            Expr present = result;
            Optional<Integer> next = waiting.stream()
                    .filter(field -> present.uses(reader.across(field)))
                    .findFirst();
            found = next.isPresent();
            if (found) {
                waiting.remove(next.get());
                result = result.substitute(
                        reader.across(next.get()),
                        requireNonNull(slopes.get(next.get())).solution());
            }
        }
        return reader.reduction().derivatives.replaceAtoms(result, slot -> alongSide(slot, stated));
    }

    /** A derivative along the side follows from the value, or the slope, that the side gives the field. */
    private Expr alongSide(int slot, Value stated) {
        Derivatives derivatives = reader.reduction().derivatives;
        Derivatives.Atom atom = derivatives.atom(slot);
        if (atom.kind() == Derivatives.Kind.NORMAL) {
            return reader.measured(Derivatives.fieldOf(atom.operand()));
        }
        boolean ofSlope = atom.order() == 3;
        Expr along = ofSlope ? atom.operand() : Expr.variable(slot);
        Expr worked = Expr.variable(slot);
        if (side != Side.EDGE
                && (!ofSlope || atom.axis() == side.axis())
                && !derivatives.holds(along, inner -> Slots.isSlope(inner) && Slots.axis(inner) == side.axis())) {
            Map<Integer, Constraint> given = ofSlope ? slopes : values;
            if (!derivatives.holds(
                    along,
                    inner -> Slots.isField(inner)
                            && !isAtom(inner)
                            && (!given.containsKey(Slots.field(inner))
                                    || requireNonNull(given.get(Slots.field(inner)))
                                            .solution()
                                            .usesAny(Slots::isField)))) {
                worked = derivatives.workedOut(
                        along,
                        field -> given.containsKey(field)
                                ? requireNonNull(given.get(field)).solution()
                                : null);
            }
        }
        if (worked.usesAny(Slots::isField)) {
            throw Constraint.refusal(
                    stated,
                    "It needs a higher derivative along '" + reader.name()
                            + "' that no other condition gives, as the free edge of a plate does; that is not offered. Give the value there, or write the condition with lap(…).");
        }
        return worked;
    }
}
