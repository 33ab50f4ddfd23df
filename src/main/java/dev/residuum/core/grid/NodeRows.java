package dev.residuum.core.grid;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A value for each node, given a grid row at a time. NaN stands for a value that does not matter. */
public interface NodeRows {
    /** The values of a row, in the room that is offered or in an array that must not be written to. Any thread may ask. */
    double[] row(int r, double[] room);

    static NodeRows of(Shape shape, IntToDoubleFunction byNode) {
        return (r, room) -> {
            Arrays.setAll(room, i -> byNode.applyAsDouble(r * shape.nx() + i));
            return room;
        };
    }

    /** The values of a field that starts at an index of a vector. */
    static NodeRows of(double[] vector, int start) {
        return (r, room) -> {
            System.arraycopy(vector, start + r * room.length, room, 0, room.length);
            return room;
        };
    }

    /** Values that depend only on the index along one axis. */
    static NodeRows along(Shape shape, int axis, IntToDoubleFunction byIndex) {
        double[] values =
                IntStream.range(0, shape.size(axis)).mapToDouble(byIndex).toArray();
        return (r, room) -> {
            if (axis == 0) {
                return values;
            }
            Arrays.fill(room, values[shape.index(r * shape.nx(), axis)]);
            return room;
        };
    }

    default NodeRows map(DoubleUnaryOperator change) {
        return (r, room) -> {
            double[] values = row(r, room);
            for (int i = 0; i < room.length; i++) {
                room[i] = change.applyAsDouble(values[i]);
            }
            return room;
        };
    }

    default NodeRows times(NodeRows other) {
        return (r, room) -> {
            double[] factors = other.row(r, new double[room.length]);
            double[] values = row(r, room);
            for (int i = 0; i < room.length; i++) {
                room[i] = values[i] * factors[i];
            }
            return room;
        };
    }

    /** The values at an offset from each node, and a given one where that lies beyond the grid. */
    default NodeRows shifted(Shape shape, int dx, int dy, int dz, double beyond) {
        return dx == 0 && dy == 0 && dz == 0
                ? this
                : (r, room) -> {
                    int source = shape.row(r % shape.ny() + dy, r / shape.ny() + dz);
                    double[] values = source < 0 ? room : row(source, new double[room.length]);
                    for (int i = 0; i < room.length; i++) {
                        int index = source < 0 ? -1 : shape.wrap(0, i + dx);
                        room[i] = index < 0 ? beyond : values[index];
                    }
                    return room;
                };
    }
}
