package dev.residuum.format.result;

import dev.residuum.core.grid.Grid;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes classic NetCDF with 64-bit offsets: coordinate variables, and a record for each snapshot if there is time. */
final class NetcdfWriter {
    private static final int DIMENSIONS = 10;
    private static final int VARIABLES = 11;
    private static final int DOUBLE = 6;

    private record Variable(String name, int[] dimensions, long bytes) {}

    private NetcdfWriter() {}

    static void write(View view, OutputStream out) throws IOException {
        boolean timed = !view.times().isEmpty();
        int[] axes = view.shown().length == 0 ? new int[] {0} : view.shown();
        List<Variable> coordinates = new ArrayList<>();
        for (int axis : axes) {
            coordinates.add(new Variable(
                    view.shown().length == 0 ? "row" : Grid.AXIS_NAMES.get(axis),
                    new int[] {coordinates.size()},
                    8L * view.indices()[axis].length));
        }
        if (timed) {
            coordinates.add(new Variable(view.fields().contains("time") ? "t" : "time", new int[] {axes.length}, 8));
        }
        int[] all = IntStream.range(0, coordinates.size())
                .map(d -> coordinates.size() - 1 - d)
                .toArray();
        List<Variable> variables = Stream.concat(
                        coordinates.stream(),
                        view.fields().stream().map(field -> new Variable(field, all, 8 * view.count())))
                .toList();
        int records = timed ? view.snapshots().size() : 0;
        DataOutputStream data = new DataOutputStream(new BufferedOutputStream(out));
        data.write(header(
                variables, coordinates.size(), records, header(variables, coordinates.size(), records, 0).length));
        for (int axis : axes) {
            view.writePlaces(axis, data);
        }
        for (Path path : view.snapshots()) {
            try (GridFile snapshot = new GridFile(view.opener().open(path))) {
                if (timed) {
                    data.writeDouble(snapshot.time());
                }
                for (String field : view.fields()) {
                    view.writeValues(snapshot, field, ByteOrder.BIG_ENDIAN, data);
                }
            }
        }
        data.flush();
    }

    private static byte[] header(List<Variable> variables, int dimensions, int records, long dataStart)
            throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeBytes("CDF\u0002");
        ints(out, records, DIMENSIONS, dimensions);
        for (int d = 0; d < dimensions; d++) {
            name(out, variables.get(d).name);
            ints(out, records > 0 && d == dimensions - 1 ? 0 : (int) (variables.get(d).bytes / 8));
        }
        ints(out, 0, 0, VARIABLES, variables.size());
        long start = dataStart;
        for (Variable variable : variables) {
            name(out, variable.name);
            ints(out, variable.dimensions.length);
            ints(out, variable.dimensions);
            ints(out, 0, 0, DOUBLE, (int) Math.min(variable.bytes, 0xffffffffL));
            out.writeLong(start);
            start += variable.bytes;
        }
        return bytes.toByteArray();
    }

    private static void ints(DataOutputStream out, int... values) throws IOException {
        for (int value : values) {
            out.writeInt(value);
        }
    }

    private static void name(DataOutputStream out, String name) throws IOException {
        byte[] text = name.getBytes(StandardCharsets.UTF_8);
        out.writeInt(text.length);
        out.write(Arrays.copyOf(text, (text.length + 3) / 4 * 4));
    }
}
