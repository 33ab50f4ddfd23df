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
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One stored snapshot. Format 1: the bytes "RSDM", then big-endian the version, the header's length, the time, the number
 * of values in a field, the axes, the field names, and the length of a .npy header. Each field follows as a whole .npy file
 * of little-endian doubles, x fastest, which the system can send without our reading it.
 */
public final class GridFile implements Closeable {
    private static final int MAGIC = 0x5253444d;
    private static final int VERSION = 1;
    private static final int PREAMBLE = 12;
    private static final int WINDOW = 8192;

    private final Blob blob;
    private final long dataStart;
    private final int npyHeader;
    private final double time;
    private final int length;
    private final List<Axis> axes = new ArrayList<>();
    private final List<String> fields = new ArrayList<>();

    public GridFile(Path path) throws IOException {
        this(Blob.of(path));
    }

    /** It closes the blob in its turn. */
    public GridFile(Blob blob) throws IOException {
        this.blob = blob;
        DataInputStream in = new DataInputStream(new BufferedInputStream(blob.stream()));
        if (in.readInt() != MAGIC || in.readInt() != VERSION) {
            blob.close();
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
        npyHeader = in.readInt();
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
        byte[] npyHeader = NpyWriter.header(
                axes.isEmpty()
                        ? new int[] {fields.get(0).length()}
                        : IntStream.rangeClosed(1, axes.size())
                                .map(d -> axes.get(axes.size() - d).size())
                                .toArray());
        header.writeInt(npyHeader.length);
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
            writeFully(out, ByteBuffer.wrap(npyHeader));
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

    /** The bytes from {@code start} up to {@code end} of a file. */
    public record Span(long start, long end) {}

    /** Where a field lies, as a .npy file. */
    public Span npy(String name) {
        long size = npyHeader + 8L * length;
        long start = dataStart + fields.indexOf(name) * size;
        return new Span(start, start + size);
    }

    private ByteBuffer read(String name, int node, ByteBuffer buffer) {
        long start = npy(name).start() + npyHeader + 8L * node;
        buffer.clear().limit((int) Math.min(buffer.capacity(), 8L * (length - node)));
        try {
            while (buffer.hasRemaining()) {
                if (blob.read(buffer, start + buffer.position()) < 0) {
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
        blob.close();
    }
}
