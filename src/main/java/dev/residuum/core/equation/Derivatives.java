package dev.residuum.core.equation;

import dev.residuum.core.formula.Calculus;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Coordinates;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.DerivedField;
import dev.residuum.core.problem.Value;
import dev.residuum.job.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The derivatives in the formulas of one problem. A field's first derivatives have slots of their own. Any other is kept
 * whole, as a variable that stands for it, so that what is written as a divergence can be discretized as one.
 */
public final class Derivatives implements Calculus {
    /** What an operator does to its operand. A divergence differs from a partial derivative only along a radius. */
    enum Kind {
        PARTIAL,
        DIVERGENCE,
        TIME,
        NORMAL
    }

    record Atom(Kind kind, int axis, Expr operand, int order) {
        boolean isSpatial() {
            return kind == Kind.PARTIAL || kind == Kind.DIVERGENCE;
        }
    }

    /** Fields, with those that are hidden, are numbered below this, and atoms from it on. */
    static final int FIRST_ATOM = 128;

    private static final int MOST_ATOMS = 600;
    private static final int HIGHEST_ORDER = 4;

    private final int axes;
    private final Coordinates coordinates;
    private final List<Atom> atoms = new ArrayList<>();
    private @Nullable Side side;

    public Derivatives(int axes, Coordinates coordinates) {
        this.axes = axes;
        this.coordinates = coordinates;
    }

    /** Reads something as it stands on a side. */
    public <T> T on(Side where, Supplier<T> read) {
        side = where;
        try {
            return read.get();
        } finally {
            side = null;
        }
    }

    static Expr value(int field) {
        return Expr.variable(Slots.value(field, Slots.Kind.STATE));
    }

    static int slope(int field, int axis) {
        return Slots.derivative(field, Slots.Kind.STATE, axis);
    }

    static int rateOf(int field) {
        return Slots.value(field, Slots.Kind.RATE);
    }

    static boolean isAtom(int slot) {
        return Slots.isField(slot) && Slots.field(slot) >= FIRST_ATOM;
    }

    Atom atom(int slot) {
        return atoms.get(Slots.field(slot) - FIRST_ATOM);
    }

    /** The field whose plain value an expression is, or −1. */
    static int fieldOf(Expr expr) {
        int slot = expr.slots().findFirst().orElse(0);
        return Slots.isField(slot) && !isAtom(slot) && expr.equals(value(Slots.field(slot))) ? Slots.field(slot) : -1;
    }

    /** The highest derivative of a field in space that an expression holds. */
    int order(Expr expr) {
        return expr.slots()
                .map(slot -> isAtom(slot) ? atom(slot).order : Slots.isSlope(slot) ? 1 : 0)
                .max()
                .orElse(0);
    }

    /** Whether an expression, or any operand within it, uses some variable. */
    boolean holds(Expr expr, IntPredicate variables) {
        return expr.usesAny(slot -> variables.test(slot) || (isAtom(slot) && holds(atom(slot).operand, variables)));
    }

    public boolean holdsRate(Expr expr) {
        return holds(expr, slot -> isAtom(slot) ? atom(slot).kind == Kind.TIME : Slots.isRate(slot));
    }

    Expr of(Kind kind, int axis, Expr operand) {
        Kind plain = kind == Kind.DIVERGENCE && power(axis) == 0 ? Kind.PARTIAL : kind;
        if (plain != Kind.DIVERGENCE
                && !operand.usesAny(slot -> Slots.isField(slot) || slot == (kind == Kind.TIME ? Slots.TIME : axis))) {
            return Expr.ZERO;
        }
        int field = fieldOf(operand);
        if (field >= 0 && (plain == Kind.PARTIAL || plain == Kind.TIME)) {
            return Expr.variable(plain == Kind.TIME ? rateOf(field) : slope(field, axis));
        }
        Atom atom = new Atom(plain, axis, operand, order(operand) + (plain == Kind.TIME ? 0 : 1));
        if (atom.order > HIGHEST_ORDER) {
            throw new Refusal(
                    "A derivative of order " + atom.order,
                    "The highest is the fourth; give an inner part a field and an equation of its own.");
        }
        if (!atoms.contains(atom)) {
            if (atoms.size() == MOST_ATOMS) {
                throw new Refusal(
                        "More than " + MOST_ATOMS + " different derivatives", "Write the problem more briefly.");
            }
            atoms.add(atom);
        }
        return value(FIRST_ATOM + atoms.indexOf(atom));
    }

    /** The power of the radius by which areas across an axis grow. */
    int power(int axis) {
        return switch (axis == 0 ? coordinates : Coordinates.CARTESIAN) {
            case CARTESIAN -> 0;
            case CYLINDRICAL -> 1;
            case SPHERICAL -> 2;
        };
    }

    @Override
    public int axes() {
        return axes;
    }

    @Override
    public int axis(char letter) {
        int axis = letter == 'r' && coordinates != Coordinates.CARTESIAN ? 0 : "xyz".indexOf(letter);
        return axis < axes ? axis : -1;
    }

    @Override
    public Expr partial(int axis, Expr operand) {
        return of(Kind.PARTIAL, axis, operand);
    }

    @Override
    public Expr divergence(int axis, Expr component) {
        return component.isZero() ? component : of(Kind.DIVERGENCE, axis, component);
    }

    @Override
    public Expr rate(Expr operand) {
        if (holds(operand, slot -> isAtom(slot) && atom(slot).kind == Kind.TIME && holdsRate(atom(slot).operand))) {
            throw new Refusal("A third derivative in time", "The highest is the second; give u_tt a field of its own.");
        }
        return of(Kind.TIME, -1, operand);
    }

    @Override
    public Expr normal(int axis) {
        if (side == null) {
            throw new Refusal("A normal away from the boundary", "'normal' and dn(…) belong in a condition itself.");
        }
        return side == Side.EDGE
                ? Expr.variable(Slots.normal(axis))
                : Expr.constant(side.axis() == axis ? side.outward() : 0);
    }

    @Override
    public Expr normalDerivative(Expr operand) {
        return side == Side.EDGE && fieldOf(operand) >= 0
                ? of(Kind.NORMAL, -1, operand)
                : IntStream.range(0, axes)
                        .mapToObj(axis ->
                                normal(axis).isZero() ? Expr.ZERO : normal(axis).times(partial(axis, operand)))
                        .reduce(Expr.ZERO, Expr::plus);
    }

    /** The chain rule, for an expression without atoms, given the derivative of each field's variable. */
    Expr chain(Expr expr, int variable, IntFunction<Expr> inner) {
        return expr.slots()
                .filter(Slots::isField)
                .mapToObj(slot -> expr.derivative(slot).times(inner.apply(slot)))
                .reduce(expr.slope(variable), Expr::plus);
    }

    /** What an atom is, given its operand and that operand's plain derivative. At r = 0, F / r is ∂F/∂r. */
    Expr withMetric(Atom atom, Expr operand, Expr derivative) {
        Expr radius = Expr.variable(0);
        return atom.kind != Kind.DIVERGENCE
                ? derivative
                : derivative.plus(Expr.call(Op.IF, radius, operand.over(radius), derivative)
                        .times(power(atom.axis)));
    }

    /** The expression with each atom replaced. */
    Expr replaceAtoms(Expr expr, Function<Integer, Expr> replacement) {
        Map<Integer, Expr> done = new HashMap<>();
        expr.slots().filter(Derivatives::isAtom).forEach(slot -> done.put(slot, replacement.apply(slot)));
        return done.isEmpty() ? expr : expr.substitute(slot -> done.getOrDefault(slot, Expr.variable(slot)));
    }

    /** A formula with its fields replaced by known ones and its derivatives worked out; a field without one may have only first derivatives. */
    public Expr workedOut(Expr expr, IntFunction<@Nullable Expr> known) {
        Expr flat = replaceAtoms(expr, slot -> {
            Atom atom = atom(slot);
            Expr operand = workedOut(atom.operand, known);
            if (atom.kind == Kind.NORMAL || operand.usesAny(atom.kind == Kind.TIME ? Slots::isField : Slots::isSlope)) {

                throw new Refusal(
                        "This derivative cannot be worked out here",
                        "It belongs in a typed equation, one of its conditions, or 'outputs'.");
            }
            return withMetric(
                    atom,
                    operand,
                    chain(
                            operand,
                            atom.kind == Kind.TIME ? Slots.TIME : atom.axis,
                            inner -> Expr.variable(slope(Slots.field(inner), atom.axis))));
        });
        return flat.substitute(slot -> {
            Expr given = Slots.isField(slot) ? known.apply(Slots.field(slot)) : null;
            return given == null ? Expr.variable(slot) : Slots.isSlope(slot) ? given.slope(Slots.axis(slot)) : given;
        });
    }

    /** One of {@code outputs}, in terms of plain derivatives of the fields. */
    public DerivedField output(String name, Value formula) {
        if (holdsRate(formula.expr())) {
            throw new Refusal("An output cannot hold a rate", "Write the equation's other side in its place.");
        }
        List<DerivedField.Partial> partials = new ArrayList<>();
        return new DerivedField(
                name, new Value(inPartials(formula.expr(), partials), formula.pointer(), formula.text()), partials);
    }

    private Expr inPartials(Expr expr, List<DerivedField.Partial> partials) {
        Map<Integer, Expr> meanings = new HashMap<>();
        for (int slot : expr.slots().filter(Slots::isField).toArray()) {
            if (isAtom(slot)) {
                Atom atom = atom(slot);
                Expr operand = inPartials(atom.operand, partials);
                meanings.put(
                        slot,
                        withMetric(
                                atom,
                                operand,
                                chain(
                                        operand,
                                        atom.axis,
                                        inner -> partial(partials.get(Slots.field(inner)), atom.axis, partials))));
            } else {
                meanings.put(
                        slot,
                        partial(
                                new DerivedField.Partial(Slots.field(slot), List.of(0, 0, 0)),
                                Slots.axis(slot),
                                partials));
            }
        }
        return expr.substitute(slot -> meanings.getOrDefault(slot, Expr.variable(slot)));
    }

    private static Expr partial(DerivedField.Partial of, int axis, List<DerivedField.Partial> partials) {
        DerivedField.Partial next = new DerivedField.Partial(
                of.field(),
                IntStream.range(0, 3)
                        .mapToObj(d -> of.orders().get(d) + (d == axis ? 1 : 0))
                        .toList());
        if (!partials.contains(next)) {
            partials.add(next);
        }
        return value(partials.indexOf(next));
    }
}
