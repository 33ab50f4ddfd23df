package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.formula.Slots.Kind;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.StateFormula;
import dev.residuum.core.kernel.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The group method: a nonlinear expression is evaluated at the nodes and interpolated, like one more field. */
final class Groups {
    private final int fields;
    private final boolean enabled;
    private final List<Expr> expressions = new ArrayList<>();

    Groups(int fields, boolean enabled) {
        this.fields = fields;
        this.enabled = enabled;
    }

    /** The interpolated twin of an expression in the unknowns. Gradients have no value at a node, so they stay as they are. */
    Expr interpolated(Expr expr) {
        boolean groups = enabled && expr.usesAny(Slots::isField) && !expr.usesAny(Slots::isSlope);
        return groups ? Expr.variable(Slots.value(index(expr), Kind.STATE)) : expr;
    }

    /** For a velocity a + b u, convection as the slope of the interpolated flux a u + b u² / 2. */
    Optional<Expr> convection(int field, Expr velocity, int axis) {
        int own = Slots.value(field, Kind.STATE);
        if (!enabled) {
            return Optional.empty();
        }
        Expr original = velocity.substitute(slot -> Slots.isField(slot) && Slots.field(slot) >= fields
                ? expression(Slots.field(slot))
                : Expr.variable(slot));
        if (original.isConstant() || original.usesAny(slot -> slot != own) || !original.isAffineIn(slot -> true)) {
            return Optional.empty();
        }
        Expr flux = original.substitute(own, Expr.variable(own).times(0.5)).times(Expr.variable(own));
        return Optional.of(Expr.variable(Slots.derivative(index(flux), Kind.STATE, axis)));
    }

    private int index(Expr expr) {
        if (!expressions.contains(expr)) {
            expressions.add(expr);
        }
        return fields + expressions.indexOf(expr);
    }

    /** The expression of a field past the real ones. */
    Expr expression(int field) {
        return expressions.get(field - fields);
    }

    /** The values of an expression in the real fields, at the nodes; 0 outside the domain. */
    static double[] atNodes(Expr expr, Domain domain, State state) {
        double[] values = new double[domain.grid().shape().nodes()];
        new StateFormula(domain.grid(), expr, -1).evaluate(state.time(), state.parameter(), state.u(), values);
        Vectors.clear(values, domain.outside());
        return values;
    }
}
