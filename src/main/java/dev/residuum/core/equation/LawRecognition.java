package dev.residuum.core.equation;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.Value;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes typed equations for a system of conservation laws, if they have its form and diffusion does not govern them on their grid. */
final class LawRecognition {
    private final TypedEquation typed;
    private final int count;
    /** By field: the equation that stores it, its place among those typed, and the field in terms of what is stored. */
    private final LawRow[] rows;

    private final Value[] written;
    private final Expr[] shown;

    /** Whether the fields must be found from what is stored by iteration. They are then what the formulas are written in. */
    private boolean implicit;

    private LawRecognition(TypedEquation typed) {
        this.typed = typed;
        count = typed.residuals().size();
        rows = new LawRow[count];
        written = new Value[count];
        shown = new Expr[count];
    }

    /** Null if they are something else. */
    static TypedEquation.@Nullable Lowered of(TypedEquation typed) {
        TypedEquation.Marching time = typed.time();
        if (time == null
                || !time.suitsLaw()
                || (typed.residuals().size() < 2 && time.suitsDiffusion())
                || typed.unknowns().stream().anyMatch(unknown -> unknown.initialRate() != null)) {
            return null;
        }
        LawRecognition recognition = new LawRecognition(typed);
        return recognition.match() && (recognition.count > 1 || recognition.implicit)
                ? recognition.lowered(time)
                : null;
    }

    /** Gives each field the equation in which it is the only new one that is stored, and solves for it. */
    private boolean match() {
        States states = States.around(
                typed.grid(),
                typed.unknowns().stream()
                        .map(unknown -> unknown.initial().expr())
                        .toList());
        Map<Integer, LawRow> left = new TreeMap<>();
        for (int e = 0; e < count; e++) {
            LawRow row = LawRow.of(typed, typed.residuals().get(e).expr(), states);
            if (row == null) {
                return false;
            }
            left.put(e, row);
        }
        List<LawRow> all = List.copyOf(left.values());
        for (int round = 0; round < count; round++) {
            left.entrySet()
                    .removeIf(entry -> solve(entry.getValue(), typed.residuals().get(entry.getKey())));
        }
        implicit = !left.isEmpty();
        return !implicit || matchImplicitly(all);
    }

    private boolean matchImplicitly(List<LawRow> all) {
        Samples samples = new Samples(
                typed.grid(),
                typed.unknowns().stream()
                        .map(unknown -> unknown.initial().expr())
                        .toList(),
                0);
        List<Integer> order =
                StoreMatching.order(all.stream().map(row -> row.stored).toList(), samples);
        for (int field = 0; field < count; field++) {
            rows[field] = all.get(order.get(field));
            written[field] = typed.residuals().get(order.get(field));
            shown[field] = Derivatives.value(field);
        }
        return StoreMatching.isInvertible(stored(), samples);
    }

    private List<Expr> stored() {
        return IntStream.range(0, count)
                .mapToObj(field -> implicit ? rows[field].stored : Derivatives.value(field))
                .toList();
    }

    private boolean solve(LawRow row, Value residual) {
        int[] fresh = row.stored
                .slots()
                .filter(slot -> Slots.isField(slot) && shown[Slots.field(slot)] == null)
                .toArray();
        if (fresh.length != 1 || !row.stored.isAffineIn(slot -> slot == fresh[0])) {
            return false;
        }
        int field = Slots.field(fresh[0]);
        shown[field] = Derivatives.value(field)
                .minus(conserved(row.stored.substitute(fresh[0], Expr.ZERO)))
                .over(conserved(row.stored.derivative(fresh[0])));
        rows[field] = row;
        written[field] = residual;
        return true;
    }

    /** A formula of the user's fields and their slopes, in terms of the conserved ones. */
    private Expr conserved(Expr expr) {
        return expr.substitute(slot -> !Slots.isField(slot) || Derivatives.isAtom(slot)
                ? Expr.variable(slot)
                : !Slots.isSlope(slot)
                        ? shown[Slots.field(slot)]
                        : typed.derivatives()
                                .chain(
                                        shown[Slots.field(slot)],
                                        Slots.axis(slot),
                                        inner -> Expr.variable(
                                                Derivatives.slope(Slots.field(inner), Slots.axis(slot)))));
    }

    private List<Value> byField(IntFunction<Expr> formula) {
        return IntStream.range(0, count)
                .mapToObj(field -> written[field].map(any -> formula.apply(field)))
                .toList();
    }

    private static Expr withoutSlopes(Expr expr) {
        return expr.substitute(slot -> Slots.isSlope(slot) ? Expr.ZERO : Expr.variable(slot));
    }

    private Equation.LawSystem.Fluxes fluxes(int axis) {
        return new Equation.LawSystem.Fluxes(
                byField(field -> withoutSlopes(conserved(rows[field].flux[axis]))),
                byField(field -> {
                    Expr whole = conserved(rows[field].flux[axis]);
                    return whole.slots()
                            .filter(Slots::isSlope)
                            .mapToObj(slot -> whole.derivative(slot).times(Expr.variable(slot)))
                            .reduce(Expr.ZERO, Expr::minus);
                }),
                byField(field -> conserved(rows[field].planar[axis])));
    }

    private Field field(int index, Boundary boundary) {
        TypedEquation.Unknown unknown = typed.unknowns().get(index);
        Value zero = Value.constant(0, written[index].pointer());
        List<Value> none = Collections.nCopies(typed.grid().dimensions(), zero);
        Expr start = rows[index].stored.substitute(slot -> Slots.isField(slot)
                ? typed.unknowns().get(Slots.field(slot)).initial().expr()
                : Expr.variable(slot));
        return new Field(
                unknown.name(),
                written[index].map(any -> rows[index].capacity),
                none,
                none,
                zero,
                written[index].map(any -> conserved(rows[index].source)),
                boundary,
                implicit ? unknown.initial() : unknown.initial().map(any -> start),
                unknown.exact());
    }

    private TypedEquation.@Nullable Lowered lowered(TypedEquation.Marching time) {
        if (!Arrays.stream(rows)
                .flatMap(row -> Arrays.stream(row.flux))
                .allMatch(flux -> flux.isAffineIn(Slots::isSlope))) {
            return null;
        }
        List<Equation.LawSystem.Fluxes> axes = IntStream.range(0, typed.grid().dimensions())
                .mapToObj(this::fluxes)
                .toList();
        List<Field> bare = IntStream.range(0, count)
                .mapToObj(index -> field(index, new Boundary(Map.of(), "/boundary")))
                .toList();
        List<Expr> starts = bare.stream().map(field -> field.initial().expr()).toList();
        Samples samples = new Samples(typed.grid(), starts, 0);
        Storage storage = new Storage(stored());
        if (!IntStream.range(0, axes.size()).allMatch(axis -> dissipates(axes.get(axis), axis, storage, samples))
                || (time.suitsDiffusion()
                        && IntStream.range(0, axes.size())
                                .noneMatch(axis -> isSteep(bare, axes.get(axis), axis, storage, samples)))) {
            return null;
        }
        LawSides sides =
                new LawSides(typed, this::conserved, new Reflection(axes, bare, States.around(typed.grid(), starts)));
        if (!sides.read(bareSide -> onlyLeave(bare, axes.get(bareSide.axis()), bareSide, storage, samples))
                || (sides.leavesOneBare() && time.suitsDiffusion() && hasIntricateStore())) {
            return null;
        }
        Equation equation = new Equation.LawSystem(
                IntStream.range(0, count)
                        .mapToObj(index -> field(index, sides.boundary(index)))
                        .toList(),
                axes,
                List.of(shown),
                stored());
        return new TypedEquation.Lowered(
                equation,
                (count == 1 ? "A 'conservation-law' equation for " : "A system of 'conservation-law' equations for ")
                        + String.join(", ", equation.names()) + ", in time." + sides.notes());
    }

    private boolean hasIntricateStore() {
        return implicit || Arrays.stream(rows).anyMatch(row -> row.severalRates);
    }

    private Characteristics.Fan fan(List<Field> fields, Equation.LawSystem.Fluxes fluxes, Storage storage) {
        return new Characteristics(typed.grid(), fields, fluxes.carried(), storage)
                .fan(fields.stream().map(field -> field.capacity().expr()).toList());
    }

    /** Whether no wave enters by a side, and nothing diffuses through it. */
    private boolean onlyLeave(
            List<Field> fields, Equation.LawSystem.Fluxes fluxes, Side side, Storage storage, Samples samples) {
        Characteristics.Fan fan = fan(fields, fluxes, storage);
        return fluxes.viscous().stream().allMatch(flux -> flux.expr().isZero())
                && samples.all(
                                fan.centre()
                                        .times(side.outward())
                                        .minus(fan.radius().times(1 - 1e-9)),
                                side)
                        .allMatch(speed -> speed >= 0);
    }

    private static Expr diffusivity(Equation.LawSystem.Fluxes fluxes, int axis, Storage storage, int field, int by) {
        return storage.bySlope(fluxes.viscous().get(field).expr(), by, axis);
    }

    /** Second derivatives that diffuse backward, or make dispersive waves, are for the general form to judge. */
    private boolean dissipates(Equation.LawSystem.Fluxes fluxes, int axis, Storage storage, Samples samples) {
        return IntStream.range(0, count).allMatch(field -> {
            Expr own = diffusivity(fluxes, axis, storage, field, field);
            return samples.sign(own) >= 0
                    && IntStream.range(0, field)
                            .allMatch(other -> samples.sign(diffusivity(fluxes, axis, storage, field, other)
                                            .times(diffusivity(fluxes, axis, storage, other, field)))
                                    >= 0);
        });
    }

    /**
     * Whether a field that is carried has no diffusion, or has a cell Péclet number above 2 and a flux that can steepen or
     * couples it. Fields that only drift and diffuse are better served by implicit steps, and so are those with a store that may
     * saturate or exchange stiffly.
     */
    private boolean isSteep(
            List<Field> fields, Equation.LawSystem.Fluxes fluxes, int axis, Storage storage, Samples samples) {
        int[] carried = IntStream.range(0, count)
                .filter(field -> fluxes.carried().get(field).usesUnknowns())
                .toArray();
        if (carried.length == 0
                || Arrays.stream(rows)
                        .flatMap(row -> Arrays.stream(row.flux))
                        .noneMatch(flux -> flux.usesAny(Slots::isSlope))) {
            return carried.length > 0;
        }
        boolean drifts = Arrays.stream(carried).allMatch(field -> {
            Expr flux = fluxes.carried().get(field).expr();
            return flux.isAffineIn(Slots::isField)
                    && !flux.usesAny(slot -> Slots.isField(slot) && Slots.field(slot) != field);
        });
        if (drifts || hasIntricateStore()) {
            return false;
        }
        Expr speed = fan(fields, fluxes, storage).magnitude();
        return Arrays.stream(carried).anyMatch(field -> {
            Expr excess = speed.times(typed.grid().axis(axis).smallestSpacing() / 2)
                    .minus(diffusivity(fluxes, axis, storage, field, field)
                            .over(fields.get(field).capacity().expr()));
            return IntStream.range(0, Samples.count()).anyMatch(sample -> samples.at(excess, sample, null) > 0);
        });
    }
}
