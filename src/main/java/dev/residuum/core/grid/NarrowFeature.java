package dev.residuum.core.grid;

import dev.residuum.core.formula.Enclosure;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A peak or a trough of a formula that is too narrow for the grid: the nodes miss it, or count it for much more or less than
 * it is. A jump is none, and nor is a spot that is made to fill one cell.
 *
 * @param width at half of its height
 */
public record NarrowFeature(double[] place, int axis, double width) {
    /** Looks for one at a time. */
    public static Optional<NarrowFeature> of(Grid grid, Expr formula, double time) {
        return new Search(grid, formula, time).run();
    }

    /** Bisects boxes toward the formula's extremes, wherever interval arithmetic leaves room for more than the samples show. */
    private static final class Search {
        /** The first boxes along each axis, by the number of axes. */
        private static final int[] BOXES = {32, 8, 4};
        /** A feature counts from this part of the formula's range. */
        private static final double HEIGHT = 0.1;
        /** It is narrow below so many cells, if the nodes' sum is off by this part of its integral. */
        private static final double NARROW = 1.5;

        private static final double MISCOUNT = 0.25;
        /** How far its flanks are followed, in cells. */
        private static final double REACH = 3;

        private static final int SPLITS_PER_AXIS = 40;
        /** Some milliseconds' worth. */
        private static final int MOST_OPERATIONS = 400_000;

        private record Box(double[] low, double[] high, double bound, int depth) {}

        private final Grid grid;
        private final Enclosure bounds;
        private final @Nullable PointFormula inside;
        private long operations;
        private double least = Double.POSITIVE_INFINITY;
        private double greatest = Double.NEGATIVE_INFINITY;

        Search(Grid grid, Expr formula, double time) {
            this.grid = grid;
            bounds = new Enclosure(List.of(formula), 0);
            bounds.set(Slots.TIME, time, time);
            inside = grid.inside() == null ? null : new PointFormula(grid.inside());
        }

        Optional<NarrowFeature> run() {
            List<double[][]> boxes = new ArrayList<>();
            int count = BOXES[grid.dimensions() - 1];
            for (int box = 0; box < Math.pow(count, grid.dimensions()); box++) {
                double[][] corners = new double[2][3];
                for (int d = 0, rest = box; d < grid.dimensions(); d++, rest /= count) {
                    Axis axis = grid.axis(d);
                    corners[0][d] = axis.from() + (axis.to() - axis.from()) * (rest % count) / count;
                    corners[1][d] = axis.from() + (axis.to() - axis.from()) * (rest % count + 1) / count;
                }
                at(middle(corners[0], corners[1]));
                boxes.add(corners);
            }
            for (double sign : new double[] {1, -1}) {
                operations = 0;
                for (Box box : boxes.stream()
                        .map(corners -> box(corners[0], corners[1], sign, 0))
                        .sorted(Comparator.comparingDouble(
                                first -> sign * at(middle(first.low, first.high)) - first.bound))
                        .toList()) {
                    Optional<NarrowFeature> found =
                            operations > MOST_OPERATIONS ? Optional.empty() : measure(climb(box, sign), sign);
                    if (found.isPresent()) {
                        return found;
                    }
                }
            }
            return Optional.empty();
        }

        private static double[] middle(double[] low, double[] high) {
            return new double[] {(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, (low[2] + high[2]) / 2};
        }

        private Box box(double[] low, double[] high, double sign, int depth) {
            for (int d = 0; d < 3; d++) {
                bounds.set(d, low[d], high[d]);
            }
            bounds.run();
            operations += bounds.cost();
            return new Box(low, high, sign > 0 ? bounds.high(0) : -bounds.low(0), depth);
        }

        /** NaN where the formula is not finite, or beyond the domain. */
        private double at(double[] point) {
            double value = box(point, point, 1, 0).bound;
            if (!Double.isFinite(value) || (inside != null && !inside.holds(point))) {
                return Double.NaN;
            }
            least = Math.min(least, value);
            greatest = Math.max(greatest, value);
            return value;
        }

        /** The highest point of sign × formula that branch and bound finds in a box. */
        private double[] climb(Box start, double sign) {
            double[] best = middle(start.low, start.high);
            double top = sign * at(best);
            PriorityQueue<Box> open = new PriorityQueue<>(
                    Comparator.comparingDouble((Box box) -> -box.bound).thenComparingInt(box -> -box.depth));
            open.add(start);
            for (int splits = 0;
                    splits < SPLITS_PER_AXIS * grid.dimensions()
                            && !(open.element().bound <= top + HEIGHT / 2 * (greatest - least));
                    splits++) {
                Box box = open.remove();
                int axis = box.depth % grid.dimensions();
                for (int half = 0; half < 2; half++) {
                    double[][] corners = {box.low.clone(), box.high.clone()};
                    corners[half][axis] = (box.low[axis] + box.high[axis]) / 2;
                    double[] centre = middle(corners[0], corners[1]);
                    double value = sign * at(centre);
                    if (value > top || Double.isNaN(top)) {
                        top = value;
                        best = centre;
                    }
                    open.add(box(corners[0], corners[1], sign, box.depth + 1));
                }
            }
            return best;
        }

        /** The point is first moved to the middle of the feature, so that the rim of a wide one is not taken for a narrow chord. */
        private Optional<NarrowFeature> measure(double[] point, double sign) {
            if (IntStream.range(0, grid.dimensions()).noneMatch(axis -> height(point, axis, sign) > 0)) {
                return Optional.empty();
            }
            for (int round = 0; round < 2 * grid.dimensions(); round++) {
                int axis = round % grid.dimensions();
                double level = sign * at(point) - Math.max(HEIGHT * (greatest - least), height(point, axis, sign) / 2);
                point[axis] += (flank(point, axis, 1, sign, level) - flank(point, axis, -1, sign, level)) / 2;
            }
            for (int axis = 0; axis < grid.dimensions(); axis++) {
                double height = height(point, axis, sign);
                double level = sign * at(point) - height / 2;
                double width = height > 0
                        ? flank(point, axis, 1, sign, level) + flank(point, axis, -1, sign, level)
                        : Double.NaN;
                if (width < NARROW * spacing(point, axis)
                        && Math.abs(nodalSum(point, axis, sign, level - height / 2) / (height * width) - 1)
                                > MISCOUNT) {
                    return Optional.of(new NarrowFeature(point, axis, width));
                }
            }
            return Optional.empty();
        }

        private double spacing(double[] point, int axis) {
            return grid.axis(axis).spacing(grid.axis(axis).interval(point[axis]));
        }

        private double shifted(double[] point, int axis, double distance) {
            double[] other = point.clone();
            other[axis] = grid.axis(axis).confine(point[axis] + distance);
            return at(other);
        }

        /** How far from a point the axis goes on, up to the reach. */
        private double room(double[] point, int axis, int way) {
            Axis along = grid.axis(axis);
            return Math.min(
                    REACH * spacing(point, axis),
                    along.periodic()
                            ? (along.to() - along.from()) / 2
                            : way > 0 ? along.to() - point[axis] : point[axis] - along.from());
        }

        /** By how much a point stands above both its surroundings along an axis; zero if that does not count. At a side, one is enough. */
        private double height(double[] point, int axis, double sign) {
            double around = IntStream.of(-1, 1)
                    .filter(way -> room(point, axis, way) > spacing(point, axis) / 2)
                    .mapToDouble(way -> DoubleStream.of(0.17, 0.43, 1)
                            .map(part -> sign * shifted(point, axis, part * way * room(point, axis, way)))
                            .min()
                            .orElseThrow())
                    .max()
                    .orElse(Double.NaN);
            double height = sign * at(point) - around;
            return height > HEIGHT * (greatest - least) && height > 1e-9 * Math.max(-least, greatest) ? height : 0;
        }

        /** The distance at which the formula has fallen to a level. */
        private double flank(double[] point, int axis, int way, double sign, double level) {
            double near = 0;
            double room = room(point, axis, way);
            double far = room / 32;
            while (far < room && sign * shifted(point, axis, way * far) > level) {
                near = far;
                far = Math.min(room, 1.5 * far);
            }
            for (int halving = 0; halving < 40 && far - near > 0.01 * far; halving++) {
                if (sign * shifted(point, axis, way * (near + far) / 2) > level) {
                    near = (near + far) / 2;
                } else {
                    far = (near + far) / 2;
                }
            }
            return far;
        }

        /** The trapezoidal rule's integral of what stands above a floor, along the line through a point. */
        private double nodalSum(double[] point, int axis, double sign, double floor) {
            Axis along = grid.axis(axis);
            int cell = along.interval(point[axis]);
            return IntStream.rangeClosed(cell - 2, cell + 3)
                    .map(i -> grid.shape().wrap(axis, i))
                    .filter(i -> i >= 0)
                    .distinct()
                    .mapToDouble(i ->
                            along.width(i) * (sign * shifted(point, axis, along.node(i) - point[axis]) - floor))
                    .filter(part -> part > 0)
                    .sum();
        }
    }
}
