package dev.residuum.core.discretization;

import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.CellPart;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Moment;
import dev.residuum.core.grid.Region;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Boundary.Piece;
import dev.residuum.core.problem.Condition;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Measures the parts of a side's cells on which its conditions apply, wherever a node does not stand for its whole face. */
final class SidePatches {
    /** How often a face is halved to follow the end of a condition, by the number of the grid's axes. */
    private static final int[] HALVINGS = {0, 30, 12};

    /** A face is cut into equal parts by so many halvings where the conditions move. */
    private static final int[] MOVING_HALVINGS = {0, 4, 4};

    /** The bounds that one face may take. */
    private static final int MOST_BOUNDS = 600;

    private record Rectangle(double[] low, double[] high, double share, int depth) {}

    private final Grid grid;
    private final Side side;
    private final List<Piece> pieces;
    private final List<Region> regions;
    private final boolean moves;

    /** The pieces that apply somewhere, counted from 1. */
    private final BitSet met = new BitSet();

    SidePatches(Grid grid, Side side, List<Piece> pieces) {
        this.grid = grid;
        this.side = side;
        this.pieces = pieces;
        regions = pieces.stream().map(piece -> new Region(grid, piece.where())).toList();
        moves = pieces.stream().anyMatch(piece -> piece.where().uses(Slots.TIME));
    }

    /** The first piece that applies at a place, or −1. */
    private int pieceAt(double[] place) {
        return IntStream.range(0, regions.size())
                .filter(p -> regions.get(p).holds(place))
                .findFirst()
                .orElse(-1);
    }

    private boolean holdsNodes(int piece) {
        return piece < 0
                || pieces.get(piece).condition() instanceof Condition.Dirichlet
                || pieces.get(piece).condition() instanceof Condition.Borrowed;
    }

    /** Whether a piece was found to apply somewhere while the points were listed. */
    boolean applies(int piece) {
        return met.get(piece + 1);
    }

    List<QuadraturePoints.Point> points(Quadrature quadrature) {
        CutCells cells = quadrature.cells;
        List<QuadraturePoints.Point> points = new ArrayList<>();
        boolean split = pieces.size() > 1 && grid.dimensions() > 1;
        for (int node :
                split || !cells.cut().isEmpty() ? grid.shape().side(side).toArray() : new int[0]) {
            double area = cells.area(node, side.axis(), side.outward());
            List<CellPart.Patch> patches = area == 0
                    ? List.of()
                    : cells.isGhost(node)
                            ? List.of(new CellPart.Patch(1, cells.place(node, side.axis(), side.outward())))
                            : split && !cells.cut().get(node) ? patches(node) : List.of();
            patches.forEach(patch -> points.add(new QuadraturePoints.Point(
                    node,
                    area * patch.size(),
                    patch.place(),
                    0,
                    quadrature.reading(node, -1, grid.way(node, patch.place())))));
        }
        return points;
    }

    /** The shares of a node's face; none if one condition has it all. What belongs to a value that holds other nodes goes to the node's own. */
    private List<CellPart.Patch> patches(int node) {
        double[] point = grid.point(node);
        double[] low = point.clone();
        double[] high = point.clone();
        for (int d = 0; d < grid.dimensions(); d++) {
            if (d != side.axis()) {
                low[d] = grid.axis(d).face(grid.shape().index(node, d) - 1);
                high[d] = grid.axis(d).face(grid.shape().index(node, d));
            }
        }
        int own = pieceAt(point);
        Map<Integer, Moment> byPiece = new TreeMap<>();
        List<CellPart.Patch> all = new ArrayList<>();
        int bounds = 0;
        for (Deque<Rectangle> open = new ArrayDeque<>(List.of(new Rectangle(low, high, 1, 0))); !open.isEmpty(); ) {
            Rectangle next = open.remove();
            double[] centre = Region.between(next.low, next.high, 0.5);
            boolean settled = moves
                    ? next.depth == MOVING_HALVINGS[grid.dimensions() - 1]
                    : next.depth == HALVINGS[grid.dimensions() - 1]
                            || ++bounds > MOST_BOUNDS
                            || regions.stream()
                                    .noneMatch(region -> region.over(next.low, next.high) == Region.Verdict.OPEN);
            double share = next.share
                    * (side.axis() == 0
                            ? 1
                            : grid.coordinates().area(centre[0])
                                    / grid.coordinates().area((low[0] + high[0]) / 2));
            if (!settled) {
                int axis = (side.axis() + 1 + next.depth % (grid.dimensions() - 1)) % grid.dimensions();
                open.add(new Rectangle(
                        next.low, Region.with(next.high, axis, centre[axis]), next.share / 2, next.depth + 1));
                open.add(new Rectangle(
                        Region.with(next.low, axis, centre[axis]), next.high, next.share / 2, next.depth + 1));
            } else if (moves) {
                all.add(new CellPart.Patch(share, grid.confine(centre)));
            } else {
                int piece = pieceAt(centre);
                met.set(piece + 1);
                boolean foreign = holdsNodes(piece);
                byPiece.computeIfAbsent(foreign ? own : piece, any -> new Moment())
                        .add(share, centre, foreign ? point : centre);
            }
        }
        if (!moves && !holdsNodes(own) && !byPiece.keySet().equals(Set.of(own))) {
            byPiece.forEach((piece, moment) ->
                    all.add(new CellPart.Patch(moment.size(), grid.confine(moment.place(regions.get(piece))))));
        }
        return all;
    }
}
