package dev.residuum.core.equation;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lowers K u = λ M u as M ∂u/∂t + K u = 0, whose modes decay at the rates λ. The slot of the parameter stands for λ. */
record Eigenproblem(TypedEquation typed) {
    TypedEquation.Lowered lowered() {
        Derivatives derivatives = typed.derivatives();
        boolean named = typed.residuals().stream()
                .anyMatch(residual -> derivatives.holds(residual.expr(), slot -> slot == Slots.PARAMETER));
        if (!named) {
            boolean rated = typed.residuals().stream().anyMatch(residual -> derivatives.holdsRate(residual.expr()));
            return described(
                    with(typed.residuals(), rated ? new TypedEquation.Marching(false, true, true) : null)
                            .lower(),
                    false);
        }
        try {
            return described(withRates(1), false);
        } catch (InvalidProblemException refused) {
            try {
                return described(withRates(-1), true);
            } catch (InvalidProblemException again) {
                throw refused;
            }
        }
    }

    private TypedEquation with(List<Value> residuals, TypedEquation.@Nullable Marching time) {
        return new TypedEquation(
                typed.derivatives(), typed.grid(), typed.unknowns(), residuals, typed.sides(), time, 0);
    }

    private TypedEquation.Lowered withRates(double sign) {
        return with(
                        typed.residuals().stream()
                                .map(residual -> {
                                    Expr factor = residual.expr().derivative(Slots.PARAMETER);
                                    Expr rest = residual.expr().substitute(Slots.PARAMETER, Expr.ZERO);
                                    if (!residual.expr().isAffineIn(slot -> slot == Slots.PARAMETER)
                                            || typed.derivatives().holds(rest, slot -> slot == Slots.PARAMETER)
                                            || typed.derivatives().holdsRate(residual.expr())
                                            || typed.derivatives().order(factor) > 0
                                            || !factor.isAffineIn(Slots::isField)) {
                                        throw new InvalidProblemException(
                                                residual.pointer(),
                                                "In '" + Names.shorten(residual.text())
                                                        + "': 'lambda' must be a plain factor of the fields themselves, as in lambda*c*u, with no rate beside it. For a frequency, let lambda stand for its square.");
                                    }
                                    return residual.map(any -> rest.minus(typed.derivatives()
                                            .chain(
                                                    factor,
                                                    Slots.TIME,
                                                    slot -> Expr.variable(Derivatives.rateOf(Slots.field(slot))))
                                            .times(sign)));
                                })
                                .toList(),
                        new TypedEquation.Marching(false, false, true))
                .lower();
    }

    private static TypedEquation.Lowered described(TypedEquation.Lowered lowered, boolean negated) {
        return new TypedEquation.Lowered(
                lowered.equation(),
                "An eigenvalue problem for "
                        + String.join(", ", lowered.equation().names()) + "."
                        + (lowered.equation() instanceof Equation.Wave
                                ? " Each eigenvalue is the square of an angular frequency."
                                : ""),
                negated);
    }
}
