package dev.residuum.core.grid;

import java.util.ArrayList;
import java.util.List;

/**
 * A connected part of the domain within one node's cell. Measures are those of the plain axes, without the metric of a radius.
 *
 * @param faces what it leaves open of the cell's faces, the lower and the upper along each axis in turn
 */
public record CellPart(boolean holdsNode, Patch volume, List<Patch> faces, List<Facet> facets) {
    /** A measure and its centroid. */
    public record Patch(double size, double[] place) {
        public static final Patch NONE = new Patch(0, new double[3]);
    }

    /**
     * A nearly flat piece of the edge.
     *
     * @param place on the edge itself, over the centroid
     * @param vector the integral of the outward normal
     */
    public record Facet(int outline, double area, double[] place, double[] vector) {}

    /** The whole cell of a node. */
    public static CellPart whole(Grid grid, int node) {
        Shape shape = grid.shape();
        double[] point = grid.point(node);
        double volume = 1;
        for (int d = 0; d < grid.dimensions(); d++) {
            volume *= grid.axis(d).width(shape.index(node, d));
        }
        List<Patch> faces = new ArrayList<>();
        for (int way = 0; way < 2 * grid.dimensions(); way++) {
            Axis axis = grid.axis(way / 2);
            int index = shape.index(node, way / 2);
            faces.add(new Patch(
                    volume / axis.width(index),
                    grid.confine(Region.with(point, way / 2, axis.face(index - 1 + way % 2)))));
        }
        return new CellPart(true, new Patch(volume, point), faces, List.of());
    }
}
