package dev.residuum.core.equation;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Factored;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.problem.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A row, sorted into the coefficients of the field that it determines. */
final class NormalForm {
    final Row row;
    final Expr capacity;
    final Expr storage;
    final Expr reaction;
    final Expr source;
    final List<Expr> velocity = new ArrayList<>();
    final List<Expr> diffusivity = new ArrayList<>();
    final List<Expr> carried = new ArrayList<>();
    final List<Expr> cross = new ArrayList<>();
    private final int field;
    private final int own;
    private final boolean radial;

    /** The first derivative of a hidden field without diffusion is a third one, which disperses and must not be upwinded. */
    NormalForm(Row row, int field, boolean hidden, boolean radial) {
        this.radial = radial;
        this.row = row;
        this.field = field;
        own = Slots.value(field, Slots.Kind.STATE);
        boolean upwinded = !hidden || row.diffuses(field);
        Factored stored = Factored.of(row.pointwise(), Derivatives.rateOf(field));
        capacity = stored.factor();
        Expr rest = stored.rest();
        Expr others = Expr.ZERO;
        for (int slot : rest.slots().filter(Slots::isRate).toArray()) {
            Factored other = Factored.of(rest, slot);
            others = others.plus(other.factor().times(Expr.variable(slot)));
            rest = other.rest();
        }
        if (!row.pointwise().isAffineIn(Slots::isRate)) {
            throw row.refusal("It is not linear in its rates. Solve it for the rate, as in u_t = ….");
        }
        storage = others;
        for (int axis = 0; axis < row.flux().size(); axis++) {
            Factored moving = Factored.of(rest, Derivatives.slope(field, axis));
            boolean convects = upwinded && !moving.factor().usesAny(this::isOwnSlope);
            rest = convects ? moving.rest() : rest;
            velocity.add((convects ? moving.factor() : Expr.ZERO).plus(sortFlux(axis, upwinded)));
        }
        Factored reacting = Factored.of(rest, own);
        boolean linear =
                !reacting.factor().usesAny(Slots::isField) && !reacting.rest().usesAny(Slots::isField);
        reaction = linear ? reacting.factor() : Expr.ZERO;
        source = (linear ? reacting.rest() : rest).negate();
    }

    private boolean isOwnSlope(int slot) {
        return Slots.isSlope(slot) && Slots.field(slot) == field;
    }

    /** Sorts the flux along an axis, and returns the part of it that is just a velocity: one that is the same all along its way. */
    private Expr sortFlux(int axis, boolean upwinded) {
        Factored diffusive = Factored.of(row.flux().get(axis), Derivatives.slope(field, axis));
        Expr rest = diffusive.rest();
        diffusivity.add(diffusive.factor());
        Factored drift = upwinded ? Factored.of(rest, own) : new Factored(Expr.ZERO, rest);
        if (drift.rest().isZero()
                && !drift.factor().usesAny(slot -> slot == axis || Slots.isField(slot))
                && (axis > 0 || !radial || rest.isZero())) {
            carried.add(Expr.ZERO);
            cross.add(Expr.ZERO);
            return drift.factor().negate();
        }
        boolean whole = upwinded && !rest.usesAny(Slots::isSlope);
        boolean split = !whole && !drift.factor().usesAny(this::isOwnSlope);
        carried.add((whole ? rest : split ? drift.factor().times(Expr.variable(own)) : Expr.ZERO).negate());
        cross.add(whole ? Expr.ZERO : split ? drift.rest() : rest);
        return Expr.ZERO;
    }

    boolean drifts() {
        return carried.stream().anyMatch(flux -> flux.uses(own));
    }

    /** The flux that remains to be given on a side once its velocity is taken out. */
    Expr flux(int axis) {
        return diffusivity
                .get(axis)
                .times(Expr.variable(Derivatives.slope(field, axis)))
                .plus(cross.get(axis))
                .minus(carried.get(axis));
    }

    boolean isPlain() {
        return storage.isZero()
                && Stream.concat(carried.stream(), cross.stream()).allMatch(Expr::isZero);
    }

    Value value(Expr expr, String what, String name) {
        return new Value(expr, row.written().pointer(), "the " + what + " of " + name);
    }
}
