package dev.residuum.format.result;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.Collectors;

/** Writes NumPy's .npy, version 1: little-endian doubles in C order. */
public final class NpyWriter {
    private NpyWriter() {}

    static void write(View view, OutputStream out) throws IOException {
        out.write(header(view.shape()));
        view.writeValues(view.file(), view.fields().get(0), ByteOrder.LITTLE_ENDIAN, out);
    }

    /** The length of the file, so that a download can show its progress. */
    public static long length(View view) {
        return header(view.shape()).length + 8 * view.count();
    }

    public static byte[] bytes(int[] shape, double[] values) {
        byte[] header = header(shape);
        ByteBuffer file = ByteBuffer.allocate(header.length + 8 * values.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(header);
        file.asDoubleBuffer().put(values);
        return file.array();
    }

    static byte[] header(int[] shape) {
        String text = "{'descr': '<f8', 'fortran_order': False, 'shape': ("
                + Arrays.stream(shape).mapToObj(length -> length + ",").collect(Collectors.joining(" ")) + "), }";
        String padded = text + " ".repeat(63 - (10 + text.length()) % 64) + "\n";
        return ByteBuffer.allocate(10 + padded.length())
                .order(ByteOrder.LITTLE_ENDIAN)
                .put("\u0093NUMPY\u0001\u0000".getBytes(StandardCharsets.ISO_8859_1))
                .putShort((short) padded.length())
                .put(padded.getBytes(StandardCharsets.ISO_8859_1))
                .array();
    }
}
