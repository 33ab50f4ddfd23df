package dev.residuum.core.plan.estimate;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.NarrowFeature;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.Value;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Warns of sources, coefficients and starts that are too narrow for the grid. */
public final class Resolution {
    /** A part of the run at which a formula of time is unlikely to vanish. */
    private static final double SOME_TIME = 0.382;
    /** The cells across a feature that count it to a few percent. */
    private static final int CELLS = 3;

    private Resolution() {}

    /** A feature of a value, and the spacing that the grid has there. */
    private record Missed(Value value, NarrowFeature feature, double spacing) {}

    public static List<String> warnings(Problem problem) {
        return missed(problem).map(missed -> warning(problem.grid(), missed)).toList();
    }

    /** By what the spacing must be divided for the grid to miss nothing; 1 if it misses nothing now. */
    public static double shortfall(Problem problem) {
        return missed(problem)
                .mapToDouble(missed -> missed.spacing * CELLS / missed.feature.width())
                .reduce(1, Math::max);
    }

    private static Stream<Missed> missed(Problem problem) {
        Equation equation = problem.equation();
        Stream<Value> starts = problem.time() == null
                ? Stream.empty()
                : Stream.concat(
                        equation.fields().stream().map(Field::initial),
                        equation instanceof Equation.Wave wave ? Stream.of(wave.initialRate()) : Stream.empty());
        Stream<Value> inner = Stream.concat(
                equation.fields().stream()
                        .flatMap(field -> Stream.concat(field.coefficients(), Stream.of(field.source()))),
                equation instanceof Equation.ShallowWater water ? Stream.of(water.depth()) : Stream.empty());
        double time = problem.time() == null ? 0 : SOME_TIME * problem.time().end();
        return Stream.concat(
                        inner.distinct().map(value -> missed(problem.grid(), value, time)),
                        starts.map(value -> missed(problem.grid(), value, 0)))
                .flatMap(Optional::stream);
    }

    /** The parts that are free of the unknowns are searched, and those of place alone, which a factor of time may hide. */
    private static Optional<Missed> missed(Grid grid, Value value, double time) {
        Expr formula = value.expr();
        return Stream.concat(
                        formula.partsIn(slot -> slot <= Slots.TIME).stream(),
                        formula.partsIn(slot -> slot < 3).stream())
                .distinct()
                .filter(part -> !part.hasTable() && IntStream.range(0, 3).anyMatch(axis -> part.degreeIn(axis, 2) > 2))
                .flatMap(part -> NarrowFeature.of(grid, part, time).stream())
                .findFirst()
                .map(feature -> {
                    Axis axis = grid.axis(feature.axis());
                    return new Missed(value, feature, axis.spacing(axis.interval(feature.place()[feature.axis()])));
                });
    }

    private static String warning(Grid grid, Missed missed) {
        NarrowFeature feature = missed.feature;
        return missed.value.pointer() + ": '" + Names.shorten(missed.value.text()) + "' has a feature near "
                + grid.describe(feature.place()) + " that is only " + Names.number(feature.width(), 2)
                + " wide along " + Grid.AXIS_NAMES.get(feature.axis()) + ", where the nodes are "
                + Names.number(missed.spacing, 2)
                + " apart, so the grid misses or miscounts it. It needs a spacing of "
                + Names.number(feature.width() / CELLS, 2) + " there.";
    }
}
