package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.grid.CellPart;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Moment;
import dev.residuum.core.grid.Region;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.Boundary.Piece;
import dev.residuum.core.problem.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The finite volumes of one field in a shaped domain. A cell is <em>cut</em> if it has a facet whose condition gives a flux; it then
 * has its true volume and apertures. The flux through a face is that between its two nodes times its aperture, so the stencil stays a
 * star, and a symmetric one (Purvis and Burkhalter, 1979; Papac, Gibou and Ratsch, 2010). Cells at a pinning edge count as whole.
 * Measures are true ones, with the metric of a radius.
 */
public final class CutCells {
    /** A cell has at least this part of the volume that would give it a whole cell's step. */
    public static final double LEAST_FILL = 2.0 / 3;

    /**
     * A facet with the node whose cell it bounds.
     *
     * @param vector what the cell's faces leave over, for each unit of area, so that a uniform flow passes through the cell exactly
     */
    record Surface(int node, Piece piece, double area, double[] place, double[] normal, double[] vector) {}

    /** A facet of a node's cell, with its outward vector times its area. */
    public record Facet(int node, int outline, double[] place, double[] vector) {}

    /** By how much a cell at a pinning edge is really larger than the whole one that it counts as. */
    record Excess(int node, int outline, double volume) {}

    private final Domain domain;
    private final Grid grid;
    private final Shape shape;
    private final double[][] widths = new double[3][];
    private final Region region;
    private final Ownership ownership;
    final EdgeConditions conditions;
    private final BitSet cut = new BitSet();
    private final BitSet absent;
    private final Map<Integer, Moment> contents = new HashMap<>();
    private final Map<Integer, Double> volumes = new HashMap<>();

    /** By 6 node + way: the faces of cut cells toward the next node along an axis, and on the sides of the box. */
    private final Map<Long, Moment> faces = new HashMap<>();

    final List<Surface> surfaces = new ArrayList<>();

    public CutCells(Domain domain, Field field) {
        this(domain, new EdgeConditions(domain, field), false);
    }

    /** Unless {@code always}, an edge that pins the field all along is not measured. */
    CutCells(Domain domain, EdgeConditions conditions, boolean always) {
        this.domain = domain;
        this.conditions = conditions;
        grid = domain.grid();
        shape = grid.shape();
        Arrays.setAll(widths, grid::widths);
        region = new Region(grid, Objects.requireNonNullElse(grid.inside(), Expr.ONE));
        ownership = new Ownership(
                domain,
                conditions.pinsAll() && !always
                        ? Map.of()
                        : domain.parts(!conditions.pinsAll(), conditions.pinsAll() ? List.of() : conditions.marks()),
                conditions);
        absent = ownership.hosts.isEmpty()
                ? domain.outside()
                : (BitSet) domain.outside().clone();
        ownership.hosts.keySet().forEach(absent::clear);
        List<Ownership.Share> owned =
                ownership.shares.stream().filter(share -> share.owner >= 0).toList();
        for (Ownership.Share share : owned) {
            if (!share.pieces.stream().allMatch(conditions::pins)) {
                cut.set(share.owner);
            }
            add(
                    contents.computeIfAbsent(share.owner, node -> start(node, CellPart::volume)),
                    share.owner,
                    share.part.volume());
        }
        owned.stream().filter(share -> cut.get(share.owner)).forEach(this::openSides);
        ownership.links.forEach(this::open);
        List<List<Ownership.Share>> byOwner = List.copyOf(owned.stream()
                .filter(share -> cut.get(share.owner))
                .collect(Collectors.groupingBy(share -> share.owner, TreeMap::new, Collectors.toList()))
                .values());
        List<List<Surface>> enclosing = new ArrayList<>(Collections.nCopies(byOwner.size(), List.of()));
        Parallel.range(byOwner.size(), 500, (from, to) -> {
            for (int at = from; at < to; at++) {
                enclosing.set(at, enclose(byOwner.get(at).get(0).owner, byOwner.get(at)));
            }
        });
        enclosing.forEach(surfaces::addAll);
        cut.stream().forEach(node -> volumes.put(node, trueVolume(node)));
        cut.stream().forEach(this::fill);
    }

    /** What a node has before it is given any part: its whole cell, unless the edge passes through that. */
    private Moment start(int node, Function<CellPart, CellPart.Patch> measure) {
        Moment moment = new Moment();
        if (!ownership.isCut(node)) {
            add(moment, node, measure.apply(CellPart.whole(grid, node)));
        }
        return moment;
    }

    /** Places are summed as seen from a node, since they may lie across the ends of a periodic axis. */
    private void add(Moment moment, int node, CellPart.Patch patch) {
        double[] place = grid.way(node, patch.place());
        double[] point = grid.point(node);
        Arrays.setAll(place, d -> place[d] + point[d]);
        moment.add(patch.size() * grid.coordinates().area(patch.place()[0]), place, patch.place());
    }

    private void openSides(Ownership.Share share) {
        for (int way = 0; way < 2 * grid.dimensions(); way++) {
            int side = way;
            int outward = 2 * (way % 2) - 1;
            if (shape.neighbour(share.owner, way / 2, outward) < 0) {
                Moment face = faces.computeIfAbsent(
                        6L * share.owner + way,
                        any -> start(share.owner, whole -> whole.faces().get(side)));
                if (shape.neighbour(share.node, way / 2, outward) < 0) {
                    add(face, share.owner, share.part.faces().get(way));
                }
            }
        }
    }

    /** Parts whose owners are no neighbours along the link's axis exchange nothing. */
    private void open(Ownership.Link link) {
        int node = link.lower().owner;
        int next = link.upper().owner;
        int way = 2 * link.axis() + 1;
        if (node >= 0
                && next >= 0
                && (cut.get(node) || cut.get(next))
                && next == shape.neighbour(node, link.axis(), 1)) {
            add(
                    faces.computeIfAbsent(
                            6L * node + way,
                            any -> ownership.isCut(next)
                                    ? new Moment()
                                    : start(node, whole -> whole.faces().get(way))),
                    node,
                    link.opening());
        }
    }

    private List<Surface> enclose(int node, List<Ownership.Share> shares) {
        List<Surface> own = new ArrayList<>();
        boolean closed = true;
        for (Ownership.Share share : shares) {
            for (int f = 0; f < share.pieces.size(); f++) {
                CellPart.Facet facet = share.part.facets().get(f);
                double length = Vectors.norm(facet.vector());
                boolean free = !conditions.pins(share.pieces.get(f));
                closed &= free;
                if (free && length > 0) {
                    own.add(new Surface(
                            node,
                            share.pieces.get(f),
                            facet.area() * grid.coordinates().area(facet.place()[0]),
                            facet.place(),
                            Arrays.stream(facet.vector())
                                    .map(part -> part / length)
                                    .toArray(),
                            Arrays.stream(facet.vector())
                                    .map(part -> part / facet.area())
                                    .toArray()));
                }
            }
        }
        for (int d = 0; closed && d < grid.dimensions(); d++) {
            int axis = d;
            // Along a radius it is a flow of 1 / area that has no divergence.
            DoubleUnaryOperator flow =
                    x -> axis > 0 ? 1 : 1 / grid.coordinates().area(x);
            int index = shape.index(node, 0);
            double gap = area(node, d, 1) * flow.applyAsDouble(grid.axis(0).face(index))
                    - area(node, d, -1) * flow.applyAsDouble(grid.axis(0).face(index - 1))
                    + own.stream()
                            .mapToDouble(surface ->
                                    surface.area * surface.vector[axis] * flow.applyAsDouble(surface.place[0]))
                            .sum();
            double change = gap
                    / own.stream()
                            .mapToDouble(surface -> surface.area * flow.applyAsDouble(surface.place[0]))
                            .sum();
            own.forEach(surface -> surface.vector[axis] -= Double.isFinite(change) ? change : 0);
        }
        return own;
    }

    /** A small cell borrows from the neighbours that it is open to. The total stays, and moving volume by a cell costs only second order. */
    private void fill(int node) {
        double lack = volume(node) >= LEAST_FILL * wholeVolume(node) ? 0 : needs(node) - volume(node);
        double[] offers = new double[2 * grid.dimensions()];
        double[] spare = new double[offers.length];
        for (int way = 0; lack > 0 && way < offers.length; way++) {
            int other = shape.neighbour(node, way / 2, 2 * (way % 2) - 1);
            spare[way] = other < 0 || aperture(node, way / 2, 2 * (way % 2) - 1) == 0
                    ? 0
                    : Math.max(0, volume(other) - LEAST_FILL * needs(other));
            offers[way] = spare[way] * aperture(node, way / 2, 2 * (way % 2) - 1);
        }
        double offered = Arrays.stream(offers).sum();
        for (int way = 0; way < offers.length; way++) {
            if (offers[way] > 0) {
                int other = shape.neighbour(node, way / 2, 2 * (way % 2) - 1);
                double taken = Math.min(spare[way], lack * offers[way] / offered);
                volumes.put(other, volume(other) - taken);
                volumes.put(node, volume(node) + taken);
            }
        }
    }

    private double needs(int node) {
        double most = 0;
        for (int d = 0; d < grid.dimensions(); d++) {
            most = Math.max(most, (aperture(node, d, -1) + aperture(node, d, 1)) / 2);
        }
        return LEAST_FILL * most * wholeVolume(node);
    }

    public double wholeVolume(int node) {
        return widths[0][shape.index(node, 0)] * widths[1][shape.index(node, 1)] * widths[2][shape.index(node, 2)];
    }

    private double wholeFace(int node, int axis, int outward) {
        return wholeArea(node, axis, grid.axis(0).face(shape.index(node, 0) - (outward > 0 ? 0 : 1)));
    }

    /** The area of a whole cell across an axis; across a radius, at that radius. */
    double wholeArea(int node, int axis, double radius) {
        double area = grid.metric(axis).area(radius);
        for (int d = 0; d < 3; d++) {
            area *= d == axis ? 1 : widths[d][shape.index(node, d)];
        }
        return area;
    }

    private double trueVolume(int node) {
        Moment content = contents.get(node);
        return content == null ? wholeVolume(node) : content.size();
    }

    /** The volume that a node's equation stands for. */
    public double volume(int node) {
        Double changed = volumes.isEmpty() ? null : volumes.get(node);
        return changed != null ? changed : absent.get(node) ? 0 : wholeVolume(node);
    }

    /** That volume as a share of the whole cell's. */
    public double fraction(int node) {
        return volumes.containsKey(node) ? volume(node) / wholeVolume(node) : absent.get(node) ? 0 : 1;
    }

    /** The nodes whose volume is not that of a whole cell. */
    IntStream changed() {
        return volumes.keySet().stream().mapToInt(node -> node);
    }

    /** The open share of a cell's face, toward a neighbour or on a side of the box. */
    public double aperture(int node, int axis, int outward) {
        int other = shape.neighbour(node, axis, outward);
        if (absent.get(node) || (other >= 0 && absent.get(other))) {
            return 0;
        }
        if (!cut.get(node) && (other < 0 || !cut.get(other))) {
            return other < 0 || domain.joins(node, axis, outward) ? 1 : 0;
        }
        Moment face = face(node, axis, outward);
        double whole = wholeFace(node, axis, outward);
        double share = face != null
                ? (whole > 0 ? face.size() / whole : 0)
                : ownership.isCut(node) || ownership.isCut(other) ? 0 : 1;
        // A gap that only the line has met is too thin for the cells to see.
        boolean unseen = share > 1 - 1e-9
                && other >= 0
                && !isGhost(node)
                && !isGhost(other)
                && !domain.joins(node, axis, outward)
                && !ownership.isCut(node)
                && !ownership.isCut(other);
        return unseen || (other >= 0 && ownership.isPinned(outward > 0 ? node : other, axis)) ? 0 : share;
    }

    private @Nullable Moment face(int node, int axis, int outward) {
        int other = shape.neighbour(node, axis, outward);
        return faces.get(
                outward > 0
                        ? 6L * node + 2L * axis + 1
                        : other < 0 ? 6L * node + 2L * axis : 6L * other + 2L * axis + 1);
    }

    public double area(int node, int axis, int outward) {
        return aperture(node, axis, outward) * wholeFace(node, axis, outward);
    }

    /** Where the formulas of a face are taken; it lies within the domain. */
    public double[] place(int node, int axis, int outward) {
        Moment face = face(node, axis, outward);
        return face != null
                ? grid.confine(face.place(region))
                : CellPart.whole(grid, node)
                        .faces()
                        .get(2 * axis + (outward + 1) / 2)
                        .place();
    }

    /** Where the formulas of a cell are taken: at its node, or for a ghost at its centroid. */
    public double[] place(int node) {
        return isGhost(node)
                ? grid.confine(Objects.requireNonNull(contents.get(node)).place(region))
                : grid.point(node);
    }

    public List<Facet> facets() {
        return surfaces.stream()
                .map(surface -> new Facet(
                        surface.node,
                        surface.piece.outline(),
                        surface.place,
                        Arrays.stream(surface.vector)
                                .map(part -> part * surface.area)
                                .toArray()))
                .toList();
    }

    /** The cells that are cut. */
    BitSet cut() {
        return cut;
    }

    public boolean isGhost(int node) {
        return domain.outside().get(node) && !absent.get(node);
    }

    public IntStream ghosts() {
        return ownership.hosts.keySet().stream().mapToInt(node -> node);
    }

    /** A node within that a ghost is open to; any other node itself. */
    int host(int node) {
        return ownership.hosts.getOrDefault(node, node);
    }

    /** The nodes that have no cell. */
    public BitSet absent() {
        return absent;
    }

    public Domain domain() {
        return domain;
    }

    /** These cells with a pinning edge measured too. */
    CutCells measured() {
        return conditions.pinsAll() && grid.inside() != null ? new CutCells(domain, conditions, true) : this;
    }

    /** Of cells that are {@link #measured}. */
    List<Excess> excesses() {
        Map<Integer, Integer> outlines = new TreeMap<>();
        ownership.shares.stream()
                .filter(share -> share.owner >= 0 && !cut.get(share.owner) && !share.pieces.isEmpty())
                .forEach(share -> outlines.put(share.owner, share.pieces.get(0).outline()));
        return outlines.entrySet().stream()
                .map(cell -> new Excess(
                        cell.getKey(), cell.getValue(), trueVolume(cell.getKey()) - wholeVolume(cell.getKey())))
                .toList();
    }

    /** The parts of all cells that the edge passes through. */
    List<Ownership.Share> shares() {
        return ownership.shares;
    }
}
