package dev.residuum.core.discretization;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.formula.Slots.Kind;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.DiscretizationOptions.Convection;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Looks at the coefficients of a discretization in some state, for what a user must be told. */
public record Diagnosis(Discretization discretization) {
    /** The greatest |velocity| · spacing / diffusivity. */
    public double peclet(State state) {
        double greatest = 0;
        for (int f = 0; f < discretization.fields().size(); f++) {
            Coefficients c = discretization.coefficients(f);
            for (int d = 0; d < c.axes && discretization.fields().get(f).convects(); d++) {
                greatest = Math.max(
                        greatest,
                        largest(
                                f,
                                discretization.quadrature(f).faces(d),
                                c.drift(d).times(2).over(c.diffusivity.get(d)),
                                state)[0]);
            }
        }
        return greatest;
    }

    /** The largest value of an expression on some sites, with its place after it. */
    double[] largest(int field, QuadraturePoints sites, Expr expr, State state) {
        AtomicReference<double[]> best = new AtomicReference<>(new double[] {Double.NEGATIVE_INFINITY});
        new Integration(discretization)
                .run(
                        List.of(new Integration.Job(
                                sites,
                                field,
                                Batch.compile(List.of(expr)),
                                batch -> best.accumulateAndGet(batch.largest(0), (a, b) -> b[0] > a[0] ? b : a))),
                        new FieldVectors(discretization, state),
                        row -> true);
        return requireNonNull(best.get());
    }

    /** What a user should know about a solution. It halts if a coefficient that depends on the solution has the wrong sign. */
    public List<String> judge(State state) {
        for (int f = 0; f < discretization.fields().size(); f++) {
            for (int d = 0; d < discretization.grid().dimensions(); d++) {
                requireSign(
                        f,
                        discretization.quadrature(f),
                        d,
                        discretization.fields().get(f).diffusivity().get(d),
                        state);
            }
            requireSign(
                    f,
                    discretization.quadrature(f),
                    -1,
                    discretization.fields().get(f).capacity(),
                    state);
        }
        List<String> found = new ArrayList<>(discretization.warnings());
        double peclet = discretization.options().convection() == Convection.CENTERED ? peclet(state) : 0;
        if (peclet > 2 * (1 + 1e-12)) {
            found.add("The cell Péclet number reaches " + Names.number(peclet, 3)
                    + ", and above 2 'centered' convection may oscillate. Use more points, or the convection 'auto'.");
        }
        return found;
    }

    private void requireSign(int field, Quadrature quadrature, int axis, Value value, State state) {
        if (!value.usesUnknowns()) {
            return;
        }
        QuadraturePoints sites = axis < 0 ? quadrature.nodes() : quadrature.faces(axis);
        double[] worst = largest(field, sites, value.expr().negate(), state);
        if (worst[0] > 0 && worst[0] > 1e-4 * largest(field, sites, value.expr(), state)[0]) {
            throw new CoefficientException(
                    value, -worst[0], discretization.grid().describe(Arrays.copyOfRange(worst, 1, 4)));
        }
    }

    /** Finds the value that made a term of a field not finite at a point, given the variables there. */
    Halt blame(int field, IntToDoubleFunction variables, double[] point) {
        Field given = discretization.fields().get(field);
        Set<Value> signed = Stream.of(
                        Stream.of(given.capacity()),
                        given.diffusivity().stream(),
                        given.boundary()
                                .pieces()
                                .map(Boundary.Piece::condition)
                                .filter(Condition.Robin.class::isInstance)
                                .map(robin -> robin.values().get(0)))
                .flatMap(values -> values)
                .collect(Collectors.toSet());
        // A Jacobian reads the state, and a residual may read only the operand.
        IntToDoubleFunction known = slot -> slot < 3
                ? point[slot]
                : !Slots.isField(slot) || variables.applyAsDouble(slot) != 0
                        ? variables.applyAsDouble(slot)
                        : variables.applyAsDouble(Slots.derivative(Slots.field(slot), Kind.OPERAND, Slots.axis(slot)));
        for (Value value : given.values().toList()) {
            double found = (signed.contains(value) ? value.expr().harmonic() : value.expr())
                    .substitute(slot -> Expr.constant(known.applyAsDouble(slot)))
                    .value();
            if (!Double.isFinite(found) || (found < 0 && signed.contains(value) && !value.usesUnknowns())) {
                String context = value.expr().uses(Slots.TIME)
                        ? ", t = " + Names.number(known.applyAsDouble(Slots.TIME), 6)
                        : "";
                String unknown = value.usesUnknowns()
                        ? " with " + given.name() + " = "
                                + Names.number(known.applyAsDouble(Slots.value(field, Kind.STATE)), 6)
                        : "";
                return new CoefficientException(
                        value, found, discretization.grid().describe(point) + context + unknown);
            }
        }
        return new Halt(
                Reason.NON_FINITE,
                "The equation of '" + given.name() + "' overflows at "
                        + discretization.grid().describe(point)
                        + ". Check the sizes of its coefficients and its starting values.");
    }

    /** The released name of {@link #discretization}. */
    public Discretization whole() {
        return discretization;
    }
}
