package dev.residuum.format;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Coordinates;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Outline;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the grid with its shape and holes, and the data that lie on its box.
 *
 * @param otherAxes unless it is empty, these stand in for the axes that are written
 */
record DomainReader(Place root, Formulas formulas, DataReader data, Coordinates coordinates, List<Axis> otherAxes) {
    @Nullable
    Grid grid(Place place) {
        Grid box = box(place);
        place.get("coordinates");
        ValueReader values = new ValueReader(formulas, data, box, Resampling.Gaps.NEAREST);
        List<Outline> outlines = new ArrayList<>();
        Place holes = place.get("holes");
        if (place.get("inside").isPresent()) {
            outlines.add(new Outline(Outline.EDGE, region(place.get("inside"), values)));
        }
        for (String name : holes.isPresent() && holes.isObject() ? holes.keys() : Set.<String>of()) {
            Expr hole = region(holes.get(name).required("a formula that is true within the hole"), values);
            if (GridReader.mayNameHole(holes.get(name), name, outlines.size())) {
                outlines.add(new Outline(name, Expr.call(Op.NOT, hole)));
            }
        }
        place.close();
        return box == null ? null : box.shaped(outlines);
    }

    private @Nullable Grid box(Place place) {
        Grid written = GridReader.read(
                place,
                coordinates,
                formulas,
                root.get("accuracy").json() instanceof Json.Members given && given.member("tolerance") != null);
        return written == null || otherAxes.isEmpty() ? written : new Grid(otherAxes, coordinates, null);
    }

    /** The edge of a mask of zeros and ones lies midway between its nodes. */
    private static Expr region(Place place, ValueReader values) {
        Expr given = values.value(place, 1, ValueReader.Scope.PLACE).expr();
        return place.isList() || place.json() instanceof Json.Members
                ? Expr.call(Op.LESS, Expr.constant(0.5), given)
                : given;
    }

    /** A result on a shape has no values beyond its edge, and the nodes of another grid come closer to that. */
    Expr dataParameter(Place place) {
        Place grid = root.get("grid");
        if (!grid.isPresent()) {
            place.fault("Data as a parameter need a grid. Give a number or a formula.");
        }
        return new ValueReader(
                        formulas,
                        data,
                        grid.isObject() ? box(grid) : null,
                        !place.isList() && place.keys().contains("job")
                                ? Resampling.Gaps.FILLED
                                : Resampling.Gaps.NEAREST)
                .value(place, 1, ValueReader.Scope.PLACE)
                .expr();
    }
}
