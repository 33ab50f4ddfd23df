package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.PointFormula;
import dev.residuum.core.grid.Region;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Boundary.Piece;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Which of a field's conditions applies where on the edge. One that pins the field acts where grid lines cross the edge, as a
 * neighbour at that distance would; any other acts on the facets of cut cells.
 */
final class EdgeConditions {
    /** From this Biot number of a cell on, a Robin condition pins the field, behind a layer of its own resistance. */
    private static final double PINNING_BIOT = 2;

    final List<Piece> pieces;
    private final Domain domain;
    private final Boundary boundary;
    private final List<Value> diffusivity;
    private final Map<Integer, List<Map.Entry<Piece, Region>>> byOutline = new HashMap<>();
    private final IdentityHashMap<Piece, List<Domain.Cut>> cuts = new IdentityHashMap<>();

    /** For each piece that pins the field: the value that it pins it to. */
    private final IdentityHashMap<Piece, Value> pinning = new IdentityHashMap<>();

    EdgeConditions(Domain domain, Field field) {
        this(domain, field.boundary(), field.coupling().isEmpty() ? field.diffusivity() : List.of());
    }

    /** Without a diffusivity that is all of the flux, no Robin condition pins the field. */
    EdgeConditions(Domain domain, Boundary boundary, List<Value> diffusivity) {
        this.domain = domain;
        this.boundary = boundary;
        this.diffusivity = diffusivity;
        pieces = boundary.on(Side.EDGE);
        pieces.forEach(piece -> byOutline
                .computeIfAbsent(piece.outline(), any -> new ArrayList<>())
                .add(Map.entry(piece, new Region(domain.grid(), piece.where()))));
        IdentityHashMap<Piece, List<Domain.Cut>> found = new IdentityHashMap<>();
        domain.cuts()
                .forEach(cut -> found.computeIfAbsent(at(cut.outline(), cut.point()), any -> new ArrayList<>())
                        .add(cut));
        for (Piece piece : pieces) {
            List<Domain.Cut> own = found.getOrDefault(piece, List.of());
            List<Domain.Cut> lengthened =
                    piece.condition() instanceof Condition.Robin robin && !movesOn(piece.outline())
                            ? behindLayer(own, robin)
                            : List.of();
            cuts.put(piece, lengthened.isEmpty() ? own : lengthened);
            if (piece.condition() instanceof Condition.Dirichlet || !lengthened.isEmpty()) {
                pinning.put(piece, piece.condition().values().get(lengthened.isEmpty() ? 0 : 1));
            }
        }
    }

    Piece at(int outline, double[] place) {
        List<Map.Entry<Piece, Region>> own = byOutline.getOrDefault(outline, List.of());
        for (Map.Entry<Piece, Region> piece : own) {
            if (piece.getKey().where().equals(Expr.ONE) || piece.getValue().holds(place)) {
                return piece.getKey();
            }
        }
        throw boundary.missing(
                domain.grid().outlines().get(outline).name(),
                !own.isEmpty(),
                domain.grid().describe(place));
    }

    /** Whether the pieces of an outline change places in time. None of them pins the field then. */
    boolean movesOn(int outline) {
        return pieces.stream()
                .anyMatch(piece -> piece.outline() == outline && piece.where().uses(Slots.TIME));
    }

    /** The cuts, each longer by diffusivity / transfer along the normal; none unless that is thin at all of them, and stays so. */
    private List<Domain.Cut> behindLayer(List<Domain.Cut> own, Condition.Robin robin) {
        if (robin.ambient().usesUnknowns()
                || diffusivity.isEmpty()
                || Stream.concat(Stream.of(robin.transfer()), diffusivity.stream())
                        .anyMatch(value -> value.expr().usesAny(slot -> slot >= 3))) {
            return List.of();
        }
        List<PointFormula> thickness = diffusivity.stream()
                .map(k -> new PointFormula(k.expr().over(robin.transfer().expr())))
                .toList();
        List<Domain.Cut> lengthened = new ArrayList<>();
        for (Domain.Cut cut : own) {
            double spacing = domain.spacing(cut.node(), cut.axis(), cut.outward());
            double layer = thickness.get(cut.axis()).at(cut.point(), 0);
            if (!(layer >= 0 && layer * PINNING_BIOT <= spacing)) {
                return List.of();
            }
            lengthened.add(new Domain.Cut(
                    cut.node(),
                    cut.axis(),
                    cut.outward(),
                    cut.distance() + Math.min(spacing, layer / Math.abs(cut.normal()[cut.axis()])),
                    cut.point(),
                    cut.normal(),
                    cut.outline()));
        }
        return lengthened;
    }

    /** Whether the formulas of a pinning piece can be taken at a place that may lie beyond the domain. */
    boolean hasValuesAt(Piece piece, double[] point) {
        return Double.isFinite(pinnedTo(piece).expr().at(point))
                && diffusivity.stream().allMatch(k -> k.expr().at(point) >= 0);
    }

    boolean pins(Piece piece) {
        return pinning.containsKey(piece);
    }

    Value pinnedTo(Piece piece) {
        return Objects.requireNonNull(pinning.get(piece));
    }

    boolean pinsAll() {
        return pinning.size() == pieces.size();
    }

    List<Domain.Cut> cuts(Piece piece) {
        return cuts.getOrDefault(piece, List.of());
    }

    Stream<Domain.Cut> pinningCuts() {
        return pieces.stream().filter(this::pins).flatMap(piece -> cuts(piece).stream());
    }

    /** The formulas that tell the pieces apart. */
    List<Expr> marks() {
        return pieces.stream()
                .map(Piece::where)
                .filter(where -> !where.isConstant() && !where.uses(Slots.TIME))
                .distinct()
                .toList();
    }
}
