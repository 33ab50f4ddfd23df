package dev.residuum.core.linear;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Kernels;

/** The way from a node to a neighbour, in steps along each axis. */
public record Offset(int x, int y, int z) {
    public static final Offset CENTRE = new Offset(0, 0, 0);

    public static Offset along(int axis, int steps) {
        return CENTRE.with(axis, steps);
    }

    public int steps(int axis) {
        return axis == 0 ? x : axis == 1 ? y : z;
    }

    public Offset with(int axis, int steps) {
        return new Offset(axis == 0 ? steps : x, axis == 1 ? steps : y, axis == 2 ? steps : z);
    }

    /** The most steps along any axis. */
    public int reach() {
        return Math.max(Math.abs(x), Math.max(Math.abs(y), Math.abs(z)));
    }

    /** The single step that follows so many others on the way, which is diagonal for as long as it can be. */
    Offset step(int taken) {
        return new Offset(
                Math.abs(x) > taken ? Integer.signum(x) : 0,
                Math.abs(y) > taken ? Integer.signum(y) : 0,
                Math.abs(z) > taken ? Integer.signum(z) : 0);
    }

    public Offset reversed() {
        return new Offset(-x, -y, -z);
    }

    /** The row that this leads to from a row, or −1. */
    public int rowFrom(Shape shape, int row) {
        return shape.row(row % shape.ny() + y, row / shape.ny() + z);
    }

    /** out[i] += scale a[i] b[i + x] along a row, where i + x wraps around or ends as the grid does. */
    public void addProducts(Shape shape, double[] out, int outAt, double scale, double[] a, double[] b, int bAt) {
        int from = Math.max(0, -x);
        int n = shape.nx() - Math.abs(x);
        Kernels.BEST.addProduct(out, outAt + from, scale, a, from, b, bAt + from + x, n);
        for (int wrapped = 0; shape.periodicX() && wrapped < Math.abs(x); wrapped++) {
            int i = x < 0 ? wrapped : n + wrapped;
            out[outAt + i] += scale * a[i] * b[bAt + shape.wrap(0, i + x)];
        }
    }
}
