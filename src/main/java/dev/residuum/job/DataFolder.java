package dev.residuum.job;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.boot.diagnostics.FailureAnalyzedException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Ties the data folder, or the bucket, to its database. The database has a random name, and a marker in the folder repeats it; beside any
 * other database every file would look like an orphan, so the service does not start.
 */
@Component
class DataFolder {
    private static final String MARKER = "residuum.id";

    /**
     * The marker's one line: these two, with a space between.
     *
     * @param since what was written before this time, in milliseconds since 1970, may be another database's
     */
    private record Marker(String database, long since) {}

    private final JdbcClient sql;
    private final Settings settings;
    private final Storage storage;

    DataFolder(JdbcClient sql, JobStore store, Storage storage, Settings settings) throws IOException {
        this.storage = storage;
        this.sql = sql;
        this.settings = settings;
        sql.sql("INSERT INTO store_identity (one, name) VALUES (1, ?) ON CONFLICT DO NOTHING")
                .param(Ids.next())
                .update();
        String database = databaseName();
        Marker marker = marker(storage, settings);
        if (marker != null && marker.database.equals(database)) {
            return;
        }
        String mismatch = marker != null ? "belongs to another database" : unmarkedMismatch(store);
        if (mismatch != null && !settings.adoptDataDir()) {
            throw refusal(storage, mismatch);
        }
        if (mismatch != null) {
            LoggerFactory.getLogger(DataFolder.class)
                    .warn(
                            "The data folder {}, and is adopted. The files that are in it now are left alone. Remove residuum.adopt-data-dir again.",
                            mismatch);
        }
        // The name must outlive a power cut before the marker repeats it.
        new Durability(settings).flush();
        byte[] line = (database + " " + (mismatch == null ? 0 : System.currentTimeMillis()) + "\n")
                .getBytes(StandardCharsets.UTF_8);
        storage.write(path().resolve(MARKER), channel -> channel.write(ByteBuffer.wrap(line)));
    }

    /** Refuses before SQLite makes an empty database in a folder that has, or had, another. */
    static void checkBeforeConnecting(Settings settings) throws IOException {
        Storage folder = new FolderStorage(settings.dataDir());
        OwnFiles own = new OwnFiles(folder, settings);
        if (settings.database().isEmbedded()
                && !settings.adoptDataDir()
                && !Files.exists(settings.dataDir().resolve(DatabaseConfiguration.FILE))
                && (marker(folder, settings) != null
                        || !own.resultFolders().isEmpty()
                        || !own.datasets().isEmpty())) {
            throw refusal(folder, "belongs to a database that is not in it");
        }
    }

    /** A folder without a marker is this database's if they have a result or a dataset in common, or neither has any. */
    private @Nullable String unmarkedMismatch(JobStore store) {
        OwnFiles own = new OwnFiles(storage, settings);
        List<Path> results = own.resultFolders();
        List<Path> datasets = own.datasets();
        Set<Path> present = Set.copyOf(storage.list(OwnFiles.datasetRoot(settings)));
        if (results.stream().anyMatch(folder -> store.find(OwnFiles.id(folder)).isPresent())
                || sql.sql("SELECT id FROM datasets").query(String.class).list().stream()
                        .anyMatch(id ->
                                present.contains(OwnFiles.datasetRoot(settings).resolve(id)))) {
            return null;
        }
        if (!results.isEmpty() || !datasets.isEmpty()) {
            return "holds results or datasets of which the database knows none";
        }
        boolean filesElsewhere = !(settings.database().isEmbedded() && storage.isLocal())
                && (store.count(Status.SUCCEEDED) > 0
                        || sql.sql("SELECT COUNT(*) FROM datasets")
                                        .query(Long.class)
                                        .single()
                                > 0);
        return filesElsewhere ? "holds none of the database's results and datasets" : null;
    }

    private static FailureAnalyzedException refusal(Storage storage, String mismatch) {
        return new FailureAnalyzedException(
                storage.describe() + " " + mismatch + ". Nothing has been removed.",
                "Give this node the folder's own database (residuum.database.url, or its " + DatabaseConfiguration.FILE
                        + "), or the database's own residuum.data-dir, or an empty folder for a new database."
                        + " To tie this folder to this database, start once with --residuum.adopt-data-dir=true; the files that are in it then stay, but only those that the database knows are served.");
    }

    private static @Nullable Marker marker(Storage storage, Settings settings) throws IOException {
        try {
            Matcher line = Pattern.compile("(\\w+) (\\d{1,18})\\s*")
                    .matcher(new String(
                            storage.readAll(settings.dataDir().resolve(MARKER)), StandardCharsets.ISO_8859_1));
            return line.matches() ? new Marker(line.group(1), Long.parseLong(line.group(2))) : new Marker("", 0);
        } catch (NoSuchFileException unmarked) {
            return null;
        }
    }

    private String databaseName() {
        return sql.sql("SELECT name FROM store_identity")
                .query(String.class)
                .optional()
                .orElse("-");
    }

    Path path() {
        return settings.dataDir();
    }

    /** The time from which everything in the folder was written for this database; never, if the two have been parted since the start. */
    long ownSince() throws IOException {
        Marker marker = marker(storage, settings);
        return marker != null && marker.database.equals(databaseName()) ? marker.since : Long.MAX_VALUE;
    }
}
