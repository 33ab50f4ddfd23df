package dev.residuum.format.result;

import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Coordinates;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.problem.Observer.Output;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * One stored snapshot. Format 1: the bytes "RSDM", then big-endian the version, the header's length, the time, the number
 * of values in a field, the axes and the field names; then each field as little-endian doubles, x fastest.
 */
public final class GridFile implements Closeable {
    private static final int MAGIC = 0x5253444d;
    private static final int VERSION = 1;
    private static final int PREAMBLE = 12;
    private static final int WINDOW = 8192;

    private final FileChannel channel;
    private final long dataStart;
    private final double time;
    private final int length;
    private final List<Axis> axes = new ArrayList<>();
    private final List<String> fields = new ArrayList<>();

    public GridFile(Path path) throws IOException {
        channel = FileChannel.open(path);
        DataInputStream in = new DataInputStream(new BufferedInputStream(Channels.newInputStream(channel)));
        if (in.readInt() != MAGIC || in.readInt() != VERSION) {
            channel.close();
            throw new IOException("not a grid file of format " + VERSION);
        }
        dataStart = PREAMBLE + (long) in.readInt();
        time = in.readDouble();
        length = in.readInt();
        for (int d = in.readInt(); d > 0; d--) {
            boolean periodic = in.readBoolean();
            int points = in.readInt();
            double[] places = new double[in.readInt()];
            for (int i = 0; i < places.length; i++) {
                places[i] = in.readDouble();
            }
            axes.add(
                    places.length == 2
                            ? Axis.uniform(places[0], places[1], points, periodic)
                            : Axis.through(places, periodic));
        }
        for (int f = in.readInt(); f > 0; f--) {
            fields.add(in.readUTF());
        }
    }

    /** Writes a snapshot; a linear system has no axes. */
    public static void write(FileChannel out, List<Axis> axes, double time, List<Output> fields) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream header = new DataOutputStream(bytes);
        header.writeDouble(time);
        header.writeInt(fields.get(0).length());
        header.writeInt(axes.size());
        for (Axis axis : axes) {
            header.writeBoolean(axis.periodic());
            header.writeInt(axis.size());
            header.writeInt(axis.isUniform() ? 2 : axis.intervals() + 1);
            for (int i = 0; i <= axis.intervals(); i += axis.isUniform() ? axis.intervals() : 1) {
                header.writeDouble(axis.node(i));
            }
        }
        header.writeInt(fields.size());
        for (Output field : fields) {
            header.writeUTF(field.name());
        }
        writeFully(
                out,
                ByteBuffer.allocate(PREAMBLE + bytes.size())
                        .putInt(MAGIC)
                        .putInt(VERSION)
                        .putInt(bytes.size())
                        .put(bytes.toByteArray())
                        .flip());
        ByteBuffer buffer = ByteBuffer.allocate(8 * Math.min(fields.get(0).length(), 8 * WINDOW))
                .order(ByteOrder.LITTLE_ENDIAN);
        for (Output field : fields) {
            for (int from = 0; from < field.length(); from += buffer.capacity() / 8) {
                int n = Math.min(buffer.capacity() / 8, field.length() - from);
                buffer.clear().asDoubleBuffer().put(field.values(), field.start() + from, n);
                writeFully(out, buffer.limit(8 * n));
            }
        }
    }

    private static void writeFully(FileChannel out, ByteBuffer buffer) throws IOException {
        while (buffer.hasRemaining()) {
            out.write(buffer);
        }
    }

    public double time() {
        return time;
    }

    /** The number of values in a field. */
    public int length() {
        return length;
    }

    public List<Axis> axes() {
        return axes;
    }

    public List<String> fields() {
        return fields;
    }

    /** Reads a field by node number, a window at a time. For one thread. */
    public IntToDoubleFunction field(String name) {
        ByteBuffer window = ByteBuffer.allocate(8 * Math.min(length, WINDOW)).order(ByteOrder.LITTLE_ENDIAN);
        int[] first = {-WINDOW};
        return node -> {
            if (node < first[0] || node >= first[0] + WINDOW) {
                first[0] = node;
                read(name, node, window);
            }
            return window.getDouble(8 * (node - first[0]));
        };
    }

    /** A field at a point between the nodes; NaN outside the domain. */
    public double interpolate(String name, double[] point) {
        ByteBuffer one = ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN);
        return new Grid(axes, Coordinates.CARTESIAN, null)
                .interpolate(node -> read(name, node, one).getDouble(0), point);
    }

    /** Copies a whole field as it is stored. */
    void copy(String name, OutputStream out) throws IOException {
        ByteBuffer buffer = ByteBuffer.allocate(1 << 18);
        for (int node = 0; node < length; node += buffer.capacity() / 8) {
            out.write(buffer.array(), 0, read(name, node, buffer).limit());
        }
    }

    private ByteBuffer read(String name, int node, ByteBuffer buffer) {
        long start = dataStart + 8 * ((long) fields.indexOf(name) * length + node);
        buffer.clear().limit((int) Math.min(buffer.capacity(), 8L * (length - node)));
        try {
            while (buffer.hasRemaining()) {
                if (channel.read(buffer, start + buffer.position()) < 0) {
                    throw new EOFException("the grid file is cut short");
                }
            }
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
        return buffer;
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
