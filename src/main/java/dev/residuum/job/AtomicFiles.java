package dev.residuum.job;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** Writes files so that a crash leaves either the whole file or none under its name. */
final class AtomicFiles {
    /** Fills a file. */
    interface Content {
        void writeTo(FileChannel channel) throws IOException;
    }

    private AtomicFiles() {}

    /** Returns the file's size once it is on disk. */
    static long write(Path file, Content content) throws IOException {
        Path folder = file.getParent();
        boolean fresh = !Files.isDirectory(requireNonNull(folder));
        Files.createDirectories(folder);
        Path partial = file.resolveSibling(file.getFileName() + ".partial");
        try {
            try (FileChannel channel = FileChannel.open(
                    partial,
                    StandardOpenOption.CREATE,
                    StandardOpenOption.TRUNCATE_EXISTING,
                    StandardOpenOption.WRITE)) {
                content.writeTo(channel);
                channel.force(true);
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
        sync(folder);
        if (fresh) {
            sync(requireNonNull(folder.getParent()));
        }
        return Files.size(file);
    }

    private static void sync(Path folder) throws IOException {
        // Windows cannot open a folder, and needs no such step.
        if (File.separatorChar == '/') {
            try (FileChannel channel = FileChannel.open(folder)) {
                channel.force(true);
            }
        }
    }

    /** Removes a file or an empty folder; what cannot be removed now is left for the next sweep. */
    static void remove(Path path) {
        try {
            Files.deleteIfExists(path);
        } catch (IOException fault) {
            LoggerFactory.getLogger(AtomicFiles.class).debug("Could not remove {}", path, fault);
        }
    }

    static List<Path> list(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted().toList();
        } catch (NoSuchFileException absent) {
            return List.of();
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
    }
}
