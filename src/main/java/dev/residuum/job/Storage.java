package dev.residuum.job;

import dev.residuum.format.result.Blob;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;

/** Where results, datasets and saved states are kept. Each has the name of its file in the data folder, also in a bucket. */
interface Storage extends Blob.Opener {
    /** The store cannot be reached, and may come back. */
    final class Outage extends IOException {
        private static final long serialVersionUID = 1;

        Outage(Throwable cause) {
            super("the object store does not answer", cause);
        }
    }

    /** A file that grows. */
    interface Journal extends Closeable {
        OutputStream out();

        /** Makes all that has been written visible to readers and, if asked, sure to outlive a power cut. */
        void publish(boolean durably) throws IOException;
    }

    /** Stores a file whole or not at all, and gives its size. */
    long write(Path file, AtomicFiles.Content content) throws IOException;

    /** Begins a file with some content. */
    Journal journal(Path file, AtomicFiles.Content start) throws IOException;

    void copy(Path from, Path to) throws IOException;

    /** The files and folders within a folder, by name; none if it is not there. */
    List<Path> list(Path folder);

    /** When a file, or anything in a folder, was last written, in milliseconds since 1970. */
    long modified(Path path);

    /** Removes a file or an empty folder. What cannot be removed now is left for the next sweep. */
    void remove(Path path);

    /** Whether the names are those of files on this machine, among which a user may keep others. */
    boolean isLocal();

    /** The place, as a message names it. */
    String describe();

    default byte[] readAll(Path file) throws IOException {
        try (Blob blob = open(file)) {
            byte[] bytes = new byte[Math.toIntExact(blob.size())];
            new DataInputStream(blob.stream()).readFully(bytes);
            return bytes;
        }
    }
}
