package dev.residuum.core.equation;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads from the lowered terms which of the named types an equation is, so that it gets that type's methods. */
record Recognition(TypedEquation typed) {
    private static final int OWN = Slots.value(0, Slots.Kind.STATE);

    TypedEquation.Lowered lowered() {
        Equation wave = new WaveRecognition(typed).wave();
        if (wave != null) {
            return described(wave, List.of());
        }
        TypedEquation.Lowered laws = LawRecognition.of(typed);
        if (laws != null) {
            return laws;
        }
        Lowering lowering = new Lowering(typed, typed.residuals());
        List<Field> fields = lowering.fields();
        checkSecondOrder(lowering, fields);
        Equation law = fields.size() == 1 ? law(lowering, fields.get(0)) : null;
        return described(
                law != null
                        ? law
                        : new Equation.Diffusion(
                                fields.size() > 1
                                        ? Equation.Type.SYSTEM
                                        : isPoisson(fields.get(0)) ? Equation.Type.POISSON : Equation.Type.DIFFUSION,
                                fields),
                lowering.notes);
    }

    private void checkSecondOrder(Lowering lowering, List<Field> fields) {
        for (int field = 0; field < typed.unknowns().size(); field++) {
            Value rate = typed.unknowns().get(field).initialRate();
            boolean second = lowering.reduction.find(Expr.variable(Derivatives.rateOf(field))) >= 0;
            if (rate != null && !second) {
                throw new InvalidProblemException(
                        rate.pointer(),
                        "The equations hold no second derivative of "
                                + fields.get(field).name() + " in time, so its rate follows from them. Remove it.");
            }
            if (second && fields.get(field).boundary().has(Condition.Open.class) && diffuses(lowering, field)) {
                throw new InvalidProblemException(
                        "/boundary",
                        "An 'open' side lets out only the waves of m*u_tt + a*u_t = div(k*grad(u)) + f, and needs one k for all axes unless it is 'absorbing'. Give this equation a value or a flux there, with damping near the side if waves are to leave.");
            }
        }
    }

    /** Whether a field's second derivative in space stands in any row, which may be that of a hidden field. */
    private static boolean diffuses(Lowering lowering, int field) {
        return lowering.forms.stream().anyMatch(form -> form.row.diffuses(field));
    }

    private boolean isPoisson(Field field) {
        return typed.time() == null
                && field.coupling().isEmpty()
                && !field.convects()
                && field.reaction().expr().isZero()
                && field.diffusivity().stream().allMatch(k -> k.expr().equals(Expr.ONE));
    }

    /** u_t + ∇·F = f + ∇·(k ∇u), unless diffusion governs on this grid, where implicit steps are far longer. */
    private @Nullable Equation law(Lowering lowering, Field given) {
        TypedEquation.Marching time = typed.time();
        Field field = time == null || !time.suitsLaw() || !given.convects()
                ? null
                : perUnit(given, given.capacity().expr());
        NormalForm form = lowering.forms.get(0);
        if (time == null
                || field == null
                || !form.cross.stream().allMatch(Expr::isZero)
                || field.boundary().has(Condition.Robin.class)) {
            return null;
        }
        List<Value> flux = new ArrayList<>();
        boolean steep = !time.suitsDiffusion()
                || field.diffusivity().stream().allMatch(k -> k.expr().isZero());
        for (int axis = 0; axis < typed.grid().dimensions(); axis++) {
            Expr velocity = form.velocity.get(axis);
            Expr half = Expr.variable(OWN).times(0.5);
            Expr component = velocity.meanOver(OWN, half, half)
                    .times(Expr.variable(OWN))
                    .plus(form.carried.get(axis))
                    .over(form.capacity);
            if (velocity.uses(axis)
                    || velocity.degreeIn(OWN, 7) > 7
                    || (!velocity.isZero() && typed.derivatives().power(axis) > 0)
                    || component.usesAny(Slots::isSlope)) {
                return null;
            }
            Expr excess = Expr.call(Op.ABS, component.derivative(OWN))
                    .times(typed.grid().axis(axis).smallestSpacing() / 2)
                    .minus(field.diffusivity().get(axis).expr());
            steep |= !form.carried.get(axis).isZero()
                    && IntStream.range(0, Samples.count())
                            .anyMatch(sample -> lowering.samples.at(excess, sample, null) > 0);
            flux.add(form.value(component, "flux", field.name()));
        }
        Value zero = Value.constant(0, given.source().pointer());
        return !steep
                ? null
                : new Equation.ConservationLaw(
                        new Field(
                                field.name(),
                                field.capacity(),
                                Collections.nCopies(flux.size(), zero),
                                field.diffusivity(),
                                zero,
                                field.source(),
                                field.boundary(),
                                field.initial(),
                                field.exact()),
                        flux);
    }

    /** The field divided by its capacity, with its reaction in its source; null if an explicit scheme could not take it. */
    static @Nullable Field perUnit(Field field, Expr capacity) {
        if (!capacity.isConstant()
                || !(capacity.value() > 0)
                || field.boundary().values().anyMatch(Value::usesUnknowns)
                || Stream.concat(field.diffusivity().stream(), Stream.of(field.source()))
                        .anyMatch(value -> value.expr().usesAny(Slots::isSlope))) {
            return null;
        }
        UnaryOperator<Value> divided = value -> new Value(value.expr().over(capacity), value.pointer(), value.text());
        Boundary changed = field.boundary()
                .withConditions(condition -> condition instanceof Condition.Flux flux
                        ? new Condition.Flux(divided.apply(flux.inflow()))
                        : condition instanceof Condition.Robin robin
                                ? new Condition.Robin(divided.apply(robin.transfer()), robin.ambient())
                                : condition);
        Value source = new Value(
                field.source().expr().minus(field.reaction().expr().times(Expr.variable(OWN))),
                field.source().pointer(),
                field.source().text());
        return new Field(
                field.name(),
                divided.apply(field.capacity()),
                field.velocity(),
                field.diffusivity().stream().map(divided).toList(),
                Value.constant(0, source.pointer()),
                divided.apply(source),
                changed,
                field.initial(),
                field.exact(),
                field.coupling());
    }

    private TypedEquation.Lowered described(Equation equation, List<String> notes) {
        int hidden = equation.fields().size() - equation.names().size();
        String understood = "A '" + Names.of(equation.type()) + "' equation for " + String.join(", ", equation.names())
                + (typed.time() == null ? ", steady." : ", in time.")
                + (hidden == 0 ? "" : " " + hidden + " hidden field(s) stand for its higher derivatives.")
                + notes.stream().map(note -> " " + note).collect(Collectors.joining());
        return new TypedEquation.Lowered(equation, understood);
    }
}
