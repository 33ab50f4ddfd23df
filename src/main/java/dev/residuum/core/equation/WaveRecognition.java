package dev.residuum.core.equation;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Sampler;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.Value;
import java.util.List;
import java.util.Objects;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Takes a typed equation for m u_tt + d u_t = ∇·(k ∇u) + f, with an m of place, which leapfrog solves many times as fast as the general form. */
record WaveRecognition(TypedEquation typed) {
    /** With more damping times during a run, the equation is nearly one of diffusion. */
    private static final double MOST_DECAYS = 1000;

    /** Null if it is something else, or is better left to implicit steps. */
    @Nullable
    Equation wave() {
        TypedEquation.Marching time = typed.time();
        if (time == null || !time.suitsWave() || typed.residuals().size() > 1) {
            return null;
        }
        Value residual = typed.residuals().get(0);
        Expr rate = Expr.variable(Derivatives.rateOf(0));
        int acceleration = typed.derivatives().rate(rate).slots().findFirst().orElseThrow();
        Expr undamped = residual.expr().substitute(Derivatives.rateOf(0), Expr.ZERO);
        Expr damping = residual.expr()
                .derivative(Derivatives.rateOf(0))
                .over(residual.expr().derivative(acceleration));
        if (!undamped.uses(acceleration)
                || typed.derivatives().holdsRate(undamped.substitute(acceleration, Expr.ZERO))
                || (!undamped.equals(residual.expr())
                        && (damping.usesAny(Slots::isField)
                                || !residual.expr().isAffineIn(slot -> slot == Derivatives.rateOf(0))))
                || typed.derivatives().order(residual.expr()) != 2) {
            return null;
        }
        Lowering lowering = new Lowering(
                typed, List.of(residual.map(any -> inDivergenceForm(undamped).substitute(acceleration, rate))));
        return lowering.forms.size() > 1 ? null : wave(lowering.fields().get(0), residual.map(any -> damping), time);
    }

    private @Nullable Equation wave(Field given, Value damping, TypedEquation.Marching time) {
        Expr inertia = given.capacity().expr();
        boolean varies = !inertia.isConstant() && States.sign(typed.grid(), inertia) > 0;
        Field field = Recognition.perUnit(given, varies ? Expr.ONE : inertia);
        if (field == null
                || !field.coupling().isEmpty()
                || field.convects()
                || field.diffusivity().stream().anyMatch(Value::usesUnknowns)) {
            return null;
        }
        List<Expr> stiffnesses =
                field.diffusivity().stream().map(Value::expr).distinct().toList();
        // An open side takes one speed, and a matched layer any.
        if (stiffnesses.size() > 1
                && field.boundary()
                        .pieces()
                        .anyMatch(piece -> piece.condition() instanceof Condition.Open open && !open.absorbing())) {
            return null;
        }
        boolean plain = !varies && stiffnesses.size() == 1 && damping.expr().isZero();
        if (!plain
                && !field.boundary().has(Condition.Open.class)
                && time.suitsDiffusion()
                && !suitsLeapfrog(damping.expr(), time)) {
            return null;
        }
        Expr greatest = stiffnesses.stream().reduce(Expr::greater).orElseThrow();
        return new Equation.Wave(
                field,
                field.diffusivity().get(0).map(any -> Expr.call(Op.SQRT, greatest.over(varies ? inertia : Expr.ONE))),
                Objects.requireNonNullElse(typed.unknowns().get(0).initialRate(), Value.constant(0, "/initial")),
                damping);
    }

    /** A step that is given may be too long for it, and it has no tolerance. */
    private boolean suitsLeapfrog(Expr damping, TypedEquation.Marching time) {
        return !time.setsSteps()
                && !damping.uses(Slots.TIME)
                && Vectors.maxAbs(Sampler.sample(typed.grid().thinned(20_000), damping, 0)) * time.end() <= MOST_DECAYS;
    }

    /** The equation over a formula of place that multiplies all its derivatives in space, as c² does in c² ∇²u. */
    private Expr inDivergenceForm(Expr residual) {
        IntPredicate spatial = slot ->
                Derivatives.isAtom(slot) && typed.derivatives().atom(slot).isSpatial();
        List<Expr> factors = residual.slots()
                .filter(spatial)
                .mapToObj(residual::derivative)
                .distinct()
                .toList();
        // The values of these conditions are those of the flux as it was written.
        boolean givesFlux = typed.sides().values().stream()
                .flatMap(List::stream)
                .flatMap(listed -> listed.conditions().stream())
                .anyMatch(stated -> stated instanceof Stated.Named named
                        && (named.condition() instanceof Condition.Flux
                                || named.condition() instanceof Condition.Robin));
        if (factors.size() != 1
                || factors.get(0).isConstant()
                || givesFlux
                || States.sign(typed.grid(), factors.get(0)) == 0) {
            return residual;
        }
        return residual.slots()
                .filter(spatial)
                .mapToObj(Expr::variable)
                .reduce(
                        residual.substitute(slot -> spatial.test(slot) ? Expr.ZERO : Expr.variable(slot))
                                .over(factors.get(0)),
                        Expr::plus);
    }
}
