package dev.residuum.core.grid;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Gathers the small simplices of the edge within one part of a cell into a few facets. */
final class Facets {
    /** Simplices whose normals make a smaller cosine belong to different facets. */
    private static final double ALIKE = 0.9;

    /** How often a segment and a triangle are halved to look for a mark, and then to follow its end. */
    private static final int[] LOOKS = {0, 4, 6};

    private static final int[] FOLLOWS = {0, 14, 10};

    /** A simplex of the edge, with the integral of its outward normal. */
    record Shard(int outline, double[][] corners, double[] vector) {}

    private static final class Sum {
        final int outline;
        final BitSet marks;
        final Moment area = new Moment();
        final double[] vector = new double[3];

        Sum(int outline, BitSet marks) {
            this.outline = outline;
            this.marks = marks;
        }
    }

    private final Grid grid;
    private final Region domain;
    private final List<Region> marks;
    private final double[] widths;
    private final List<Sum> sums = new ArrayList<>();

    /** The widths are those of the cell. */
    Facets(Grid grid, Region domain, List<Region> marks, double[] widths) {
        this.grid = grid;
        this.domain = domain;
        this.marks = marks;
        this.widths = widths;
    }

    List<CellPart.Facet> of(List<Shard> shards) {
        double[] reach = new double[3];
        for (Shard shard : shards) {
            double[] centre = Simplex.centre(shard.corners);
            Arrays.setAll(reach, d -> centre[d] + widths[d]);
            boolean open = marks.stream()
                    .anyMatch(mark -> mark.over(Region.between(centre, reach, -1), reach) == Region.Verdict.OPEN);
            divide(shard, open ? 0 : Integer.MAX_VALUE);
        }
        return sums.stream()
                .map(sum -> {
                    double[] place = onEdge(sum.area.centre(), sum.vector);
                    return new CellPart.Facet(
                            sum.outline,
                            sum.area.size(),
                            grid.confine(
                                    marksAt(place).equals(sum.marks) && domain.holds(place)
                                            ? place
                                            : onEdge(sum.area.anchor(), sum.vector)),
                            sum.vector);
                })
                .toList();
    }

    private void divide(Shard shard, int depth) {
        double[][] corners = shard.corners;
        double[] centre = Simplex.centre(corners);
        int span = corners.length - 1;
        BitSet own = marks.isEmpty() ? new BitSet() : marksAt(onEdge(centre, shard.vector));
        if (depth >= FOLLOWS[span]
                || (depth >= LOOKS[span]
                        && Arrays.stream(corners)
                                .allMatch(corner ->
                                        marksAt(onEdge(corner, shard.vector)).equals(own)))) {
            add(shard, centre, own);
            return;
        }
        int first = IntStream.rangeClosed(0, span)
                .boxed()
                .max(Comparator.comparingDouble(
                        c -> Simplex.length(Simplex.way(corners[c], corners[(c + 1) % corners.length]))))
                .orElseThrow();
        int second = (first + 1) % corners.length;
        for (int replaced : new int[] {first, second}) {
            double[][] half = corners.clone();
            half[replaced] = Region.between(corners[first], corners[second], 0.5);
            divide(new Shard(shard.outline, half, Region.between(new double[3], shard.vector, 0.5)), depth + 1);
        }
    }

    private void add(Shard shard, double[] centre, BitSet own) {
        double area = Simplex.length(shard.vector);
        Sum sum = sums.stream()
                .filter(other -> other.outline == shard.outline
                        && other.marks.equals(own)
                        && Simplex.dot(other.vector, shard.vector) > ALIKE * area * Simplex.length(other.vector))
                .findFirst()
                .orElse(null);
        if (sum == null) {
            sum = new Sum(shard.outline, own);
            sums.add(sum);
        }
        sum.area.add(area, centre, centre);
        for (int d = 0; d < 3; d++) {
            sum.vector[d] += shard.vector[d];
        }
    }

    private BitSet marksAt(double[] place) {
        BitSet holding = new BitSet();
        for (int mark = 0; mark < marks.size(); mark++) {
            holding.set(mark, marks.get(mark).holds(place));
        }
        return holding;
    }

    /** A point near the edge, moved onto it along a normal. */
    private double[] onEdge(double[] point, double[] vector) {
        for (double reach : new double[] {0.02, 0.2}) {
            double[] beyond = along(point, vector, reach, widths);
            double[] within = Region.between(point, beyond, -1);
            if (domain.holds(within) && !domain.holds(beyond)) {
                return Region.between(within, beyond, domain.crossing(within, beyond));
            }
        }
        return point;
    }

    /** The point that lies some part of a cell away along a vector. */
    static double[] along(double[] point, double[] vector, double cells, double[] widths) {
        double inCells = 0;
        for (int d = 0; d < 3; d++) {
            inCells += widths[d] > 0 ? Math.abs(vector[d]) / widths[d] : 0;
        }
        double scale = cells / inCells;
        return new double[] {point[0] + scale * vector[0], point[1] + scale * vector[1], point[2] + scale * vector[2]};
    }
}
