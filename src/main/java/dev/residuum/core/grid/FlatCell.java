package dev.residuum.core.grid;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a cell in three dimensions across which the domain's formula is nearly linear, as it is in nearly all cut cells of a fine
 * grid. The part within is then one convex polyhedron, whose faces are polygons between the corners and the crossings of the cell's
 * twelve sides. That takes a tenth of the work of {@link CellCutter}.
 */
final class FlatCell {
    /** The depth at each corner differs from a linear function by less than this part of its range over the cell. */
    private static final double LINEAR = 0.01;

    /** The mean height of a shallow dome over a polygon, as a part of its height at the middle. */
    private static final double DOME = 2.0 / 3;

    private final Grid grid;
    private final Edge edge;
    private final double[] widths = new double[3];
    /** By their bits: those along x, y and z. */
    private final double[][] corners = new double[8][3];

    private final boolean[] within = new boolean[8];
    /** By 3 times the lower corner, plus the axis. */
    private final double[] @Nullable [] crossings = new double[24][];

    private FlatCell(Grid grid, Edge edge, int node) {
        this.grid = grid;
        this.edge = edge;
        for (int d = 0; d < 3; d++) {
            int i = grid.shape().index(node, d);
            widths[d] = grid.axis(d).width(i);
            for (int bits = 0; bits < 8; bits++) {
                corners[bits][d] = grid.axis(d).face(i - 1 + ((bits >> d) & 1));
            }
        }
    }

    /** As {@link CellCutter#cut}, or null if the cell is not that simple. */
    static @Nullable List<CellPart> cut(Grid grid, Edge edge, int node, List<Region> marks) {
        FlatCell cell = new FlatCell(grid, edge, node);
        if (!cell.isLinear()) {
            return null;
        }
        for (Region mark : marks) {
            if (mark.over(cell.corners[0], cell.corners[7]) == Region.Verdict.OPEN) {
                return null;
            }
        }
        return cell.parts(edge.domain.holds(grid.point(node)));
    }

    /** A corner on the edge itself is left to the general method. */
    private boolean isLinear() {
        double[] depths = new double[8];
        double[] rises = new double[3];
        for (int bits = 0; bits < 8; bits++) {
            depths[bits] = edge.domain.depth(corners[bits]);
            within[bits] = depths[bits] > 0;
            for (int d = 0; d < 3; d++) {
                rises[d] += (((bits >> d) & 1) - 0.5) * depths[bits] / 2;
            }
        }
        double middle = edge.domain.depth(Region.between(corners[0], corners[7], 0.5));
        double range = Math.abs(rises[0]) + Math.abs(rises[1]) + Math.abs(rises[2]);
        for (int bits = 0; bits < 8; bits++) {
            double linear = middle;
            for (int d = 0; d < 3; d++) {
                linear += (((bits >> d) & 1) - 0.5) * rises[d];
            }
            if (!(Math.abs(depths[bits] - linear) < LINEAR * range && Math.abs(depths[bits]) > 1e-9 * range)) {
                return false;
            }
        }
        return true;
    }

    private @Nullable List<CellPart> parts(boolean holdsNode) {
        int outline = -1;
        Moment rim = new Moment();
        for (int side = 0; side < crossings.length; side++) {
            int low = side / 3;
            int high = low | (1 << (side % 3));
            if (within[low] != within[high]) {
                double[] inner = corners[within[low] ? low : high];
                double[] outer = corners[within[low] ? high : low];
                double share = edge.domain.crossing(inner, outer);
                int met = edge.outline(inner, outer, share);
                if (outline >= 0 && met != outline) {
                    return null;
                }
                outline = met;
                double[] crossing = Region.between(inner, outer, share);
                crossings[side] = crossing;
                rim.add(1, crossing, crossing);
            }
        }
        return outline < 0 ? List.of() : measure(holdsNode, outline, rim.centre());
    }

    /** The polyhedron is made of pyramids on its faces, with their apex in the middle of the edge. */
    private @Nullable List<CellPart> measure(boolean holdsNode, int outline, double[] apex) {
        Moment volume = new Moment();
        Moment facet = new Moment();
        double[] vector = new double[3];
        List<CellPart.Patch> faces = new ArrayList<>(6);
        for (int way = 0; way < 6; way++) {
            Moment face = face(way, apex, facet);
            if (face == null) {
                return null;
            }
            if (face.size() > 0) {
                double[] centre = face.centre();
                vector[way / 2] -= (2 * (way % 2) - 1) * face.size();
                volume.add(
                        face.size() * Math.abs(centre[way / 2] - apex[way / 2]) / 3,
                        Region.between(centre, apex, 0.25),
                        face.anchor());
            }
            faces.add(
                    face.size() == 0
                            ? CellPart.Patch.NONE
                            : new CellPart.Patch(face.size(), grid.confine(face.place(edge.domain))));
        }
        double[] beyond = Facets.along(facet.centre(), vector, 4 * LINEAR, widths);
        double[] inner = Region.between(facet.centre(), beyond, -1);
        if (!(facet.size() > 0) || !edge.domain.holds(inner) || edge.domain.holds(beyond)) {
            return null;
        }
        double[] place = Region.between(inner, beyond, edge.domain.crossing(inner, beyond));
        double size = Math.max(
                volume.size() / 2, volume.size() + DOME * Simplex.dot(Simplex.way(facet.centre(), place), vector));
        return List.of(new CellPart(
                holdsNode,
                new CellPart.Patch(size, grid.confine(volume.place(edge.domain))),
                faces,
                List.of(new CellPart.Facet(outline, facet.size(), grid.confine(place), vector))));
    }

    /** What is within of a face; null if the edge crosses it twice. The triangle from its crossings to the apex is added to the facet. */
    private @Nullable Moment face(int way, double[] apex, Moment facet) {
        int first = (way / 2 + 1) % 3;
        int second = (way / 2 + 2) % 3;
        int base = (way % 2) << (way / 2);
        int[] ring = {base, base | (1 << first), base | (1 << first) | (1 << second), base | (1 << second)};
        List<double[]> polygon = new ArrayList<>(6);
        List<double[]> chord = new ArrayList<>(2);
        double[] anchor = apex;
        for (int c = 0; c < 4; c++) {
            if (within[ring[c]]) {
                anchor = corners[ring[c]];
                polygon.add(anchor);
            }
            double[] crossing = crossings[3 * (ring[c] & ring[(c + 1) % 4]) + (c % 2 == 0 ? first : second)];
            if (crossing != null) {
                polygon.add(crossing);
                chord.add(crossing);
            }
        }
        if (chord.size() > 2) {
            return null;
        }
        if (chord.size() == 2) {
            addTriangle(facet, apex, apex, chord.get(0), chord.get(1));
        }
        Moment face = new Moment();
        for (int c = 2; c < polygon.size(); c++) {
            addTriangle(face, anchor, polygon.get(0), polygon.get(c - 1), polygon.get(c));
        }
        return face;
    }

    private static void addTriangle(Moment sum, double[] anchor, double[]... triangle) {
        sum.add(Simplex.length(Simplex.normal(triangle)), Simplex.centre(triangle), anchor);
    }
}
