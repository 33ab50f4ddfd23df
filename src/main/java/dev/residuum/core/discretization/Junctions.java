package dev.residuum.core.discretization;

import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.Boundary.Piece;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The lines by which nodes are pinned. Where a pinning edge meets one that gives a flux, a cell's faces and facets leave an opening
 * that is no whole face. Such a cell gets one line instead, along that opening's normal, which keeps linear fields exact.
 */
final class Junctions {
    /** A line must meet the edge at a greater cosine, and counts as this many cells long at most. */
    private static final double GRAZING = 0.2;

    private static final double LONGEST = 2;

    /** A cut, and the open share of the face that it stands for. */
    record Line(Piece piece, Domain.Cut cut, double share) {}

    private final CutCells cells;
    private final Grid grid;
    private final Shape shape;
    private final Map<Integer, List<Line>> byNode = new TreeMap<>();

    private Junctions(CutCells cells) {
        this.cells = cells;
        grid = cells.domain().grid();
        shape = grid.shape();
    }

    static List<Line> lines(CutCells cells) {
        List<Piece> pinning =
                cells.conditions.pieces.stream().filter(cells.conditions::pins).toList();
        List<Line> plain = pinning.stream()
                .flatMap(piece -> cells.conditions.cuts(piece).stream().map(cut -> new Line(piece, cut, 1)))
                .toList();
        if (cells.cut().isEmpty() || plain.isEmpty()) {
            return plain;
        }
        Junctions junctions = new Junctions(cells);
        Map<Integer, List<Line>> byNode = junctions.byNode;
        plain.forEach(line -> byNode.computeIfAbsent(line.cut.node(), node -> new ArrayList<>())
                .add(line));
        junctions.mend();
        return byNode.values().stream().flatMap(List::stream).toList();
    }

    private void mend() {
        BitSet near = new BitSet();
        byNode.keySet().forEach(near::set);
        near = shape.widened(near);
        near.and(shape.widened(cells.cut()));
        near.andNot(cells.absent());
        Map<Integer, List<CutCells.Surface>> surfaces =
                cells.surfaces.stream().collect(Collectors.groupingBy(CutCells.Surface::node));
        Map<Integer, List<Line>> mended = new HashMap<>();
        near.stream().forEach(node -> {
            double[] opening = new double[3];
            double[] plain = new double[3];
            List<Line> own = byNode.getOrDefault(node, List.of());
            own.forEach(line -> plain[line.cut.axis()] += line.cut.outward());
            for (int d = 0; d < grid.dimensions(); d++) {
                int axis = d;
                opening[d] = cells.aperture(node, d, -1)
                        - cells.aperture(node, d, 1)
                        - surfaces.getOrDefault(node, List.of()).stream()
                                .mapToDouble(surface -> surface.area()
                                        * surface.vector()[axis]
                                        / cells.wholeArea(node, axis, surface.place()[0]))
                                .sum();
            }
            if (IntStream.range(0, 3).anyMatch(d -> Math.abs(opening[d] - plain[d]) > 1e-9)) {
                List<Line> oblique = oblique(node, opening, own);
                if (!oblique.isEmpty()) {
                    mended.put(node, oblique);
                }
            }
        });
        byNode.putAll(mended);
    }

    /** The line along an opening to the plane of the nearest cut, as one along each axis; none if that does not lead there. */
    private List<Line> oblique(int node, double[] opening, List<Line> own) {
        List<Integer> around = List.of(node);
        for (int d = 0; d < grid.dimensions() && own.isEmpty(); d++) {
            int axis = d;
            around = around.stream()
                    .flatMap(other -> Stream.of(0, -1, 1).map(steps -> shape.neighbour(other, axis, steps)))
                    .filter(other -> other >= 0)
                    .toList();
        }
        Line nearest = around.stream()
                .flatMap(other -> byNode.getOrDefault(other, List.of()).stream())
                .min(Comparator.comparingDouble(line -> Vectors.norm(grid.way(node, line.cut.point()))))
                .orElseThrow();
        double[] normal = nearest.cut.normal();
        double[] area = new double[3];
        Arrays.setAll(
                area,
                d -> opening[d] == 0
                        ? 0
                        : opening[d] * cells.wholeArea(node, d, nearest.cut.point()[0]));
        double size = Vectors.norm(area);
        double cosine = Vectors.dot(area, normal) / size;
        double[] start = grid.way(nearest.cut.node(), grid.point(node));
        start[nearest.cut.axis()] -= nearest.cut.outward() * nearest.cut.distance();
        double length = Math.max(0, -Vectors.dot(start, normal)) / cosine;
        double[] point = grid.point(node);
        Arrays.setAll(point, d -> point[d] + length * area[d] / size);
        if (!(cosine > GRAZING)
                || own.stream()
                        .anyMatch(line ->
                                !line.piece.equals(nearest.piece) || Vectors.dot(line.cut.normal(), normal) < 0.5)) {
            return List.of();
        }
        double[] place = cells.conditions.hasValuesAt(nearest.piece, grid.confine(point))
                ? grid.confine(point)
                : nearest.cut.point();
        List<Line> lines = new ArrayList<>();
        double conductance = size / length;
        // The widest comes last, and takes what is left of the conductance.
        int[] axes = IntStream.range(0, grid.dimensions())
                .filter(d -> Math.abs(opening[d]) > 1e-12)
                .boxed()
                .sorted(Comparator.comparingDouble(d -> Math.abs(area[d])))
                .mapToInt(d -> d)
                .toArray();
        for (int d : axes) {
            double width = grid.axis(d).width(shape.index(node, d));
            int outward = area[d] > 0 ? 1 : -1;
            double distance = length == 0
                    ? 0
                    : d == axes[axes.length - 1]
                            ? Math.abs(area[d]) / conductance
                            : Math.min(length * size / Math.abs(area[d]), LONGEST * width);
            conductance -= Math.abs(area[d]) / distance;
            if (!(distance >= 0 && distance <= LONGEST * width)
                    || cells.domain().spacing(node, d, outward) == 0) {
                return List.of();
            }
            lines.add(new Line(
                    nearest.piece,
                    new Domain.Cut(
                            node, d, outward, Math.max(distance, 1e-13 * width), place, normal, nearest.cut.outline()),
                    Math.abs(opening[d])));
        }
        return lines;
    }
}
