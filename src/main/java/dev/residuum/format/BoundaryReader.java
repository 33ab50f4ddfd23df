package dev.residuum.format;

import dev.residuum.core.formula.Names;
import dev.residuum.core.grid.Coordinates;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Outline;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Boundary.Piece;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Equation;
import dev.residuum.format.ValueReader.Scope;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads a {@code boundary}.
 *
 * @param holes their names, which are known even of a grid that is wrong
 */
record BoundaryReader(ValueReader values, @Nullable Grid grid, Equation.Type equation, Set<String> holes) {
    /** The kinds of condition. */
    enum Kind {
        DIRICHLET,
        NEUMANN,
        FLUX,
        ROBIN,
        OPEN,
        WALL,
        ABSORBING
    }

    static final int MOST_PIECES = 100;

    Boundary read(Place place) {
        Map<Side, List<Piece>> sides = new EnumMap<>(Side.class);
        List<Piece> usual = pieces(place.get("default"));
        Boundary boundary = new Boundary(sides, place.pointer());
        for (Side side : Side.values()) {
            if (side == Side.EDGE && grid != null && hasEdge(grid)) {
                continue;
            }
            Place given = place.get(Names.of(side));
            List<Piece> pieces = given.isPresent() ? pieces(given) : usual;
            if (grid == null) {
                continue;
            }
            if (side != Side.EDGE && grid.sides().contains(side)) {
                if (!pieces.isEmpty()) {
                    sides.put(side, pieces);
                }
                // Whether a side of a shaped domain has any nodes is known only when it is sampled.
                else if (grid.inside() == null) {
                    place.fault(boundary.missing(side, "").faults().get(0).message());
                }
            } else if (given.isPresent()
                    && !(isCentre(grid, side) && pieces.stream().allMatch(BoundaryReader::isSymmetry))) {
                given.fault(noSuchSide(grid, side));
            }
        }

        for (int o = 0; grid != null && o < grid.outlines().size(); o++) {
            String name = grid.outlines().get(o).name();
            int outline = o;
            List<Piece> pieces = place.get(name).isPresent() ? pieces(place.get(name)) : usual;
            if (pieces.isEmpty()) {
                place.fault(boundary.missing(name, false, "").faults().get(0).message());
            }
            pieces.forEach(piece ->
                    sides.computeIfAbsent(Side.EDGE, any -> new ArrayList<>()).add(piece.on(outline)));
        }
        holes.forEach(place::get);
        place.close();
        return boundary;
    }

    static boolean hasEdge(Grid grid) {
        return grid.outlines().stream().anyMatch(outline -> outline.name().equals(Outline.EDGE));
    }

    static String noSuchSide(Grid grid, Side side) {
        return "There is no side '" + Names.of(side) + "': "
                + (side == Side.EDGE
                        ? "the grid has no 'inside'"
                        : isCentre(grid, side)
                                ? "r = 0 is within the domain"
                                : side.axis() < grid.dimensions()
                                        ? "its axis is periodic"
                                        : "the grid has no such axis")
                + ". Remove it.";
    }

    static boolean isCentre(Grid grid, Side side) {
        return side == Side.XMIN && grid.coordinates() != Coordinates.CARTESIAN;
    }

    /** A zero slope at r = 0 says only what holds there anyway. */
    private static boolean isSymmetry(Piece piece) {
        return !(piece.condition() instanceof Condition.Dirichlet)
                && piece.condition().values().stream()
                        .allMatch(value -> value.expr().isZero());
    }

    private List<Piece> pieces(Place side) {
        List<Place> places = side.isList() ? side.items(MOST_PIECES) : side.isPresent() ? List.of(side) : List.of();
        List<Condition> conditions = places.stream().map(this::condition).toList();
        // Which nodes are unknowns cannot change during a run.
        boolean moves = conditions.stream().noneMatch(Condition.Dirichlet.class::isInstance) && equation.diffuses();
        List<Piece> pieces = new ArrayList<>();
        for (int p = 0; p < places.size(); p++) {
            Place where = places.get(p).get("where");
            if (p < places.size() - 1) {
                where.required("a formula that is true where this condition applies; only the last may go without");
            }
            pieces.add(new Piece(
                    values.value(where, 1, moves ? Scope.TIME : Scope.PLACE).expr(), conditions.get(p)));
            if (places.get(p).get("type").choice(kinds()) != null) {
                places.get(p).close();
            }
        }
        return pieces;
    }

    private Set<Kind> kinds() {
        return switch (equation) {
            case SHALLOW_WATER -> EnumSet.of(Kind.DIRICHLET, Kind.FLUX, Kind.OPEN, Kind.WALL, Kind.ABSORBING);
            case CONSERVATION_LAW -> EnumSet.complementOf(EnumSet.of(Kind.ROBIN));
            default -> EnumSet.allOf(Kind.class);
        };
    }

    Condition condition(Place place) {
        if (place.json() instanceof Json.Words) {
            place.fault(
                    "A condition that is typed needs an equation that is typed too. Write both as text, or this as an object such as {\"type\": \"dirichlet\", \"value\": 0}.");
        }
        Kind kind = place.required("a condition").isObject()
                ? place.get("type")
                        .required("one of " + kinds().stream().map(Names::of).toList())
                        .choice(kinds())
                : null;
        Scope scope = equation.diffuses() ? Scope.GRADIENTS : Scope.TIME;
        return kind == null
                ? new Condition.Open()
                : switch (kind) {
                    case DIRICHLET ->
                        new Condition.Dirichlet(
                                values.value(place.get("value").required("the value of the unknown there"), 0, scope));
                    case NEUMANN -> new Condition.Neumann(values.value(place.get("derivative"), 0, scope));
                    case FLUX ->
                        new Condition.Flux(values.value(
                                place.get("inflow").required("what enters through each unit of area"), 0, scope));
                    case ROBIN ->
                        new Condition.Robin(
                                values.notNegative(
                                        place.get("transfer").required("the transfer coefficient"), 0, scope),
                                values.value(place.get("ambient"), 0, scope));
                    case OPEN, ABSORBING -> new Condition.Open(kind == Kind.ABSORBING);
                    case WALL -> new Condition.Wall();
                };
    }
}
