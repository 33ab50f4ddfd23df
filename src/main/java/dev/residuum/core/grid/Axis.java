package dev.residuum.core.grid;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The nodes along one direction. A periodic axis has one more interval, from its last node to {@link #to}. */
public final class Axis {
    /** Stands for a direction that the grid does not have: one node, of width 1. */
    static final Axis ABSENT = new Axis(0, 1, 1, true, null);

    private final double from;
    private final double to;
    private final int size;
    private final boolean periodic;
    private final double @Nullable [] nodes;

    private Axis(double from, double to, int size, boolean periodic, double @Nullable [] nodes) {
        this.from = from;
        this.to = to;
        this.size = size;
        this.periodic = periodic;
        this.nodes = nodes;
    }

    public static Axis uniform(double from, double to, int points, boolean periodic) {
        return new Axis(from, to, points, periodic, null);
    }

    /** An axis through increasing places; if it is periodic, the last of them is the first again and is no node. */
    public static Axis through(double[] places, boolean periodic) {
        return new Axis(
                places[0], places[places.length - 1], places.length - (periodic ? 1 : 0), periodic, places.clone());
    }

    public double from() {
        return from;
    }

    public double to() {
        return to;
    }

    public int size() {
        return size;
    }

    public boolean periodic() {
        return periodic;
    }

    /** A distance that matters to nothing but a step which lies on a face: so far past the face, no rounding decides its side. */
    public double hair() {
        return 1e-6 * smallestSpacing();
    }

    public boolean isUniform() {
        return nodes == null;
    }

    public int intervals() {
        return periodic ? size : size - 1;
    }

    /** The place of a node, for an index from 0 to {@link #intervals}. */
    public double node(int i) {
        return nodes != null ? nodes[i] : i == intervals() ? to : from + (to - from) * i / intervals();
    }

    public double[] nodes() {
        return IntStream.range(0, size).mapToDouble(this::node).toArray();
    }

    /** The distance from node i to the next: the same number throughout a uniform axis, and 0 past an end. */
    public double spacing(int i) {
        if (!periodic && (i < 0 || i >= size - 1)) {
            return 0;
        }
        int interval = Math.floorMod(i, size);
        return nodes == null ? (to - from) / intervals() : nodes[interval + 1] - nodes[interval];
    }

    /** The width of the cell around a node, which reaches halfway to its neighbours. */
    public double width(int i) {
        return (spacing(i - 1) + spacing(i)) / 2;
    }

    public double smallestSpacing() {
        return IntStream.range(0, isUniform() ? 1 : intervals())
                .mapToDouble(this::spacing)
                .min()
                .orElseThrow();
    }

    /** The place moved by whole periods into a periodic axis, or to the nearer end of another. */
    public double confine(double place) {
        return periodic
                ? place - (to - from) * Math.floor((place - from) / (to - from))
                : Math.max(from, Math.min(to, place));
    }

    /** The interval that holds a place. */
    public int interval(double place) {
        int found =
                nodes == null ? (int) ((place - from) / (to - from) * intervals()) : Arrays.binarySearch(nodes, place);
        return Math.max(0, Math.min(intervals() - 1, found >= 0 ? found : -found - 2));
    }

    /** The first so many intervals, or the whole axis if it has no more. */
    public Axis start(int count) {
        if (count >= intervals()) {
            return this;
        }
        return nodes == null
                ? uniform(from, from + count * spacing(0), count + (periodic ? 0 : 1), periodic)
                : through(Arrays.copyOf(nodes, count + 1), periodic);
    }

    /** The axis with every interval halved. */
    public Axis refined() {
        if (nodes == null) {
            return uniform(from, to, size + intervals(), periodic);
        }
        return through(
                IntStream.rangeClosed(0, 2 * intervals())
                        .mapToDouble(i -> (node(i / 2) + node((i + 1) / 2)) / 2)
                        .toArray(),
                periodic);
    }

    /** An axis over the same range with fewer intervals, stretched as this one is. */
    public Axis coarsened(int count) {
        if (nodes == null) {
            return uniform(from, to, count + (periodic ? 0 : 1), periodic);
        }
        return through(
                IntStream.rangeClosed(0, count)
                        .mapToDouble(i -> node(Math.toIntExact((long) i * intervals() / count)))
                        .toArray(),
                periodic);
    }

    /** Where the cell of node i ends and that of the next begins; i may be −1. */
    public double face(int i) {
        return i < 0 ? from - spacing(-1) / 2 : node(i) + spacing(i) / 2;
    }
}
