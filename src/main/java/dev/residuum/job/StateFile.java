package dev.residuum.job;

import dev.residuum.core.kernel.Archive;
import dev.residuum.format.result.Blob;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/**
 * A saved state. Format 1, big-endian: the bytes "RSDR", that number, the values in the order in which the run hands them
 * over, each after a letter for its kind, and the CRC-32C of all that. The number must rise whenever a scheme changes what it saves.
 */
final class StateFile {
    private static final int MAGIC = 0x52534452;
    private static final int VERSION = 1;
    private static final int CHUNK = 8192;

    private StateFile() {}

    static void write(OutputStream stream, Consumer<Archive> state) throws IOException {
        CheckedOutputStream checked = new CheckedOutputStream(stream, new CRC32C());
        DataOutputStream out = new DataOutputStream(new BufferedOutputStream(checked, 1 << 16));
        out.writeInt(MAGIC);
        out.writeInt(VERSION);
        try {
            state.accept(new Writing(out));
        } catch (UncheckedIOException fault) {
            throw fault.getCause();
        }
        out.flush();
        out.writeInt((int) checked.getChecksum().getValue());
        out.flush();
    }

    /** The archive, unless the file is torn or of another format. */
    static Optional<Archive> read(Blob file) throws IOException {
        if (file.size() < 12) {
            return Optional.empty();
        }
        CheckedInputStream checked =
                new CheckedInputStream(new BufferedInputStream(file.stream(), 1 << 16), new CRC32C());
        checked.skipNBytes(file.size() - 4);
        int sum = (int) checked.getChecksum().getValue();
        DataInputStream in = new DataInputStream(new BufferedInputStream(file.stream(), 1 << 16));
        return new DataInputStream(checked).readInt() == sum && in.readInt() == MAGIC && in.readInt() == VERSION
                ? Optional.of(new Reading(in))
                : Optional.empty();
    }

    private record Writing(DataOutputStream out) implements Archive {
        @Override
        public boolean isRead() {
            return false;
        }

        private void put(char kind, long number, byte[] bytes, int length) {
            try {
                out.write(kind);
                out.writeLong(number);
                out.write(bytes, 0, length);
            } catch (IOException fault) {
                throw new UncheckedIOException(fault);
            }
        }

        @Override
        public long count(long value) {
            put('N', value, new byte[0], 0);
            return value;
        }

        @Override
        public void vector(double[] values) {
            ByteBuffer buffer = ByteBuffer.allocate(8 * Math.min(values.length, CHUNK));
            for (int from = 0; from == 0 || from < values.length; from += CHUNK) {
                int n = Math.min(CHUNK, values.length - from);
                buffer.asDoubleBuffer().put(values, from, n);
                put('V', values.length - from, buffer.array(), 8 * n);
            }
        }

        @Override
        public String text(String value) {
            byte[] bytes = value.getBytes(StandardCharsets.UTF_8);
            put('T', bytes.length, bytes, bytes.length);
            return value;
        }
    }

    private record Reading(DataInputStream in) implements Archive {
        @Override
        public boolean isRead() {
            return true;
        }

        private ByteBuffer take(int length) {
            byte[] bytes = new byte[length];
            try {
                in.readFully(bytes);
            } catch (IOException fault) {
                throw new UncheckedIOException(fault);
            }
            return ByteBuffer.wrap(bytes);
        }

        private long next(char kind) {
            ByteBuffer head = take(9);
            if (head.get() != kind) {
                throw new Mismatch("a value is of another kind");
            }
            return head.getLong();
        }

        @Override
        public long count(long value) {
            return next('N');
        }

        @Override
        public void vector(double[] values) {
            for (int from = 0; from == 0 || from < values.length; from += CHUNK) {
                if (next('V') != values.length - from) {
                    throw new Mismatch("a vector has another length");
                }
                int n = Math.min(CHUNK, values.length - from);
                take(8 * n).asDoubleBuffer().get(values, from, n);
            }
        }

        @Override
        public String text(String value) {
            return new String(take(Math.toIntExact(next('T'))).array(), StandardCharsets.UTF_8);
        }
    }
}
