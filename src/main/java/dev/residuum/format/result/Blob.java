package dev.residuum.format.result;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;

/** Stored bytes that can be read at any place, as they were when they were opened. For one thread. */
public interface Blob extends Closeable {
    /** Opens stored files by their names. */
    interface Opener {
        Blob open(Path path) throws IOException;
    }

    long size() throws IOException;

    /** Reads some bytes from a position on, and gives their number; −1 at the end. */
    int read(ByteBuffer buffer, long position) throws IOException;

    static Blob of(Path file) throws IOException {
        FileChannel channel = FileChannel.open(file);
        return new Blob() {
            @Override
            public long size() throws IOException {
                return channel.size();
            }

            @Override
            public int read(ByteBuffer buffer, long position) throws IOException {
                return channel.read(buffer, position);
            }

            @Override
            public void close() throws IOException {
                channel.close();
            }
        };
    }

    /** All of it from the start, unbuffered. Closing the stream leaves this open. */
    default InputStream stream() {
        return new InputStream() {
            private long position;

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
            }

            @Override
            public int read(byte[] bytes, int from, int length) throws IOException {
                int count = length == 0 ? 0 : Blob.this.read(ByteBuffer.wrap(bytes, from, length), position);
                position += Math.max(0, count);
                return count;
            }
        };
    }
}
