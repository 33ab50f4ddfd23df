package dev.residuum.core.equation;

import static dev.residuum.core.equation.Derivatives.isAtom;
import static dev.residuum.core.equation.Derivatives.value;

import dev.residuum.core.formula.Calculus;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.problem.Value;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Reduces residual expressions to {@link Row}s of first order in time and second in space. What is of a higher order gets a
 * hidden field, so that every derivative has a compact stencil.
 */
final class Reduction {
    /**
     * A hidden field.
     *
     * @param parent the user's field that it is a derivative of
     * @param stored whether its own rate is taken, so that it needs a start
     */
    record Hidden(Expr definition, int parent, boolean stored) {}

    final List<Row> rows = new ArrayList<>();
    final List<Hidden> hidden = new ArrayList<>();
    final Derivatives derivatives;
    final int visible;
    private final Deque<Row> pending = new ArrayDeque<>();
    private Value current;

    Reduction(Derivatives derivatives, List<Value> residuals) {
        this.derivatives = derivatives;
        visible = residuals.size();
        current = residuals.get(0);
        residuals.forEach(residual -> pending.add(new Row(residual, -1, residual.expr(), List.of())));
        while (!pending.isEmpty()) {
            Row next = pending.remove();
            current = next.written();
            try {
                rows.add(inDivergenceForm(next, firstOrderInTime(next.pointwise(), false)));
            } catch (Calculus.Refusal refusal) {
                throw next.refusal(String.valueOf(refusal.getMessage()));
            }
        }
        // Where a rate has a field of its own, only that field's definition keeps it.
        rows.replaceAll(row -> row.map(expr -> expr.substitute(slot -> {
            int field = Slots.isRate(slot) ? find(Expr.variable(slot)) : -1;
            return field < 0 || field == row.defines() ? Expr.variable(slot) : value(field);
        })));
    }

    /** The user's field that a field is or belongs to. */
    int owner(int field) {
        return field < visible ? field : hidden.get(field - visible).parent;
    }

    /** The hidden field with a definition, or −1. */
    int find(Expr definition) {
        return IntStream.range(0, hidden.size())
                .filter(h -> hidden.get(h).definition.equals(definition))
                .map(h -> visible + h)
                .findFirst()
                .orElse(-1);
    }

    private int hide(Expr definition, boolean stored) {
        int known = find(definition);
        if (known >= 0) {
            hidden.set(
                    known - visible,
                    new Hidden(definition, owner(known), stored || hidden.get(known - visible).stored));
            return known;
        }
        int field = visible + hidden.size();
        if (field == Derivatives.FIRST_ATOM) {
            throw new Calculus.Refusal(
                    "There are too many different higher derivatives", "Write the problem more briefly.");
        }
        hidden.add(new Hidden(definition, owner(mostDifferentiated(definition)), stored));
        pending.add(new Row(current, field, value(field).minus(definition), List.of()));
        return field;
    }

    private int mostDifferentiated(Expr expr) {
        return expr.slots()
                .filter(Slots::isField)
                .boxed()
                .max(Comparator.comparingInt(slot -> derivatives.order(Expr.variable(slot))))
                .map(slot ->
                        isAtom(slot) ? mostDifferentiated(derivatives.atom(slot).operand()) : Slots.field(slot))
                .orElse(0);
    }

    /** Leaves only the fields' own rates, and those outside every other derivative. */
    private Expr firstOrderInTime(Expr expr, boolean within) {
        Expr rated = derivatives.replaceAtoms(expr, slot -> {
            Derivatives.Atom atom = derivatives.atom(slot);
            Expr operand = firstOrderInTime(atom.operand(), true);
            // Smooth data are differentiated exactly, unless that is the last step of a divergence.
            if (within && atom.isSpatial() && !operand.usesAny(Slots::isField) && !operand.mayJump()) {
                return derivatives.withMetric(atom, operand, operand.derivative(atom.axis()));
            }
            return atom.kind() == Derivatives.Kind.TIME
                    ? rate(operand)
                    : derivatives.of(atom.kind(), atom.axis(), operand);
        });
        return !within
                ? rated
                : rated.substitute(
                        slot -> Slots.isRate(slot) ? value(hide(Expr.variable(slot), false)) : Expr.variable(slot));
    }

    /** The chain rule conserves only what is linear, or continuous in one field; anything else is stored as a field of its own. */
    private Expr rate(Expr stored) {
        long fields = stored.slots().filter(Slots::isField).count();
        boolean direct = derivatives.order(stored) == 0
                && (fields == 0
                        ? !stored.mayJump()
                        : !stored.uses(Slots.TIME)
                                && (stored.isAffineIn(Slots::isField)
                                        || (fields == 1 && !jumpsWith(stored, Slots::isField))));
        return direct
                ? derivatives.chain(stored, Slots.TIME, slot -> Expr.variable(Derivatives.rateOf(Slots.field(slot))))
                : Expr.variable(Derivatives.rateOf(hide(stored, true)));
    }

    private static boolean jumpsWith(Expr expr, IntPredicate variables) {
        return expr.substitute(slot -> variables.test(slot) ? Expr.variable(slot) : Expr.constant(0.618))
                .mayJump();
    }

    private Row inDivergenceForm(Row origin, Expr whole) {
        Expr residual = withoutRoughFactor(expandLower(whole));
        Expr pointwise = derivatives.replaceAtoms(residual, slot -> Expr.ZERO);
        Expr[] flux = new Expr[derivatives.axes()];
        Arrays.fill(flux, Expr.ZERO);
        for (int slot : residual.slots().filter(Derivatives::isAtom).toArray()) {
            Derivatives.Atom atom = derivatives.atom(slot);
            Expr factor = residual.derivative(slot);
            if (!residual.isAffineIn(Derivatives::isAtom) || isRough(factor)) {
                throw new Calculus.Refusal(
                        "Its highest derivatives are not in divergence form, and cannot be brought into it",
                        "Write them as div(…) or dx(…), or times factors that are smooth and free of derivatives.");
            }
            // a ∇·F = ∇·(a F) − ∇a·F, and ∂F/∂r = ∇·F − power F / r.
            Expr slope = derivatives.chain(
                    factor, atom.axis(), inner -> Expr.variable(Derivatives.slope(Slots.field(inner), atom.axis())));
            Expr metric = atom.kind() == Derivatives.Kind.DIVERGENCE
                    ? Expr.ZERO
                    : factor.times(derivatives.power(atom.axis())).over(Expr.variable(0));
            flux[atom.axis()] = flux[atom.axis()].minus(factor.times(atom.operand()));
            pointwise = pointwise.minus(slope.plus(metric).times(atom.operand()));
        }
        return new Row(
                origin.written(),
                origin.defines(),
                resolved(pointwise),
                Arrays.stream(flux).map(each -> resolved(gathered(each))).toList());
    }

    /** Derivatives below the highest that are not added up with constant factors become values at the nodes. */
    private Expr expandLower(Expr residual) {
        int highest = derivatives.order(residual);
        return derivatives.replaceAtoms(residual, slot -> {
            Expr factor = residual.derivative(slot);
            boolean conserved = residual.isAffineIn(other -> other == slot)
                    && !factor.usesAny(other -> other < 3 || Slots.isField(other));
            int order = derivatives.atom(slot).order();
            return !conserved
                            && (order == 1
                                    || (order < highest
                                            && (isRough(factor) || !residual.isAffineIn(other -> other == slot))))
                    ? resolved(Expr.variable(slot))
                    : Expr.variable(slot);
        });
    }

    private static boolean isRough(Expr factor) {
        return factor.usesAny(slot -> Slots.isSlope(slot) || Slots.isRate(slot) || isAtom(slot))
                || jumpsWith(factor, slot -> slot < 3 || Slots.isField(slot));
    }

    /** A factor that cannot be differentiated, if all the derivatives have it, divides the rest instead. */
    private Expr withoutRoughFactor(Expr residual) {
        int[] atoms = residual.slots().filter(Derivatives::isAtom).toArray();
        if (atoms.length == 0 || !residual.isAffineIn(Derivatives::isAtom)) {
            return residual;
        }
        Expr factor = residual.derivative(atoms[0]);
        if (!isRough(factor)
                || !Arrays.stream(atoms)
                        .allMatch(slot -> residual.derivative(slot).equals(factor))) {
            return residual;
        }
        return Arrays.stream(atoms)
                .mapToObj(Expr::variable)
                .reduce(derivatives.replaceAtoms(residual, slot -> Expr.ZERO).over(factor), Expr::plus);
    }

    /** Third derivatives along one axis with constant factors are taken as one, so that they share a hidden field. */
    private Expr gathered(Expr flux) {
        int[] third = flux.slots()
                .filter(slot -> isAtom(slot) && derivatives.atom(slot).order() == 3)
                .toArray();
        if (third.length < 2
                || !flux.isAffineIn(Derivatives::isAtom)
                || Arrays.stream(third)
                        .anyMatch(slot -> !flux.derivative(slot).isConstant()
                                || derivatives.atom(slot).kind() != Derivatives.Kind.PARTIAL
                                || derivatives.atom(slot).axis()
                                        != derivatives.atom(third[0]).axis())) {
            return flux;
        }
        Expr sum = Arrays.stream(third)
                .mapToObj(slot ->
                        flux.derivative(slot).times(derivatives.atom(slot).operand()))
                .reduce(Expr.ZERO, Expr::plus);
        Expr leading = sum.derivative(
                sum.slots().filter(Derivatives::isAtom).findFirst().orElseThrow());
        boolean plain =
                sum.isAffineIn(Slots::isField) && sum.slots().allMatch(Derivatives::isAtom) && !leading.isZero();
        Expr operand = !plain
                ? sum
                : sum.slots()
                        .mapToObj(slot ->
                                Expr.variable(slot).times(sum.derivative(slot).over(leading)))
                        .reduce(Expr.ZERO, Expr::plus);
        return flux.substitute(
                        slot -> Arrays.stream(third).anyMatch(each -> each == slot) ? Expr.ZERO : Expr.variable(slot))
                .plus(derivatives
                        .partial(derivatives.atom(third[0]).axis(), operand)
                        .times(plain ? leading : Expr.ONE));
    }

    /** The expression in the values and slopes of fields. */
    private Expr resolved(Expr expr) {
        return derivatives.replaceAtoms(expr, slot -> {
            Derivatives.Atom atom = derivatives.atom(slot);
            if (atom.order() % 2 == 0) {
                return value(hide(Expr.variable(slot), false));
            }
            Expr operand = atom.order() == 1 && !jumpsWith(atom.operand(), inner -> inner < 3 || Slots.isField(inner))
                    ? atom.operand()
                    : value(hide(atom.operand(), false));
            return derivatives.withMetric(
                    atom,
                    operand,
                    derivatives.chain(
                            operand,
                            atom.axis(),
                            inner -> Expr.variable(Derivatives.slope(Slots.field(inner), atom.axis()))));
        });
    }
}
