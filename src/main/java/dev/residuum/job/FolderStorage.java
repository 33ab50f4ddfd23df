package dev.residuum.job;

import dev.residuum.format.result.Blob;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** Storage in the data folder, which the nodes of a cluster must then share. */
record FolderStorage(Path root) implements Storage {
    @Override
    public long write(Path file, AtomicFiles.Content content) throws IOException {
        if (!root.equals(file.getParent())) {
            return AtomicFiles.write(file, content);
        }
        // Nodes that start together each write the marker, under a name of their own until it is whole.
        Path own = file.resolveSibling(file.getFileName() + "." + Ids.next());
        long size = AtomicFiles.write(own, content);
        Files.move(own, file, StandardCopyOption.ATOMIC_MOVE);
        return size;
    }

    @Override
    public Journal journal(Path file, AtomicFiles.Content start) throws IOException {
        write(file, start);
        FileChannel channel = FileChannel.open(file, StandardOpenOption.APPEND);
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(channel), 2048);
        return new Journal() {
            @Override
            public OutputStream out() {
                return out;
            }

            @Override
            public void publish(boolean durably) throws IOException {
                out.flush();
                if (durably) {
                    channel.force(true);
                }
            }

            @Override
            public void close() throws IOException {
                channel.close();
            }
        };
    }

    /** Stored files never change, so a link is as good as a copy. */
    @Override
    public void copy(Path from, Path to) throws IOException {
        Files.createDirectories(to.getParent());
        try {
            Files.createLink(to, from);
        } catch (UnsupportedOperationException | FileSystemException noLinks) {
            write(to, channel -> Files.copy(from, Channels.newOutputStream(channel)));
        }
    }

    @Override
    public Blob open(Path file) throws IOException {
        return Blob.of(file);
    }

    @Override
    public List<Path> list(Path folder) {
        return Files.isDirectory(folder) ? AtomicFiles.list(folder) : List.of();
    }

    @Override
    public long modified(Path path) {
        return path.toFile().lastModified();
    }

    @Override
    public void remove(Path path) {
        AtomicFiles.remove(path);
    }

    @Override
    public boolean isLocal() {
        return true;
    }

    @Override
    public String describe() {
        return "The data folder " + root.toAbsolutePath();
    }
}
