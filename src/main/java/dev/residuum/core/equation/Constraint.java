package dev.residuum.core.equation;

import static dev.residuum.core.equation.Derivatives.isAtom;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Factored;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.Value;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A typed condition, solved for the value or the outward slope of one field: factor × that + rest = 0.
 *
 * @param stated the condition as the user wrote it
 */
record Constraint(Value stated, int field, boolean onSlope, Expr factor, Expr rest) {
    /** Reads conditions on one side in terms of the fields, the hidden ones too. */
    record Reader(Reduction reduction, Side side, String name) {
        /** The variable of a field's slope across the side: along the axis, or on the edge along the normal. */
        int across(int field) {
            return side == Side.EDGE
                    ? reduction
                            .derivatives
                            .of(Derivatives.Kind.NORMAL, -1, Derivatives.value(field))
                            .slots()
                            .findFirst()
                            .orElseThrow()
                    : Derivatives.slope(field, side.axis());
        }

        /** What the condition could be solved for, the likeliest first. */
        List<Constraint> read(Stated.Typed condition) {
            Value stated = condition.residual();
            if (reduction.derivatives.holdsRate(stated.expr())) {
                throw refusal(
                        stated,
                        "A condition cannot hold a rate. Give the value or the flux there, or make the side 'open'.");
            }
            Expr residual = pruned(alongNormal(inFields(stated.expr(), stated)));
            int fields = reduction.visible + reduction.hidden.size();
            boolean onSlope = IntStream.range(0, fields).anyMatch(field -> residual.uses(across(field)));
            Expr left = alongNormal(inFields(condition.left(), stated));
            IntUnaryOperator variable = field -> onSlope ? across(field) : Slots.value(field, Slots.Kind.STATE);
            List<Constraint> found = IntStream.range(0, fields)
                    .filter(field -> residual.uses(variable.applyAsInt(field)))
                    .boxed()
                    .sorted(Comparator.comparing((Integer field) -> field < reduction.visible)
                            .thenComparing(field -> !left.uses(variable.applyAsInt(field)))
                            .thenComparing(field -> residual.derivative(variable.applyAsInt(field))
                                    .usesAny(Slots::isField)))
                    .map(field -> solved(stated, residual, field, variable.applyAsInt(field), onSlope))
                    .filter(constraint -> !constraint.factor.isZero())
                    .toList();
            if (found.isEmpty()) {
                throw refusal(
                        stated,
                        onSlope
                                ? "It cannot be solved for the slope across the side. Write it as dn(u) = … or k*dn(u) = …."
                                : "It fixes neither the value of a field nor its slope across '" + name
                                        + "'. Write it as u = … or dn(u) = ….");
            }
            return found;
        }

        private static Constraint solved(Value stated, Expr residual, int field, int variable, boolean onSlope) {
            Factored parts = Factored.of(residual, variable);
            // A value that the condition gives only implicitly is found with the solution.
            return onSlope
                            || (residual.isAffineIn(slot -> slot == variable)
                                    && !parts.factor().usesAny(Slots::isField))
                    ? new Constraint(stated, field, onSlope, parts.factor(), parts.rest())
                    : new Constraint(stated, field, false, Expr.ONE, residual.minus(Expr.variable(variable)));
        }

        /** On the edge a slope is the normal's share of the outward one, and a tangential part that is taken from the solution. */
        Expr alongNormal(Expr expr) {
            return side != Side.EDGE
                    ? expr
                    : expr.substitute(slot -> {
                        if (!Slots.isSlope(slot)) {
                            return Expr.variable(slot);
                        }
                        Expr component = Expr.variable(Slots.normal(Slots.axis(slot)));
                        return Expr.variable(slot)
                                .plus(component.times(
                                        Expr.variable(across(Slots.field(slot))).minus(measured(Slots.field(slot)))));
                    });
        }

        /** n·∇u, from the solution. */
        Expr measured(int field) {
            return IntStream.range(0, reduction.derivatives.axes())
                    .mapToObj(axis ->
                            Expr.variable(Slots.normal(axis)).times(Expr.variable(Derivatives.slope(field, axis))))
                    .reduce(Expr.ZERO, Expr::plus);
        }

        /** Second derivatives across the side are written through hidden fields; those along it are left as they are. */
        private Expr inFields(Expr expr, Value stated) {
            Derivatives derivatives = reduction.derivatives;
            return derivatives.replaceAtoms(expr, slot -> {
                Derivatives.Atom atom = derivatives.atom(slot);
                if (atom.kind() == Derivatives.Kind.NORMAL || (atom.order() == 2 && atom.axis() != normalAxis())) {
                    return Expr.variable(slot);
                }
                if (atom.order() == 2) {
                    return throughHidden(slot, stated);
                }
                if (atom.order() == 4) {
                    throw refusal(
                            stated, "Its derivative is too high for a condition on '" + name + "'. Give lower ones.");
                }
                Expr operand = pruned(inFields(atom.operand(), stated));
                return derivatives.withMetric(
                        atom,
                        operand,
                        derivatives.chain(
                                operand, atom.axis(), inner -> derivatives.partial(atom.axis(), Expr.variable(inner))));
            });
        }

        private int normalAxis() {
            return Math.max(0, side.axis());
        }

        private Expr throughHidden(int slot, Value stated) {
            Derivatives derivatives = reduction.derivatives;
            Derivatives.Atom atom = derivatives.atom(slot);
            for (int h = 0; h < reduction.hidden.size(); h++) {
                Expr definition = reduction.hidden.get(h).definition();
                if (definition.uses(slot) && definition.isAffineIn(each -> each == slot)) {
                    return Derivatives.value(reduction.visible + h)
                            .minus(inFields(definition.substitute(slot, Expr.ZERO), stated))
                            .over(definition.derivative(slot));
                }
            }
            if (atom.kind() == Derivatives.Kind.PARTIAL
                    && derivatives.power(atom.axis()) > 0
                    && reduction.hidden.size() > 0) {
                return inFields(derivatives.divergence(0, atom.operand()), stated)
                        .minus(atom.operand().times(derivatives.power(0)).over(Expr.variable(0)));
            }
            throw refusal(
                    stated,
                    "It holds a second derivative that the equations do not differentiate further. Give the value or the slope there.");
        }

        /** Without the variables that cancel. */
        private static Expr pruned(Expr expr) {
            return expr.substitute(
                    slot -> isAtom(slot) && expr.derivative(slot).isZero() ? Expr.ZERO : Expr.variable(slot));
        }
    }

    static InvalidProblemException refusal(Value stated, String why) {
        return new InvalidProblemException(stated.pointer(), "In '" + Names.shorten(stated.text()) + "': " + why);
    }

    /** The value, or the slope, that it gives. */
    Expr solution() {
        return rest.negate().over(factor);
    }
}
