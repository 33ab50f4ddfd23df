package dev.residuum.format;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.NodeTable;
import dev.residuum.core.problem.Value;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads the values of a problem: numbers, formulas, nested arrays and datasets. */
final class ValueReader {
    /** What a formula may depend on, besides the place. Each allows those before it. */
    enum Scope {
        PLACE,
        TIME,
        UNKNOWNS,
        GRADIENTS
    }

    private final Formulas formulas;
    final DataReader data;
    private final Resampling.Gaps gaps;
    private final @Nullable Grid grid;

    /** Without a grid, which then has faults of its own, arrays are not judged. */
    ValueReader(Formulas formulas, DataReader data, @Nullable Grid grid, Resampling.Gaps gaps) {
        this.formulas = formulas;
        this.data = data;
        this.grid = grid;
        this.gaps = gaps;
    }

    /** A reader for values whose missing samples mark a coast or an edge. */
    ValueReader outlining() {
        return new ValueReader(formulas, data, grid, Resampling.Gaps.NEAREST);
    }

    Value value(Place place, double otherwise, Scope scope) {
        Json json = place.json();
        if (json == null) {
            return Value.constant(otherwise, place.pointer());
        }
        if (json instanceof Json.Members || place.isList()) {
            Grid nodes = grid;
            double[] values = nodes == null ? null : read(place, () -> data.nodeValues(place, nodes, gaps));
            return new Value(
                    grid == null || values == null ? Expr.ONE : Expr.of(new NodeTable(grid, values, false)),
                    place.pointer(),
                    "the array");
        }
        Expr expr = formulas.expression(place);
        Value value = new Value(
                scope.compareTo(Scope.UNKNOWNS) >= 0 ? expr : formulas.settled(expr),
                place.pointer(),
                json instanceof Json.Words words ? words.text() : json.toText());
        String excess = scope == Scope.PLACE && expr.uses(Slots.TIME)
                ? "t"
                : scope.compareTo(Scope.UNKNOWNS) < 0 && value.usesUnknowns()
                        ? "the unknown"
                        : scope != Scope.GRADIENTS && expr.usesAny(Slots::isSlope) ? "the unknown's derivatives" : null;
        if (excess != null) {
            place.fault("'" + Names.shorten(value.text()) + "' depends on " + excess
                    + ", which this value cannot. Remove that.");
        } else if (expr.isConstant() && !Double.isFinite(expr.value())) {
            place.fault(value.complaint(expr.value(), ""));
        }
        return value;
    }

    Value notNegative(Place place, double otherwise, Scope scope) {
        Value value = value(place, otherwise, scope);
        if (value.expr().isConstant() && value.expr().value() < 0) {
            place.fault(value.complaint(value.expr().value(), ""));
        }
        return value;
    }

    /** One value for each axis: a list, an object by axis name, or in 1D the value itself. */
    List<Value> vector(Place place, int axes, Scope scope) {
        List<Place> parts = place.isList()
                ? place.items(3)
                : !place.isPresent() || isByAxis(place) ? byAxis(place, axes) : List.of(place);
        if (parts.size() != axes) {
            place.fault("Expected a list of " + axes + " value(s), one for each axis.");
            return Collections.nCopies(axes, Value.constant(0, place.pointer()));
        }
        return parts.stream().map(part -> value(part, 0, scope)).toList();
    }

    /** One value for all axes, or an object with one for each. */
    List<Value> diffusivity(Place place, int axes, double otherwise, Scope scope) {
        return isByAxis(place)
                ? byAxis(place, axes).stream()
                        .map(part -> notNegative(part.required("a value for each axis"), otherwise, scope))
                        .toList()
                : Collections.nCopies(axes, notNegative(place, otherwise, scope));
    }

    private static boolean isByAxis(Place place) {
        return place.json() instanceof Json.Members
                && !place.keys().contains("dataset")
                && !place.keys().contains("job")
                && !place.keys().contains("table");
    }

    private static List<Place> byAxis(Place place, int axes) {
        List<Place> parts =
                Grid.AXIS_NAMES.subList(0, axes).stream().map(place::get).toList();
        place.close();
        return parts;
    }

    /** What a reader gives, or null with its complaint noted. */
    static <T> @Nullable T read(Place place, Supplier<T> reader) {
        try {
            return reader.get();
        } catch (FormatException fault) {
            place.fault(String.valueOf(fault.getMessage()));
            return null;
        }
    }
}
