package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.formula.Slots.Kind;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Coupling;
import dev.residuum.core.problem.DiscretizationOptions.Convection;
import dev.residuum.core.problem.Field;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The expressions that one field's terms are made of. */
final class Coefficients {
    final int field;
    final int axes;
    final Expr u;
    final Expr capacity;
    final Expr reaction;
    final Expr source;
    final List<Expr> velocity;
    final List<Expr> diffusivity;
    final Coupling coupling;

    /** The change is applied to each coefficient first. */
    Coefficients(int field, Field given, UnaryOperator<Expr> change) {
        this.field = field;
        axes = given.velocity().size();
        coupling = given.coupling();
        u = Expr.variable(Slots.value(field, Kind.OPERAND));
        // Interpolated from the nodes, a capacity could not be integrated over a step's change.
        capacity = notNegative(
                given.storesNonlinearly(field)
                        ? given.capacity().expr()
                        : change.apply(given.capacity().expr()));
        reaction = change.apply(given.reaction().expr());
        source = change.apply(given.source().expr());
        velocity = given.velocity().stream()
                .map(value -> change.apply(value.expr()))
                .toList();
        diffusivity = given.diffusivity().stream()
                .map(value -> notNegative(change.apply(value.expr().harmonic())))
                .toList();
    }

    private Coefficients(Coefficients other, List<Expr> velocity, List<Expr> diffusivity) {
        field = other.field;
        axes = other.axes;
        u = other.u;
        capacity = other.capacity;
        reaction = other.reaction;
        source = other.source;
        coupling = other.coupling;
        this.velocity = velocity;
        this.diffusivity = diffusivity;
    }

    /**
     * The coefficients between two nodes along an axis, as their means over the values that the field takes on the way. The flux
     * is then the difference of Kirchhoff's transform ∫k du, and grows with the difference of u whatever k is. An element's
     * Gauss points are left as they are where they are exact, and for the velocity, which is weighted by the shape function.
     */
    Coefficients between(AxisQuadrature rule, int axis, boolean element) {
        int own = Slots.value(field, Kind.STATE);
        if (rule.span != 1 || (element && diffusivity.get(axis).degreeIn(own, 3) <= 3)) {
            return this;
        }
        Expr rise = Expr.variable(Slots.length(axis)).times(Expr.variable(Slots.derivative(field, Kind.STATE, axis)));
        Expr middle = Expr.variable(own).plus(rise.times(0.5 - rule.fraction));
        Coefficients averaged = along(axis, expr -> expr.meanOver(own, middle, rise.times(0.5)));
        return element ? new Coefficients(this, velocity, averaged.diffusivity) : averaged;
    }

    /** These coefficients, with the velocity and the diffusivity along one axis changed. */
    Coefficients along(int axis, UnaryOperator<Expr> change) {
        UnaryOperator<List<Expr>> changed = byAxis -> IntStream.range(0, axes)
                .mapToObj(d -> d == axis ? change.apply(byAxis.get(d)) : byAxis.get(d))
                .toList();
        return new Coefficients(this, changed.apply(velocity), changed.apply(diffusivity));
    }

    /** The mean of a coefficient while the field goes from one value to another. */
    Expr mean(Expr coefficient, Expr from, Expr to) {
        Expr half = to.minus(from).times(0.5);
        return coefficient.meanOver(Slots.value(field, Kind.STATE), from.plus(half), half);
    }

    /** A coefficient that depends on the unknowns may pass through any value on the way; it is judged at the end. */
    static Expr notNegative(Expr coefficient) {
        return coefficient.usesAny(Slots::isField) ? coefficient : Expr.call(Op.NOT_NEGATIVE, coefficient);
    }

    Expr slope(int axis) {
        return Expr.variable(Slots.derivative(field, Kind.OPERAND, axis));
    }

    /** capacity ∂u/∂t, as the scheme's difference of the enthalpy ∫capacity du, so that no latent heat is stepped over. */
    Expr storage() {
        Expr rate = Expr.variable(Slots.value(field, Kind.RATE));
        int own = Slots.value(field, Kind.STATE);
        if (!capacity.uses(own)) {
            return capacity.times(rate);
        }
        Expr previous = Expr.variable(Slots.value(field, Kind.PREVIOUS));
        Expr earlier = Expr.variable(Slots.value(field, Kind.EARLIER));
        Expr half = Expr.variable(own)
                .minus(previous)
                .times(Expr.variable(Slots.REACH))
                .times(0.5);
        Expr lagged = Expr.variable(Slots.LAG).times(previous.minus(earlier)).times(mean(capacity, earlier, previous));
        return capacity.meanOver(own, previous.plus(half), half).times(rate).minus(lagged);
    }

    Expr sum(IntFunction<Expr> byAxis) {
        return IntStream.range(0, axes).mapToObj(byAxis).reduce(Expr.ZERO, Expr::plus);
    }

    /** velocity·∇u + reaction u − source. */
    Expr transport() {
        return sum(d -> velocity.get(d).times(slope(d))).plus(reaction.times(u)).minus(source);
    }

    Expr carried(int axis) {
        return coupling.carried().get(axis).expr();
    }

    Expr cross(int axis) {
        return coupling.cross().get(axis).expr();
    }

    /** How fast the field is moved, by its velocity and its carried flux together. */
    Expr speed(int axis) {
        return velocity.get(axis).plus(carried(axis).derivative(Slots.value(field, Kind.STATE)));
    }

    /** |speed| h / 2: the diffusivity at which the cell Péclet number is 2. */
    Expr drift(int axis) {
        return Expr.call(Op.ABS, speed(axis))
                .times(Expr.variable(Slots.length(axis)).times(0.5));
    }

    /** The diffusivity that a convection scheme adds to centered differences. */
    Expr artificial(int axis, Convection scheme) {
        Expr drift = drift(axis);
        return drift.isZero()
                ? drift
                : switch (scheme) {
                    case CENTERED -> Expr.ZERO;
                    case UPWIND -> drift;
                    case AUTO -> Expr.call(Op.MAX, drift.minus(diffusivity.get(axis)), Expr.ZERO);
                    case EXPONENTIAL, SUPG -> optimal(drift, diffusivity.get(axis));
                };
    }

    /** a coth(a / k) − k, written to stay finite, with its derivatives, as either a or k vanishes. */
    static Expr optimal(Expr a, Expr k) {
        Expr fitted = a.over(Expr.call(Op.TANH, a.over(Expr.call(Op.MAX, k, a.times(0.02)))))
                .minus(k);
        return Expr.call(
                Op.IF,
                Expr.call(Op.LESS, k.times(1e-4), a),
                fitted,
                Expr.call(Op.FINITE, a.times(a).over(k.times(3))));
    }

    /** The expression with the operand taken to be the state. */
    static Expr frozen(Expr expr) {
        return expr.substitute(slot -> Expr.variable(
                Slots.isField(slot) && Slots.kind(slot) == Kind.OPERAND
                        ? Slots.derivative(Slots.field(slot), Kind.STATE, Slots.axis(slot))
                        : slot));
    }

    /** At a wall, diffusion takes back what the drift would carry out, which for a speed that names u is ∫speed du from zero. */
    Expr stopped(Condition condition, Expr speed) {
        return condition instanceof Condition.Wall
                ? mean(speed, Expr.ZERO, Expr.variable(Slots.value(field, Kind.STATE)))
                        .times(u)
                        .negate()
                : Expr.ZERO;
    }

    /** −diffusivity ∂u/∂n, for the diffusivity across the boundary. */
    Expr outflow(Condition condition, Expr across) {
        if (condition instanceof Condition.Neumann neumann) {
            return across.times(neumann.derivative().expr()).negate();
        }
        if (condition instanceof Condition.Flux flux) {
            return flux.inflow().expr().negate();
        }
        if (condition instanceof Condition.Robin robin) {
            return notNegative(robin.transfer().expr())
                    .times(u.minus(robin.ambient().expr()));
        }
        return Expr.ZERO;
    }

    /** An expression at a place, with the fields flat at their initial values. */
    static double atStart(Expr expr, List<Field> fields, double[] place) {
        return expr.substitute(slot -> Expr.constant(
                        slot < 3
                                ? place[slot]
                                : Slots.isField(slot) && !Slots.isSlope(slot)
                                        ? fields.get(Slots.field(slot))
                                                .initial()
                                                .expr()
                                                .at(place)
                                        : 0))
                .value();
    }
}
