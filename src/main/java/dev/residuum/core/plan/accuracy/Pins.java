package dev.residuum.core.plan.accuracy;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.problem.Value;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The planes at which a problem's formulas step. A grid in effect moves each to its nearest node or face. That error comes and
 * goes at random under refinement, and nested grids may even share it. So the other grids of an estimate keep those nodes and
 * faces, and one more run moves them onto the planes.
 */
record Pins(List<PinnedAxis> axes) {
    /** Those of a problem that is solved like some run. Quadratic elements and the exponential scheme need their grids as they are. */
    static Pins of(Problem problem, Solution like) {
        boolean free =
                problem.discretization().degree() == 1 && !like.pace().schemes.containsValue(TimeOptions.Scheme.ETDRK4);
        List<Expr> between =
                free ? betweenNodes(problem.equation()).map(Value::expr).toList() : List.of();
        List<Expr> at = free ? atNodes(problem.equation()).map(Value::expr).toList() : List.of();
        return new Pins(IntStream.range(0, problem.grid().dimensions())
                .mapToObj(axis -> new PinnedAxis(
                        problem.grid().axis(axis),
                        Planes.across(problem.grid(), axis, between),
                        Planes.across(problem.grid(), axis, at)))
                .toList());
    }

    /** The formulas that are sampled between nodes. */
    private static Stream<Value> betweenNodes(Equation equation) {
        if (equation instanceof Equation.ShallowWater water) {
            return water.nonlinear() ? Stream.empty() : Stream.of(water.depth());
        }
        return equation.fields().stream()
                .flatMap(field -> Stream.of(
                        field.diffusivity().stream(),
                        field.velocity().stream(),
                        field.coupling().values()))
                .flatMap(values -> values);
    }

    /** Those that are sampled at the nodes, if the answer is smooth enough for a step's place to matter. */
    private static Stream<Value> atNodes(Equation equation) {
        return equation.type().diffuses()
                ? equation.fields().stream()
                        .flatMap(field -> Stream.concat(
                                Stream.of(field.capacity(), field.reaction(), field.source(), field.initial()),
                                field.boundary()
                                        .pieces()
                                        .map(Boundary.Piece::condition)
                                        .filter(condition -> !(condition instanceof Condition.Dirichlet))
                                        .flatMap(condition -> condition.values().stream())))
                : equation instanceof Equation.Wave wave
                        ? Stream.of(wave.field().capacity())
                        : Stream.empty();
    }

    /** Whether a plane lies off its node or face. */
    boolean areOff() {
        return axes.stream().anyMatch(PinnedAxis::isOff);
    }

    private List<Axis> each(List<Axis> given, BiFunction<PinnedAxis, Axis, Axis> change) {
        return IntStream.range(0, given.size())
                .mapToObj(axis -> change.apply(axes.get(axis), given.get(axis)))
                .toList();
    }

    /** The problem's own axes or {@link #halved} ones, with the pinned nodes and faces moved onto their planes. */
    List<Axis> moved(List<Axis> given) {
        return each(given, PinnedAxis::moved);
    }

    /** Axes of about half the intervals, in a multiple of some unit. */
    List<Axis> halved(List<Axis> given, int unit) {
        return each(given, (pinned, axis) -> pinned.halved(axis, unit));
    }

    /** Axes that were {@link #moved}, with about twice the intervals. */
    List<Axis> doubled(List<Axis> given) {
        return each(given, (pinned, axis) -> pinned.cut(axis, true));
    }

    /** What {@link #halved} axes become without the errors that they share with the problem's own; nothing, if there are none. */
    Optional<List<Axis>> mended(List<Axis> given) {
        return areOff() || axes.stream().anyMatch(PinnedAxis::pinsFaces)
                ? Optional.of(each(given, (pinned, axis) -> pinned.cut(pinned.moved(axis), false)))
                : Optional.empty();
    }
}
