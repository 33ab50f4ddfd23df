package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.formula.Slots.Kind;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.DiscretizationOptions.Convection;
import dev.residuum.core.problem.Field;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Takes back as much of the diffusion that {@code auto} convection adds as a limiter allows. With it a run in time is of
 * second order at any Péclet number, and still makes no new extrema.
 */
public final class Antidiffusion {
    private Antidiffusion() {}

    /** None where no diffusion is ever added. */
    public static Terms of(Discretization discretization) {
        boolean applies = discretization.options().convection() == Convection.AUTO
                && !discretization.options().group()
                && !isResolved(discretization);
        return new Terms(
                discretization,
                !applies
                        ? Stream.empty()
                        : IntStream.range(0, discretization.fields().size())
                                .boxed()
                                .flatMap(field -> terms(
                                        discretization,
                                        field,
                                        (upstream, own) ->
                                                Limiters.koren(upstream, own).negate())));
    }

    /** What the limiter leaves of the added diffusion. */
    static Terms remaining(Discretization discretization, int field) {
        return new Terms(
                discretization,
                terms(
                        discretization,
                        field,
                        (upstream, own) -> Limiters.thirdOrder(upstream, own).minus(Limiters.koren(upstream, own))));
    }

    /** Whether the cell Péclet number is known to stay within 2. */
    static boolean isResolved(Discretization discretization) {
        return discretization.fields().stream().noneMatch(Field::convects)
                || (Discretization.hasSteadyFlow(discretization.fields())
                        && new Diagnosis(discretization).peclet(State.at(0, 0, new double[0])) <= 2);
    }

    private static Stream<Term> terms(Discretization discretization, int field, BinaryOperator<Expr> slope) {
        Coefficients c = discretization.coefficients(field);
        Boundary boundary = discretization.fields().get(field).boundary();
        Predicate<Side> held = side -> !boundary.on(side).isEmpty()
                && boundary.on(side).stream().allMatch(piece -> piece.condition() instanceof Condition.Dirichlet);
        return IntStream.range(0, c.axes)
                .filter(axis -> !c.speed(axis).isZero())
                .mapToObj(axis -> {
                    QuadraturePoints faces = discretization.quadrature(field).facesWithNeighbours(axis, held);
                    Coefficients between = c.between(faces.rules[axis], axis, false);
                    Expr upstream = Expr.ZERO.ifBelow(
                            between.speed(axis),
                            Expr.variable(Slots.derivative(field, Kind.BEHIND, axis)),
                            Expr.variable(Slots.derivative(field, Kind.AHEAD, axis)));
                    return Term.flux(
                            field,
                            Role.CONVECTION,
                            faces,
                            axis,
                            between.artificial(axis, Convection.AUTO).times(slope.apply(upstream, c.slope(axis))));
                });
    }
}
