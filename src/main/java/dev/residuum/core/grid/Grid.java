package dev.residuum.core.grid;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Op;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One to three axes, their meaning, and the formula that is true within the domain if that is not the whole box.
 *
 * @param outlines the parts of the edge; {@code inside} is true where all their formulas are */
public record Grid(
        List<Axis> axes, Coordinates coordinates, @Nullable Expr inside, List<Outline> outlines) {
    public Grid(List<Axis> axes, Coordinates coordinates, @Nullable Expr inside) {
        this(axes, coordinates, inside, inside == null ? List.of() : List.of(new Outline(Outline.EDGE, inside)));
    }

    public static final List<String> AXIS_NAMES = List.of("x", "y", "z");

    public int dimensions() {
        return axes.size();
    }

    /** An axis, or one node of width 1 for a direction that the grid does not have. */
    public Axis axis(int index) {
        return index < axes.size() ? axes.get(index) : Axis.ABSENT;
    }

    /** The number of nodes, which before it is checked may be past any integer. */
    public double nodeCount() {
        return (double) axis(0).size() * axis(1).size() * axis(2).size();
    }

    public Shape shape() {
        return new Shape(
                axis(0).size(),
                axis(1).size(),
                axis(2).size(),
                axis(0).periodic(),
                dimensions() > 1 && axis(1).periodic(),
                dimensions() > 2 && axis(2).periodic());
    }

    public boolean isUniform() {
        return axes.stream().allMatch(Axis::isUniform);
    }

    /** Whether the grid is an evenly spaced Cartesian box. */
    public boolean isPlain() {
        return isUniform() && coordinates == Coordinates.CARTESIAN && inside == null;
    }

    public Coordinates metric(int axis) {
        return axis == 0 ? coordinates : Coordinates.CARTESIAN;
    }

    /** The sides that need a condition: a periodic axis has none, and r = 0 is none. */
    public List<Side> sides() {
        return Arrays.stream(Side.values())
                .filter(side -> side == Side.EDGE
                        ? inside != null
                        : !axis(side.axis()).periodic()
                                && !(side == Side.XMIN && coordinates.area(axis(0).from()) == 0))
                .toList();
    }

    /** The factor that an axis gives to the volume of each node's cell. */
    public double[] widths(int index) {
        Axis axis = axis(index);
        return IntStream.range(0, axis.size())
                .mapToDouble(i -> metric(index).volume(axis.node(i) - axis.spacing(i - 1) / 2, axis.width(i)))
                .toArray();
    }

    /** The place of a node, as x, y and z. */
    public double[] point(int node) {
        int nx = axis(0).size();
        int ny = axis(1).size();
        return new double[] {axis(0).node(node % nx), axis(1).node(node / nx % ny), axis(2).node(node / nx / ny)};
    }

    /** A place as a message gives it. */
    public String describe(double[] point) {
        return IntStream.range(0, dimensions())
                .mapToObj(d -> AXIS_NAMES.get(d) + " = " + Names.number(point[d], 6))
                .collect(Collectors.joining(", "));
    }

    public Grid withAxes(UnaryOperator<Axis> change) {
        return new Grid(axes.stream().map(change).toList(), coordinates, inside, outlines);
    }

    /** The same box, cut by some outlines. */
    public Grid shaped(List<Outline> parts) {
        return new Grid(
                axes,
                coordinates,
                parts.stream()
                        .map(Outline::within)
                        .reduce((a, b) -> Expr.call(Op.AND, a, b))
                        .orElse(null),
                parts);
    }

    /** A place moved by whole periods into the box, or to its nearest point. */
    public double[] confine(double[] place) {
        return new double[] {axis(0).confine(place[0]), axis(1).confine(place[1]), axis(2).confine(place[2])};
    }

    /** The shortest way from a node to a place. */
    public double[] way(int node, double[] place) {
        double[] way = point(node);
        for (int d = 0; d < 3; d++) {
            double period = axis(d).to() - axis(d).from();
            way[d] = place[d] - way[d];
            way[d] -= axis(d).periodic() ? period * Math.rint(way[d] / period) : 0;
        }
        return way;
    }

    /** The grid itself if it has no more than so many nodes, else a coarser one of about that many. */
    public Grid thinned(double nodes) {
        double factor = Math.pow(nodes / nodeCount(), 1.0 / dimensions());
        return factor >= 1
                ? this
                : withAxes(axis -> axis.coarsened(Math.min(
                        axis.intervals(), 2 * (int) Math.max(2, axis.intervals() * factor / 2))));
    }

    /**
     * Multilinear interpolation of node values. Corners without a value (NaN) are left out, and the result is NaN if
     * all are.
     */
    public double interpolate(IntToDoubleFunction values, double... point) {
        return interpolate(values, point, 0, 0, 1);
    }

    private double interpolate(IntToDoubleFunction values, double[] point, int d, int node, int stride) {
        if (d == axes.size()) {
            return values.applyAsDouble(node);
        }
        Axis axis = axes.get(d);
        double place = axis.confine(point[d]);
        int i = axis.interval(place);
        double share = (place - axis.node(i)) / axis.spacing(i);
        int next = stride * axis.size();
        double low = share > 1 - 1e-9 ? Double.NaN : interpolate(values, point, d + 1, node + stride * i, next);
        double high = share < 1e-9
                ? Double.NaN
                : interpolate(values, point, d + 1, node + stride * ((i + 1) % axis.size()), next);
        return Double.isNaN(low) ? high : Double.isNaN(high) || low == high ? low : (1 - share) * low + share * high;
    }
}
