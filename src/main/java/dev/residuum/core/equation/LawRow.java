package dev.residuum.core.equation;

import dev.residuum.core.formula.Calculus;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Grid;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One typed equation as capacity ∂stored/∂t + ∇·flux = source, in the user's fields and their slopes. */
final class LawRow {
    /** Gauss's rule on [0, 1], as places and weights, which is exact up to degree 7. */
    private static final double[][] GAUSS = {
        {0.06943184420297371, 0.17392742256872692}, {0.33000947820757187, 0.32607257743127305},
        {0.6699905217924281, 0.32607257743127305}, {0.9305681557970263, 0.17392742256872692}
    };

    Expr stored = Expr.ZERO;
    Expr capacity = Expr.ONE;
    Expr source = Expr.ZERO;
    boolean severalRates;
    final Expr[] flux;
    /** The part of each flux that is under ∂/∂r. */
    final Expr[] planar;

    private final Derivatives derivatives;
    private final Grid grid;
    private final States states;

    private LawRow(TypedEquation typed, States states) {
        derivatives = typed.derivatives();
        grid = typed.grid();
        this.states = states;
        flux = Collections.nCopies(grid.dimensions(), Expr.ZERO).toArray(Expr[]::new);
        planar = flux.clone();
    }

    /** Null if the equation has no such form. */
    static @Nullable LawRow of(TypedEquation typed, Expr residual, States states) {
        LawRow row = new LawRow(typed, states);
        try {
            return row.read(row.withPlainAtoms(residual)) ? row : null;
        } catch (Calculus.Refusal tooHigh) {
            return null;
        }
    }

    private static boolean isDerivative(int slot) {
        return Derivatives.isAtom(slot) || Slots.isSlope(slot) || Slots.isRate(slot);
    }

    /** Works out the derivatives of data, and those that a field multiplies, as in g*h*dx(h + b). */
    private Expr withPlainAtoms(Expr residual) {
        return derivatives.replaceAtoms(residual, slot -> {
            Derivatives.Atom atom = derivatives.atom(slot);
            Expr whole = Expr.variable(slot);
            boolean data = !derivatives.holds(whole, inner -> Slots.isField(inner) && !Derivatives.isAtom(inner));
            if (data
                    && atom.isSpatial()
                    && atom.operand().mayJump()
                    && !atom.operand().hasTable()
                    && !atom.operand().usesAny(Slots::isField)) {
                return derivatives.withMetric(atom, atom.operand(), difference(atom.operand(), atom.axis()));
            }
            return data || residual.derivative(slot).usesAny(Slots::isField)
                    ? derivatives.workedOut(whole, field -> null)
                    : whole;
        });
    }

    /** The derivative of a step is its rise across a cell. */
    private Expr difference(Expr data, int axis) {
        if (!grid.axis(axis).isUniform()) {
            throw new Calculus.Refusal("A step on a stretched axis", "Smooth it.");
        }
        double spacing = grid.axis(axis).spacing(0);
        Expr place = Expr.variable(axis).plus(Expr.constant(grid.axis(axis).hair()));
        Expr half = Expr.constant(spacing / 2);
        return data.substitute(axis, place.plus(half))
                .minus(data.substitute(axis, place.minus(half)))
                .times(1 / spacing);
    }

    private boolean read(Expr given) {
        int[] rates = given.slots()
                .filter(slot -> Derivatives.isAtom(slot)
                        ? derivatives.atom(slot).kind() == Derivatives.Kind.TIME
                        : Slots.isRate(slot))
                .toArray();
        if (rates.length == 0 || !given.isAffineIn(LawRow::isDerivative)) {
            return false;
        }
        severalRates = rates.length > 1;
        capacity = severalRates ? Expr.ONE : given.derivative(rates[0]);
        Expr rest = given;
        for (int rate : rates) {
            Expr factor = severalRates ? given.derivative(rate) : Expr.ONE;
            if (factor.usesAny(Slots::isField)) {
                return false;
            }
            stored = stored.plus(factor.times(
                    Derivatives.isAtom(rate)
                            ? derivatives.atom(rate).operand()
                            : Derivatives.value(Slots.field(rate))));
            rest = rest.substitute(rate, Expr.ZERO);
        }
        int[] own = stored.slots().filter(Slots::isField).toArray();
        if (stored.usesAny(slot -> isDerivative(slot) || slot == Slots.TIME) || own.length == 0) {
            return false;
        }
        if (own.length == 1 && stored.isAffineIn(Slots::isField)) {
            capacity = capacity.times(stored.derivative(own[0]));
            stored = Expr.variable(own[0]);
        }
        return readTerms(rest);
    }

    /** Reads all but the rates. */
    private boolean readTerms(Expr rest) {
        Expr common = commonFactor(rest);
        Expr sign = Expr.constant(States.sign(grid, capacity.over(common)));
        if (sign.isZero() || derivatives.holdsRate(rest)) {
            return false;
        }
        capacity = sign.times(capacity.over(common));
        source = sign.times(rest.substitute(slot -> isDerivative(slot) ? Expr.ZERO : Expr.variable(slot))
                        .over(common))
                .negate();
        Map<Integer, Expr> factors = new TreeMap<>();
        rest.slots()
                .filter(LawRow::isDerivative)
                .forEach(slot -> factors.put(
                        slot,
                        common.equals(Expr.ONE)
                                ? sign.times(rest.derivative(slot))
                                : sign.times(ratio(rest.derivative(slot), common))));
        return factors.entrySet().stream()
                        .filter(term -> Derivatives.isAtom(term.getKey()))
                        .allMatch(term -> addAtom(derivatives.atom(term.getKey()), term.getValue()))
                && IntStream.range(0, flux.length).allMatch(axis -> addSlopes(axis, factors));
    }

    /** A formula of place that multiplies all derivatives in space, such as a bulk modulus, divides the equation. Else it is 1. */
    private Expr commonFactor(Expr rest) {
        List<Expr> factors = rest.slots()
                .filter(LawRow::isDerivative)
                .mapToObj(rest::derivative)
                .toList();
        return !factors.isEmpty()
                        && !factors.get(0).isConstant()
                        && States.sign(grid, factors.get(0)) != 0
                        && factors.stream().allMatch(factor -> Double.isFinite(ratio(factor, factors.get(0))))
                ? factors.get(0)
                : Expr.ONE;
    }

    private double ratio(Expr factor, Expr common) {
        if (factor.equals(common)
                || factor.equals(common.negate())
                || factor.negate().equals(common)) {
            return factor.equals(common) ? 1 : -1;
        }
        double ratio = factor.over(common).at(states.variables().get(0));
        return !factor.mayJump() && !common.mayJump() && states.agree(factor, common.times(ratio)) ? ratio : Double.NaN;
    }

    /** a ∂F = ∂(a F) − F ∂a. */
    private boolean addAtom(Derivatives.Atom atom, Expr factor) {
        Expr operand = derivatives.workedOut(atom.operand(), field -> null);
        if (factor.usesAny(Slots::isField) || (factor.uses(atom.axis()) && factor.mayJump())) {
            return false;
        }
        add(atom.axis(), factor.times(operand), atom.kind() == Derivatives.Kind.PARTIAL);
        source = source.plus(factor.slope(atom.axis()).times(operand));
        return true;
    }

    /** Σ aⱼ ∂uⱼ is the derivative of a flux if the aⱼ are its gradient, and the flux is then their integral along a ray. */
    private boolean addSlopes(int axis, Map<Integer, Expr> factors) {
        Map<Integer, Expr> byField = new TreeMap<>();
        factors.forEach((slot, factor) -> {
            if (Slots.isSlope(slot) && Slots.axis(slot) == axis) {
                byField.put(Slots.value(Slots.field(slot), Slots.Kind.STATE), factor);
            }
        });
        Expr sum = Expr.ZERO;
        for (Map.Entry<Integer, Expr> term : byField.entrySet()) {
            Expr factor = term.getValue();
            IntFunction<Expr> along = k -> factor.substitute(
                            slot -> Slots.isField(slot) ? Expr.variable(slot).times(GAUSS[k][0]) : Expr.variable(slot))
                    .times(GAUSS[k][1]);
            Expr mean = !factor.usesAny(Slots::isField)
                    ? factor
                    : factor.isAffineIn(Slots::isField)
                            ? factor.substitute(slot ->
                                    Slots.isField(slot) ? Expr.variable(slot).times(0.5) : Expr.variable(slot))
                            : IntStream.range(0, GAUSS.length).mapToObj(along).reduce(Expr.ZERO, Expr::plus);
            sum = sum.plus(mean.times(Expr.variable(term.getKey())));
        }
        Expr integral = sum;
        if ((integral.uses(axis) && integral.mayJump())
                || !integral.slots()
                        .filter(Slots::isField)
                        .allMatch(slot ->
                                states.agree(integral.derivative(slot), byField.getOrDefault(slot, Expr.ZERO)))) {
            return false;
        }
        add(axis, integral, true);
        source = source.plus(integral.slope(axis));
        return true;
    }

    private void add(int axis, Expr term, boolean partial) {
        flux[axis] = flux[axis].plus(term);
        planar[axis] = partial && derivatives.power(axis) > 0 ? planar[axis].plus(term) : planar[axis];
    }
}
