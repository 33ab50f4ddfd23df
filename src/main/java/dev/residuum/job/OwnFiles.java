package dev.residuum.job;

import dev.residuum.format.Dataset;
import dev.residuum.format.result.Blob;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/** Tells the files that the service wrote from whatever else a user keeps in the data folder. Links are never followed. */
record OwnFiles(Storage storage, Settings settings) {
    private static final Pattern RESULT_FOLDER = Pattern.compile("[0-9a-f]{32}\\.[1-9][0-9]{0,8}");
    private static final Pattern RESULT_FILE = Pattern.compile("([0-9]{9}\\.grid|gauges|state)(\\.partial)?");
    private static final Pattern DATASET = Pattern.compile("[0-9a-f]{32}(\\.partial)?");
    private static final byte[] GRID_START = "RSD".getBytes(StandardCharsets.US_ASCII);
    private static final byte[] GAUGES_START = {0, 0, 0};

    static Path resultRoot(Settings settings) {
        return settings.dataDir().resolve("results");
    }

    static Path datasetRoot(Settings settings) {
        return settings.dataDir().resolve("datasets");
    }

    /** The identifier with which the name of a result's folder or of a dataset begins. */
    static String id(Path path) {
        return name(path).substring(0, 32);
    }

    static String name(Path path) {
        return String.valueOf(path.getFileName());
    }

    /** The folders that are named for an attempt, and hold something of a result. */
    List<Path> resultFolders() {
        return named(resultRoot(settings), RESULT_FOLDER)
                .filter(folder -> !storage.isLocal() || !resultFiles(folder).isEmpty())
                .toList();
    }

    /** The files of an attempt's folder that have the name and, outside a bucket, the first bytes of a stored format. */
    List<Path> resultFiles(Path folder) {
        return storage.isLocal() && Files.isSymbolicLink(folder)
                ? List.of()
                : named(folder, RESULT_FILE)
                        .filter(file -> {
                            byte[] start = name(file).startsWith("gauges") ? GAUGES_START : GRID_START;
                            return !storage.isLocal() || begins(file, start.length, head -> Arrays.equals(head, start));
                        })
                        .toList();
    }

    /** The files that have the name and the content of a dataset. A copy of a data folder has them too. */
    List<Path> datasets() {
        return datasets(name -> true);
    }

    /** Those among some names; only they are read. */
    List<Path> datasets(Predicate<String> names) {
        return named(datasetRoot(settings), DATASET)
                .filter(file -> names.test(name(file)))
                .filter(file -> begins(file, 4096, head -> new Dataset(head).isStored()))
                .toList();
    }

    /** A user's own array could be named by its MD5 sum, but that name would not tell the day on which it was written. */
    boolean isNamedForItsTime(Path dataset) {
        return Math.abs(Ids.millis(id(dataset)) - storage.modified(dataset))
                < Duration.ofDays(1).toMillis();
    }

    private Stream<Path> named(Path folder, Pattern pattern) {
        return storage.list(folder).stream()
                .filter(path -> pattern.matcher(name(path)).matches());
    }

    /** A crash may leave a partial file empty. */
    private boolean begins(Path file, int length, Predicate<byte[]> recognized) {
        if (storage.isLocal() && !Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
            return false;
        }
        try (Blob blob = storage.open(file)) {
            byte[] head = blob.stream().readNBytes(length);
            return head.length == 0 ? name(file).endsWith(".partial") : recognized.test(head);
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** Removes the service's files from an attempt's folder, and the folder if nothing else is in it. What an outage keeps is left for the next sweep. */
    void removeResult(Path folder) {
        try {
            resultFiles(folder).forEach(storage::remove);
        } catch (UncheckedIOException fault) {
            LoggerFactory.getLogger(OwnFiles.class).debug("Could not list {}", folder, fault);
        }
        if (storage.isLocal() && Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)) {
            storage.remove(folder);
        }
    }
}
