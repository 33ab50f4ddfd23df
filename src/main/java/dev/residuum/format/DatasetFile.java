package dev.residuum.format;

import dev.residuum.core.grid.Axis;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A dataset as it is stored, unless it is .npy or Matrix Market. Format 1, big-endian: the bytes "RSDS", the version, the name of the
 * uploaded format, whether the coordinates were guessed, the variables, and the sheet if there is one. A list or an array starts with its
 * length, and text is UTF-8.
 */
final class DatasetFile {
    private static final int MAGIC = 0x52534453;
    private static final int VERSION = 1;

    private DatasetFile() {}

    static boolean recognizes(byte[] bytes) {
        return bytes.length >= 8 && ByteBuffer.wrap(bytes).getInt() == MAGIC;
    }

    static byte[] write(Contents contents) throws IOException {
        Sheet sheet = contents.sheet();
        long values = contents.variables().stream()
                        .mapToLong(variable -> variable.array().values().length
                                + variable.coordinates().stream()
                                        .mapToLong(each -> each.places().size())
                                        .sum())
                        .sum()
                + (sheet == null ? 0 : sheet.cells().values().length);
        new Allowance(Long.MAX_VALUE).take(values / 1.5, 0);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream((int) (8 * values + 10_000));
        DataOutputStream out = new DataOutputStream(bytes);
        out.writeInt(MAGIC);
        out.writeInt(VERSION);
        write(out, contents.format().getBytes(StandardCharsets.UTF_8));
        out.writeBoolean(contents.guessed());
        out.writeInt(contents.variables().size());
        for (Variable variable : contents.variables()) {
            write(out, variable.name().getBytes(StandardCharsets.UTF_8));
            write(out, variable.array());
            out.writeInt(variable.coordinates().size());
            for (Coordinate coordinate : variable.coordinates()) {
                write(out, coordinate.name().getBytes(StandardCharsets.UTF_8));
                out.writeInt(coordinate.axis());
                write(
                        out,
                        new NumberArray(
                                new int[] {coordinate.places().size()},
                                coordinate.places().nodes()));
            }
            out.writeBoolean(variable.timed());
        }
        out.writeBoolean(sheet != null);
        if (sheet != null) {
            write(out, sheet.cells());
            out.writeInt(sheet.header().size());
            for (String name : sheet.header()) {
                write(out, name.getBytes(StandardCharsets.UTF_8));
            }
            write(out, sheet.blankRows().toByteArray());
            write(out, sheet.blankColumns().toByteArray());
            out.writeBoolean(sheet.emptyIsMissing());
            out.writeBoolean(sheet.settled());
        }
        return bytes.toByteArray();
    }

    private static void write(DataOutputStream out, byte[] bytes) throws IOException {
        out.writeInt(bytes.length);
        out.write(bytes);
    }

    private static void write(DataOutputStream out, NumberArray array) throws IOException {
        out.writeInt(array.shape().length);
        for (int length : array.shape()) {
            out.writeInt(length);
        }
        for (double value : array.values()) {
            out.writeDouble(value);
        }
    }

    static Contents read(byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes).position(4);
        if (in.getInt() != VERSION) {
            throw new FormatException("The dataset was stored by a later release. Upload it again.");
        }
        String format = text(in);
        boolean guessed = in.get() != 0;
        List<Variable> variables = list(
                in,
                () -> new Variable(
                        text(in),
                        array(in),
                        list(
                                in,
                                () -> new Coordinate(
                                        text(in),
                                        in.getInt(),
                                        Axis.through(array(in).values(), false))),
                        in.get() != 0));
        Sheet sheet = in.get() == 0
                ? null
                : new Sheet(
                        array(in),
                        list(in, () -> text(in)),
                        BitSet.valueOf(bytes(in)),
                        BitSet.valueOf(bytes(in)),
                        in.get() != 0,
                        in.get() != 0);
        return new Contents(format, variables, sheet, guessed, List.of(), List.of());
    }

    private static <T> List<T> list(ByteBuffer in, Supplier<T> item) {
        return IntStream.range(0, in.getInt()).mapToObj(i -> item.get()).toList();
    }

    private static byte[] bytes(ByteBuffer in) {
        byte[] bytes = new byte[in.getInt()];
        in.get(bytes);
        return bytes;
    }

    private static String text(ByteBuffer in) {
        return new String(bytes(in), StandardCharsets.UTF_8);
    }

    private static NumberArray array(ByteBuffer in) {
        int[] shape = IntStream.range(0, in.getInt()).map(d -> in.getInt()).toArray();
        double[] values = new double[Arrays.stream(shape).reduce(1, (a, b) -> a * b)];
        in.asDoubleBuffer().get(values);
        in.position(in.position() + 8 * values.length);
        return new NumberArray(shape, values);
    }
}
