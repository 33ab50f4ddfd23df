package dev.residuum.core.plan;

import dev.residuum.core.grid.Side;
import dev.residuum.core.plan.TimeScheme.Exclusion;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Coupling;
import dev.residuum.core.problem.DiscretizationOptions.Convection;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.Value;
import dev.residuum.core.time.ExplicitForm;
import dev.residuum.core.time.Padding;
import dev.residuum.core.time.laws.Laws;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What some time schemes cannot do. */
final class SchemeExclusions {
    static final Exclusion FEEDBACK = needsImplicit(
            "a Dirichlet value that depends on the unknowns",
            problem -> problem.equation().fields().stream()
                    .flatMap(field -> field.boundary().pieces())
                    .anyMatch(piece -> piece.condition() instanceof Condition.Dirichlet held
                            && held.value().usesUnknowns()));
    static final Exclusion SUPG = needsImplicit(
            "'supg', which weights the time derivative too",
            problem -> problem.discretization().convection() == Convection.SUPG);
    static final Exclusion QUADRATIC = needsImplicit(
            "elements of degree 2, whose lines are not tridiagonal",
            problem -> problem.discretization().degree() == 2);
    static final Exclusion CONSTRAINTS = needsImplicit(
            "derivatives above the second, a second derivative in time, several rates in one equation, or a field with two conditions on a side",
            problem -> problem.equation().hasConstraints());
    static final Exclusion CROSS_DIFFUSION = needsImplicit(
            "mixed derivatives or cross-diffusion",
            problem -> problem.equation().hasCrossFlux());
    static final Exclusion CARRIED_FLUX = needsImplicit(
            "a flux inside div(…) or dx(…) that carries a field along",
            problem -> couplings(problem).anyMatch(Coupling::drifts));
    static final Exclusion ELEMENTS = needsImplicit(
            "elements, whose mass matrix is not diagonal",
            problem -> problem.discretization().elements());
    static final Exclusion IMPLICIT_FORM = needsImplicit(
            "a capacity that names its field, several rates in one equation, a field with two conditions on a side, or an equation without a rate that must be solved over the grid",
            problem -> ExplicitForm.of(problem.equation().fields()).isEmpty());
    static final Exclusion UNEVEN = new Exclusion(
            "/time/scheme",
            "'%s' needs an evenly spaced Cartesian box, each side of which is held all along or nowhere. Use 'rkc' or 'tr-bdf2'.",
            problem -> !problem.grid().isPlain()
                    || problem.equation().fields().stream()
                            .flatMap(field -> field.boundary().sides().values().stream())
                            .anyMatch(pieces -> pieces.stream()
                                            .map(piece -> piece.condition() instanceof Condition.Dirichlet)
                                            .distinct()
                                            .count()
                                    > 1));

    /** What keeps a problem from every scheme that needs only the rates. */
    static final List<Exclusion> OF_RATES = List.of(FEEDBACK, SUPG, ELEMENTS, IMPLICIT_FORM);

    static final Exclusion CENTERED_ON_EDGE = new Exclusion(
            "/time/scheme",
            "'%s' is not consistent or not stable next to an edge or a hole. Use 'muscl', or another upwind scheme.",
            problem -> problem.grid().inside() != null);

    static final Exclusion SHAPED_WAVE = new Exclusion(
            "/grid/inside",
            "'%s' is not offered with grid.inside. Use 'leapfrog'.",
            problem -> problem.grid().inside() != null);
    static final Exclusion DEEP_WATER = new Exclusion(
            "/grid/z",
            "Shallow water has one or two axes, since its depth is averaged out. Remove z.",
            problem -> problem.grid().dimensions() == 3);
    static final Exclusion OPEN_COAST = new Exclusion(
            "/boundary/edge",
            "In shallow water the edge is a coast. Make it a 'wall'.",
            problem -> problem.equation().fields().get(0).boundary().on(Side.EDGE).stream()
                    .anyMatch(piece -> !(piece.condition() instanceof Condition.Wall)));

    static final Exclusion GENERAL_WAVE = new Exclusion(
            "/time/scheme",
            "'%s' is for u_tt = div(c^2*grad(u)) + f. Use 'leapfrog'.",
            problem -> !problem.equation().fields().get(0).capacity().expr().isConstant()
                    || problem.equation().fields().get(0).diffusivity().stream()
                                    .map(Value::expr)
                                    .distinct()
                                    .count()
                            > 1);
    static final Exclusion SYSTEM = new Exclusion(
            "/time/scheme",
            "'%s' is for one conservation law. For a system use 'muscl', 'weno5' or 'upwind'.",
            problem -> problem.equation() instanceof Equation.LawSystem);
    static final Exclusion ADDED_VISCOSITY = new Exclusion(
            "/time/artificialViscosity",
            "This is offered only for one law, without 'weno5' or 'flux'. Remove it, or write the viscosity into the equation.",
            problem ->
                    Laws.take(problem) && Objects.requireNonNull(problem.time()).artificialViscosity() > 0);
    static final Exclusion NONLINEAR_WATER =
            new Exclusion("/time/scheme", "'%s' is for linear shallow water. Use 'muscl'.", Laws::take);
    static final Exclusion LINEAR_WATER = new Exclusion(
            "/time/scheme",
            "'%s' is for shallow water with \"nonlinear\": true. Add that, or use 'staggered'.",
            problem -> !Laws.take(problem));
    static final Exclusion ABSORBING = new Exclusion(
            "/time/scheme",
            "'%s' is not offered with an 'absorbing' side. Use 'leapfrog'.",
            problem -> absorbingSides(problem).findAny().isPresent());
    static final Exclusion PARTLY_ABSORBING = new Exclusion(
            "/boundary",
            "'absorbing' puts a layer beyond a whole side of the box. For an edge or a part of a side, use 'open'.",
            problem -> absorbingSides(problem).anyMatch(side -> !Padding.absorbs(problem, side)));

    private SchemeExclusions() {}

    private static Exclusion needsImplicit(String what, Predicate<Problem> applies) {
        return new Exclusion("/time/scheme", "'%s' is not offered with " + what + ". Use 'tr-bdf2'.", applies);
    }

    private static Stream<Coupling> couplings(Problem problem) {
        return problem.equation().fields().stream().map(Field::coupling);
    }

    private static Stream<Side> absorbingSides(Problem problem) {
        return Arrays.stream(Side.values())
                .filter(side -> problem.equation().fields().get(0).boundary().on(side).stream()
                        .anyMatch(piece -> piece.condition() instanceof Condition.Open open && open.absorbing()));
    }
}
