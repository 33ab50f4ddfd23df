package dev.residuum.core.grid;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Which nodes of a grid lie within {@code inside}, and where its edge passes between them. */
public final class Domain {
    /**
     * The edge, where the line from a node within to a neighbour first meets it.
     *
     * @param distance from the node to the edge
     * @param point where the edge is
     * @param normal the edge's outward unit normal there
     * @param outline its place among the grid's
     */
    public record Cut(int node, int axis, int outward, double distance, double[] point, double[] normal, int outline) {
        public Cut(int node, int axis, int outward, double distance, double[] point, double[] normal) {
            this(node, axis, outward, distance, point, normal, 0);
        }
    }

    /** A search along a line, or the cutting of a cell, is as much work as a plain loop over so many points. */
    private static final int SEARCH_COST = 3000;

    private final Grid grid;
    private final Shape shape;
    private final BitSet outside = new BitSet();
    private final List<Cut> cuts = new ArrayList<>();

    /** The nodes whose cells the edge may pass through. */
    private final BitSet doubtful = new BitSet();

    /** For each axis, the nodes from which the line to the next leaves the domain, though both are within. */
    private final BitSet[] blocked = {new BitSet(), new BitSet(), new BitSet()};

    private final Deque<Edge> idle = new ConcurrentLinkedDeque<>();
    private final Map<List<Object>, Map<Integer, List<CellPart>>> parts = new HashMap<>();

    public Domain(Grid grid) {
        this.grid = grid;
        this.shape = grid.shape();
        Expr formula = grid.inside();
        if (formula == null) {
            return;
        }
        Sampler.sample(grid, formula, 0, this::markOutside);
        int last = grid.dimensions() - 1;
        Parallel.range(
                shape.size(last),
                shape.stride(last) / 8,
                (from, to) -> withEdge(edge -> {
                    int[] low = new int[3];
                    int[] high = {shape.nx(), shape.ny(), shape.nz()};
                    low[last] = from;
                    high[last] = to;
                    findDoubtful(edge, low, high);
                }));
        IntStream.range(0, shape.rows()).forEach(this::markChanges);
        if (formula.hasTable()) {
            doubtful.or(shape.widened(doubtful));
        }
        BitSet starts = shape.widened(doubtful);
        starts.andNot(outside);
        collect(starts, this::cutsFrom).values().forEach(cuts::addAll);
        for (Cut cut : cuts) {
            int other = shape.neighbour(cut.node, cut.axis, cut.outward);
            if (!outside.get(other)) {
                blocked[cut.axis].set(cut.outward > 0 ? cut.node : other);
            }
        }
    }

    private void markOutside(int node, double[] values, int n) {
        for (int from = 0, to = 0; from < n; from = to + 1) {
            to = from;
            while (to < n && !(Math.abs(values[to]) > 0)) {
                to++;
            }
            if (to > from) {
                synchronized (outside) {
                    outside.set(node + from, node + to);
                }
            }
        }
    }

    /** Halves a block of cells until interval arithmetic shows that the edge is not in it. */
    private void findDoubtful(Edge edge, int[] from, int[] to) {
        double[] low = new double[3];
        double[] high = new double[3];
        int longest = 0;
        for (int d = 0; d < grid.dimensions(); d++) {
            low[d] = grid.axis(d).face(from[d] - 1);
            high[d] = grid.axis(d).face(to[d] - 1);
            longest = to[d] - from[d] > to[longest] - from[longest] ? d : longest;
        }
        int first = from[0] + shape.nx() * shape.row(from[1], from[2]);
        if (!edge.mayHide(low, high, !edge.bounded || !outside.get(first))) {
            return;
        }
        if (to[longest] - from[longest] == 1) {
            if (!edge.domain.isUndefinedAt(grid.point(first))) {
                synchronized (doubtful) {
                    doubtful.set(first);
                }
            }
            return;
        }
        Checkpoint.pass();
        int[] lowerEnd = to.clone();
        int[] upperStart = from.clone();
        lowerEnd[longest] = (from[longest] + to[longest]) / 2;
        upperStart[longest] = lowerEnd[longest];
        findDoubtful(edge, from, lowerEnd);
        findDoubtful(edge, upperStart, to);
    }

    /** Bounds do not show where a formula has no value, but the nodes do. */
    private void markChanges(int row) {
        int nx = shape.nx();
        BitSet own = outside.get(row * nx, (row + 1) * nx);
        for (int axis = 0; axis < grid.dimensions(); axis++) {
            int next = shape.neighbour(row * nx, axis, 1);
            int along = axis;
            if (next >= 0) {
                BitSet changes = outside.get(next, next + nx);
                changes.xor(own);
                changes.set(nx - 1);
                changes.stream().map(i -> row * nx + i).forEach(node -> {
                    int other = shape.neighbour(node, along, 1);
                    if (other >= 0 && outside.get(other) != outside.get(node)) {
                        doubtful.set(node);
                        doubtful.set(other);
                    }
                });
            }
        }
    }

    private List<Cut> cutsFrom(Edge edge, int node) {
        List<Cut> found = new ArrayList<>();
        for (int way = 0; way < 2 * grid.dimensions(); way++) {
            int outward = 2 * (way % 2) - 1;
            int other = shape.neighbour(node, way / 2, outward);
            Cut cut = other < 0 || !(doubtful.get(node) || doubtful.get(other))
                    ? null
                    : edge.cut(node, way / 2, outward, spacing(node, way / 2, outward), !outside.get(other));
            if (cut != null) {
                found.add(cut);
            }
        }
        return found;
    }

    /** What some work on all cores finds at each node, where that is anything. */
    private <T> Map<Integer, List<T>> collect(BitSet marked, BiFunction<Edge, Integer, List<T>> work) {
        int[] nodes = marked.stream().toArray();
        List<List<T>> results = new ArrayList<>(Collections.nCopies(nodes.length, List.of()));
        Parallel.range(
                nodes.length,
                SEARCH_COST,
                (from, to) -> withEdge(edge -> {
                    for (int at = from; at < to; at++) {
                        Checkpoint.pass();
                        results.set(at, work.apply(edge, nodes[at]));
                    }
                }));
        Map<Integer, List<T>> found = new LinkedHashMap<>();
        for (int at = 0; at < nodes.length; at++) {
            if (!results.get(at).isEmpty()) {
                found.put(nodes[at], results.get(at));
            }
        }
        return found;
    }

    private void withEdge(Consumer<Edge> work) {
        Edge edge = Objects.requireNonNullElseGet(idle.poll(), () -> new Edge(grid));
        work.accept(edge);
        idle.push(edge);
    }

    /**
     * By node: the connected parts of each cell that the edge passes through.
     *
     * @param fine whether corners and thin gaps are followed, as areas need and volumes do not
     * @param marks formulas that no facet may be partly true on
     */
    public synchronized Map<Integer, List<CellPart>> parts(boolean fine, List<Expr> marks) {
        return parts.computeIfAbsent(List.of(fine, marks), any -> {
            BitSet thin = new BitSet();
            Arrays.stream(blocked).forEach(thin::or);
            BitSet nearThin = shape.widened(shape.widened(thin));
            BitSet seen = new BitSet();
            cuts.forEach(cut -> seen.set(cut.node));
            BitSet nearSeen = shape.widened(seen);
            ThreadLocal<List<Region>> regions = ThreadLocal.withInitial(
                    () -> marks.stream().map(mark -> new Region(grid, mark)).toList());
            return collect(doubtful, (edge, node) -> {
                List<CellPart> flat = grid.dimensions() == 3 && nearSeen.get(node) && !nearThin.get(node)
                        ? FlatCell.cut(grid, edge, node, regions.get())
                        : null;
                return flat != null
                        ? flat
                        : new CellCutter(grid, edge, node, fine || !nearSeen.get(node), nearThin.get(node))
                                .cut(regions.get());
            });
        });
    }

    /** The distance from a node to its neighbour on one side. */
    public double spacing(int node, int axis, int outward) {
        return grid.axis(axis).spacing(shape.index(node, axis) - (outward < 0 ? 1 : 0));
    }

    /** Whether a node and its neighbour on one side are both within, with no gap between them. */
    public boolean joins(int node, int axis, int outward) {
        int other = shape.neighbour(node, axis, outward);
        return other >= 0
                && !outside.get(node)
                && !outside.get(other)
                && !blocked[axis].get(outward > 0 ? node : other);
    }

    /** For each node next to one of the cuts: by what factor its cell is wider, along each axis, if it reaches the edge. It is a released estimate; {@link #parts} are exact. */
    public Map<Integer, double[]> stretches(Collection<Cut> reached) {
        Map<Integer, double[]> stretches = new HashMap<>();
        for (Cut cut : reached) {
            double width = grid.axis(cut.axis).width(shape.index(cut.node, cut.axis));
            stretches.computeIfAbsent(cut.node, node -> new double[] {1, 1, 1})[cut.axis] +=
                    (cut.distance - spacing(cut.node, cut.axis, cut.outward) / 2) / width;
        }
        stretches.values().forEach(factors -> Arrays.setAll(factors, d -> Math.max(factors[d], 1e-3)));
        return stretches;
    }

    public Grid grid() {
        return grid;
    }

    public BitSet outside() {
        return outside;
    }

    public List<Cut> cuts() {
        return cuts;
    }
}
