package dev.residuum.core.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Cuts one node's cell by the edge. The cell is halved along all axes until the edge is flat within each box. A box is made of Kuhn's
 * simplices, and those are split where their sides cross the edge; so a plane is exact, and a smooth edge of second order.
 */
final class CellCutter {
    /** How often a cell may be halved, by the number of axes, and where only its volume matters. */
    private static final int[] DEPTHS = {10, 6, 4};

    private static final int ROUGH_DEPTH = 1;

    /** What no corner shows is looked for down to this part of a cell. */
    private static final int FINEST_SEARCH = 16;

    /** The edge is flat in a box if it passes this close to the centroid of its simplices, in cells, and their normals agree so well. */
    private static final double[] FLAT = {0.01, 0.01, 0.03};

    private static final double PARALLEL = 0.98;

    /** The orders in which a simplex takes the axes on its way through a box. */
    private static final int[][][] PATHS = {
        {{0}}, {{0, 1}, {1, 0}}, {{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}}
    };

    /** A corner of a box, or a crossing of the edge. Corners within that are joined have one root. */
    private static final class Vertex {
        final double[] place;
        /** A bit for each face of the cell that it lies on. */
        final int faces;

        final boolean within;
        /** For a crossing: the way out of the domain, and the outline. */
        final double[] outward;

        final int outline;
        Vertex parent = this;

        Vertex(double[] place, int faces, boolean within, double[] outward, int outline) {
            this.place = place;
            this.faces = faces;
            this.within = within;
            this.outward = outward;
            this.outline = outline;
        }

        boolean isBeyond() {
            return !within && outward.length == 0;
        }

        Vertex root() {
            Vertex root = this;
            while (!root.parent.equals(root)) {
                root.parent = root.parent.parent;
                root = root.parent;
            }
            return root;
        }
    }

    /** What has been found around a corner. */
    private final class Sums {
        final Moment volume = new Moment();
        final Moment[] faces = new Moment[2 * axes];
        final List<Facets.Shard> shards = new ArrayList<>();

        Sums() {
            Arrays.setAll(faces, way -> new Moment());
        }

        Sums add(Sums other) {
            volume.add(other.volume);
            for (int way = 0; way < faces.length; way++) {
                faces[way].add(other.faces[way]);
            }
            shards.addAll(other.shards);
            return this;
        }
    }

    private record Line(Vertex from, Vertex to) {}

    private final Grid grid;
    private final Edge edge;
    private final int axes;
    private final boolean thin;

    /** The finest boxes along an axis of the cell. Corners have whole coordinates up to this. */
    private final int span;

    /** By axis: where the cell begins, where it is halved, and where it ends. */
    private final double[][] stations = new double[3][3];

    private final double[] widths = new double[3];
    private final int[] nodeAt = new int[3];
    private final Map<Integer, Vertex> corners = new HashMap<>();
    private final Map<Line, Vertex> crossings = new HashMap<>();
    private final Map<Vertex, Sums> found = new LinkedHashMap<>();

    /** If {@code thin}, a gap narrower than a cell is near. */
    CellCutter(Grid grid, Edge edge, int node, boolean fine, boolean thin) {
        this.grid = grid;
        this.edge = edge;
        this.thin = thin;
        axes = grid.dimensions();
        span = 1 << (fine ? DEPTHS[axes - 1] : ROUGH_DEPTH);
        for (int d = 0; d < axes; d++) {
            Axis axis = grid.axis(d);
            int i = grid.shape().index(node, d);
            nodeAt[d] = axis.spacing(i - 1) == 0 ? 0 : axis.spacing(i) == 0 ? span : span / 2;
            widths[d] = axis.width(i);
            stations[d] = new double[] {
                axis.face(i - 1),
                nodeAt[d] == span / 2 ? axis.node(i) : (axis.face(i - 1) + axis.face(i)) / 2,
                axis.face(i)
            };
        }
    }

    /** None if the edge does not pass through the cell after all. */
    List<CellPart> cut(List<Region> marks) {
        visit(new int[3], span);
        Map<Vertex, Sums> byRoot = new LinkedHashMap<>();
        found.forEach((corner, sums) -> byRoot.merge(corner.root(), sums, Sums::add));
        if (byRoot.values().stream().allMatch(sums -> sums.shards.isEmpty())) {
            return List.of();
        }
        Vertex node = corner(nodeAt);
        Function<Moment, CellPart.Patch> patch = moment -> moment.size() == 0
                ? CellPart.Patch.NONE
                : new CellPart.Patch(moment.size(), grid.confine(moment.place(edge.domain)));
        return byRoot.entrySet().stream()
                .map(part -> new CellPart(
                        node.within && (byRoot.size() == 1 || node.root().equals(part.getKey())),
                        new CellPart.Patch(
                                part.getValue().volume.size(),
                                grid.confine(part.getValue().volume.place(edge.domain))),
                        Arrays.stream(part.getValue().faces).map(patch).toList(),
                        new Facets(grid, edge.domain, marks, widths).of(part.getValue().shards)))
                .toList();
    }

    private Vertex corner(int[] at) {
        return corners.computeIfAbsent(at[0] + (span + 1) * (at[1] + (span + 1) * at[2]), any -> {
            double[] place = new double[3];
            int faces = 0;
            for (int d = 0; d < axes; d++) {
                int half = 2 * at[d] / span;
                place[d] = half == 2
                        ? stations[d][2]
                        : stations[d][half] + (stations[d][half + 1] - stations[d][half]) * (2.0 * at[d] / span - half);
                faces |= at[d] == 0 ? 1 << (2 * d) : at[d] == span ? 2 << (2 * d) : 0;
            }
            return new Vertex(place, faces, edge.domain.holds(place), new double[0], 0);
        });
    }

    private static int[] moved(int[] origin, int bits, int size) {
        return new int[] {
            origin[0] + (bits & 1) * size, origin[1] + (bits >> 1 & 1) * size, origin[2] + (bits >> 2) * size
        };
    }

    private void visit(int[] origin, int size) {
        Vertex[] box = new Vertex[1 << axes];
        int within = 0;
        for (int bits = 0; bits < box.length; bits++) {
            box[bits] = corner(moved(origin, bits, size));
            within += box[bits].within ? 1 : 0;
        }
        boolean mixed = within > 0 && within < box.length;
        List<Vertex[]> simplices = new ArrayList<>();
        boolean settled = size == 1
                || (mixed
                        ? !(thin && hidesGap(box))
                        : size * FINEST_SEARCH <= span || !hides(box[0], box[box.length - 1]));
        for (int path = 0; settled && mixed && path < PATHS[axes - 1].length; path++) {
            Vertex[] simplex = new Vertex[axes + 1];
            simplex[0] = box[0];
            for (int step = 0, bits = 0; step < axes; step++) {
                bits |= 1 << PATHS[axes - 1][path][step];
                simplex[step + 1] = box[bits];
            }
            clip(simplex, simplices);
        }
        if (!settled || (mixed && size > 1 && !isFlat(simplices))) {
            for (int bits = 0; bits < box.length; bits++) {
                visit(moved(origin, bits, size / 2), size / 2);
            }
            return;
        }
        for (int bits = 0; bits < box.length; bits++) {
            for (int d = 0; d < axes; d++) {
                if (box[bits].within && box[bits | 1 << d].within) {
                    box[bits].root().parent = box[bits | 1 << d].root();
                }
            }
        }
        simplices.forEach(this::add);
        if (within == box.length) {
            addWhole(box[0], box[box.length - 1]);
        }
    }

    /** An edge that only touches the box between two like corners does not count. */
    private boolean hides(Vertex first, Vertex last) {
        return edge.mayHide(
                Region.between(first.place, last.place, 1e-9),
                Region.between(last.place, first.place, 1e-9),
                first.within);
    }

    private boolean hidesGap(Vertex[] box) {
        for (int bits = 0; bits < box.length; bits++) {
            for (int d = 0; d < axes; d++) {
                Vertex other = box[bits | 1 << d];
                if ((bits & 1 << d) == 0 && box[bits].within == other.within && hides(box[bits], other)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Collects what is within of a simplex, as simplices. */
    private void clip(Vertex[] simplex, List<Vertex[]> kept) {
        int in = -1;
        int out = -1;
        for (int c = 0; c < simplex.length; c++) {
            in = simplex[c].within ? c : in;
            out = simplex[c].isBeyond() ? c : out;
        }
        if (in >= 0 && out < 0) {
            kept.add(simplex);
        } else if (in >= 0) {
            Vertex crossing = crossings.computeIfAbsent(new Line(simplex[in], simplex[out]), this::cross);
            for (int replaced : new int[] {in, out}) {
                Vertex[] half = simplex.clone();
                half[replaced] = crossing;
                clip(half, kept);
            }
        }
    }

    private Vertex cross(Line line) {
        double share = edge.domain.crossing(line.from.place, line.to.place);
        return new Vertex(
                Region.between(line.from.place, line.to.place, share),
                line.from.faces & line.to.faces,
                false,
                Simplex.way(line.from.place, line.to.place),
                edge.outline(line.from.place, line.to.place, share));
    }

    private static double[][] places(Vertex[] simplex, int omitted) {
        double[][] places = new double[simplex.length - (omitted < 0 ? 0 : 1)][];
        for (int c = 0, at = 0; c < simplex.length; c++) {
            if (c != omitted) {
                places[at++] = simplex[c].place;
            }
        }
        return places;
    }

    /** A simplex that has a single corner within touches the edge with the opposite side. */
    private static Facets.@Nullable Shard shard(Vertex[] simplex) {
        int in = -1;
        for (int c = 0; c < simplex.length; c++) {
            if (simplex[c].within && in >= 0) {
                return null;
            }
            in = simplex[c].within ? c : in;
        }
        double[][] side = places(simplex, in);
        double[] vector = Simplex.normal(side);
        double outward = 0;
        for (Vertex corner : simplex) {
            outward += corner.within ? 0 : Simplex.dot(vector, corner.outward);
        }
        return Simplex.length(vector) == 0
                ? null
                : new Facets.Shard(
                        simplex[in == 0 ? 1 : 0].outline,
                        side,
                        Region.between(new double[3], vector, Math.copySign(1, outward)));
    }

    private boolean isFlat(List<Vertex[]> simplices) {
        Moment area = new Moment();
        double[] vector = new double[3];
        Set<Integer> outlines = new HashSet<>();
        for (Vertex[] simplex : simplices) {
            Facets.Shard shard = shard(simplex);
            Arrays.stream(simplex).filter(corner -> !corner.within).forEach(corner -> outlines.add(corner.outline));
            if (shard != null) {
                area.add(Simplex.length(shard.vector()), Simplex.centre(shard.corners()), shard.corners()[0]);
                Arrays.setAll(vector, d -> vector[d] + shard.vector()[d]);
            }
        }
        if (!(Simplex.length(vector) > PARALLEL * area.size()) || outlines.size() > 1) {
            return false;
        }
        double[] beyond = Facets.along(area.centre(), vector, FLAT[axes - 1], widths);
        return !edge.domain.holds(beyond) && edge.domain.holds(Region.between(area.centre(), beyond, -1));
    }

    private void add(Vertex[] simplex) {
        Vertex own = Arrays.stream(simplex)
                .filter(corner -> corner.within)
                .findFirst()
                .orElseThrow();
        Sums sums = found.computeIfAbsent(own, any -> new Sums());
        double[][] all = places(simplex, -1);
        sums.volume.add(Simplex.volume(all), Simplex.centre(all), own.place);
        for (int omitted = 0; omitted < simplex.length; omitted++) {
            int faces = -1;
            for (int c = 0; c < simplex.length; c++) {
                faces &= c == omitted ? -1 : simplex[c].faces;
            }
            if (faces != 0) {
                double[][] side = places(simplex, omitted);
                sums.faces[Integer.numberOfTrailingZeros(faces)].add(
                        Simplex.length(Simplex.normal(side)), Simplex.centre(side), own.place);
            }
        }
        Facets.Shard shard = shard(simplex);
        if (shard != null) {
            sums.shards.add(shard);
        }
    }

    private void addWhole(Vertex first, Vertex last) {
        Sums sums = found.computeIfAbsent(first, any -> new Sums());
        double[] sides = Simplex.way(first.place, last.place);
        double[] centre = Simplex.centre(first.place, last.place);
        double volume = Arrays.stream(sides, 0, axes).reduce(1, (a, b) -> a * b);
        sums.volume.add(volume, centre, centre);
        for (int way = 0; way < 2 * axes; way++) {
            Vertex end = way % 2 == 0 ? first : last;
            if ((end.faces >> way & 1) == 1) {
                sums.faces[way].add(volume / sides[way / 2], Region.with(centre, way / 2, end.place[way / 2]), centre);
            }
        }
    }
}
