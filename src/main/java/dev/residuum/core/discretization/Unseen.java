package dev.residuum.core.discretization;

import dev.residuum.core.grid.CellPart;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Outline;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.problem.Boundary.Piece;
import dev.residuum.core.problem.Value;
import java.util.BitSet;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/** Warns of the parts of a shape that the grid is too coarse to take into account. */
final class Unseen {
    private static final String REMEDY = " Use more points, or move the nodes.";

    private Unseen() {}

    static String patch(Value value, String side) {
        return "The value at " + value.pointer() + " holds no node of '" + side + "', so it has no effect." + REMEDY;
    }

    /** Of cells that are {@link CutCells#measured}; one warning for each outline and kind. */
    static Collection<String> in(CutCells cells) {
        Domain domain = cells.domain();
        Grid grid = domain.grid();
        Map<String, String> found = new LinkedHashMap<>();
        IdentityHashMap<Piece, BitSet> reached = new IdentityHashMap<>();
        BitSet met = new BitSet();
        domain.cuts().forEach(cut -> met.set(cut.outline()));
        for (Ownership.Share share : cells.shares()) {
            for (int f = 0; f < share.pieces.size(); f++) {
                Piece piece = share.pieces.get(f);
                String name = "'" + grid.outlines().get(piece.outline()).name() + "' ("
                        + grid.outlines().get(piece.outline()).pointer() + ")";
                double[] place = share.part.facets().get(f).place();
                met.set(piece.outline());
                if (!cells.conditions.pins(piece)) {
                    if (share.owner < 0
                            && share.part.volume().size()
                                    > 1e-3
                                            * CellPart.whole(grid, share.node)
                                                    .volume()
                                                    .size()) {
                        found.putIfAbsent(
                                "island",
                                "The part of the domain at " + grid.describe(place) + ", bounded by " + name
                                        + ", reaches no node and is left out." + REMEDY);
                    }
                } else if (share.owner >= 0
                        && !reached.computeIfAbsent(piece, any -> around(cells, piece))
                                .get(share.owner)) {
                    found.putIfAbsent(
                            name,
                            "No grid line crosses " + name + " near " + grid.describe(place)
                                    + ", so its value has no effect there." + REMEDY);
                }
            }
        }
        for (int o = met.nextClearBit(0); o < grid.outlines().size(); o = met.nextClearBit(o + 1)) {
            Outline outline = grid.outlines().get(o);
            if (!outline.name().equals(Outline.EDGE)) {
                found.put(
                        outline.name(),
                        "The hole '" + outline.name() + "' (" + outline.pointer()
                                + ") was not found: it lies beyond the domain, or is thinner than a tenth of a cell. Check its formula, or use more points.");
            }
        }
        return found.values();
    }

    /** The nodes that are at most two cells from one that a condition pins. */
    private static BitSet around(CutCells cells, Piece piece) {
        BitSet nodes = new BitSet();
        cells.conditions.cuts(piece).forEach(cut -> nodes.set(cut.node()));
        Shape shape = cells.domain().grid().shape();
        return shape.widened(shape.widened(nodes));
    }
}
