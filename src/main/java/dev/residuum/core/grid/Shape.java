package dev.residuum.core.grid;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * The index space of a grid. Node (i, j, k) is number i + nx (j + ny k) of a vector, and the nx nodes with the same j
 * and k are row j + ny k. An absent axis has size 1.
 */
public record Shape(int nx, int ny, int nz, boolean periodicX, boolean periodicY, boolean periodicZ) {
    public int size(int axis) {
        return axis == 0 ? nx : axis == 1 ? ny : nz;
    }

    public boolean periodic(int axis) {
        return axis == 0 ? periodicX : axis == 1 ? periodicY : periodicZ;
    }

    public boolean anyPeriodic() {
        return periodicX || periodicY || periodicZ;
    }

    public int dimensions() {
        return nz > 1 ? 3 : ny > 1 ? 2 : 1;
    }

    public int nodes() {
        return nx * ny * nz;
    }

    public int rows() {
        return ny * nz;
    }

    public int stride(int axis) {
        return axis == 0 ? 1 : axis == 1 ? nx : nx * ny;
    }

    /** A node's index along an axis. */
    public int index(int node, int axis) {
        return node / stride(axis) % size(axis);
    }

    /** An index brought into a periodic axis, or −1 if it lies past the end of another. */
    public int wrap(int axis, int index) {
        int size = size(axis);
        return index >= 0 && index < size ? index : periodic(axis) ? Math.floorMod(index, size) : -1;
    }

    /** An index brought into a periodic axis, or to the nearer end of another. */
    public int nearest(int axis, int index) {
        int wrapped = wrap(axis, index);
        return wrapped >= 0 ? wrapped : index < 0 ? 0 : size(axis) - 1;
    }

    /** The row at (j, k), or −1 if there is none. */
    public int row(int j, int k) {
        int y = wrap(1, j);
        int z = wrap(2, k);
        return y < 0 || z < 0 ? -1 : y + ny * z;
    }

    /** The node so many steps along an axis, or −1 if there is none. */
    public int neighbour(int node, int axis, int steps) {
        int index = index(node, axis);
        int moved = wrap(axis, index + steps);
        return moved < 0 ? -1 : node + (moved - index) * stride(axis);
    }

    /** The nodes on a side of the box. */
    public IntStream side(Side side) {
        int stride = stride(side.axis());
        int size = size(side.axis());
        int[] nodes = new int[nodes() / size];
        for (int m = 0, first = side.outward() < 0 ? 0 : (size - 1) * stride;
                m < nodes.length;
                first += stride * size) {
            for (int i = 0; i < stride; i++) {
                nodes[m++] = first + i;
            }
        }
        return Arrays.stream(nodes);
    }

    public Shape resized(int axis, int size) {
        return new Shape(
                axis == 0 ? size : nx, axis == 1 ? size : ny, axis == 2 ? size : nz, periodicX, periodicY, periodicZ);
    }

    /** Some nodes with all that lie around them, diagonally too. */
    public BitSet widened(BitSet nodes) {
        BitSet all = (BitSet) nodes.clone();
        for (int axis = 0; axis < dimensions(); axis++) {
            BitSet before = (BitSet) all.clone();
            int stride = stride(axis);
            int last = size(axis) - 1;
            int wrap = periodic(axis) ? last * stride : 0;
            for (int node = before.nextSetBit(0); node >= 0; node = before.nextSetBit(node + 1)) {
                int index = index(node, axis);
                all.set(index > 0 ? node - stride : node + wrap);
                all.set(index < last ? node + stride : node - wrap);
            }
        }
        return all;
    }
}
