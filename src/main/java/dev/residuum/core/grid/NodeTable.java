package dev.residuum.core.grid;

import dev.residuum.core.formula.Table;

/** Values that a user gave at the nodes of a grid, interpolated between them. */
public record NodeTable(Grid grid, double[] values, boolean inverted) implements Table {
    @Override
    public double at(double x, double y, double z) {
        // A negative value must not hide in a harmonic mean: as minus infinity it makes the mean's sign negative.
        return grid.interpolate(
                node -> !inverted ? values[node] : values[node] < 0 ? -1e300 : 1 / values[node], x, y, z);
    }

    @Override
    public Table reciprocal() {
        return new NodeTable(grid, values, !inverted);
    }
}
