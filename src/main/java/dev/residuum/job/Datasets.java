package dev.residuum.job;

import dev.residuum.format.Dataset;
import dev.residuum.format.DatasetPreview;
import dev.residuum.format.Uploads;
import io.swagger.v3.oas.annotations.media.Schema;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Uploaded files. They are stored as they were read, so that their reading is settled at the upload. */
@Component
public class Datasets {
    /**
     * A stored dataset: a "matrix" from Matrix Market, or an "array". Its shape, extent and range are those of its first variable.
     *
     * @param labels what was taken as labels or as coordinates, in sentences
     */
    @Schema(name = "Dataset")
    public record Upload(
            String id,
            String kind,
            int[] shape,
            String format,
            Map<String, Uploads.DatasetVariable> variables,
            Map<String, Uploads.Span> extent,
            double @Nullable [] range,
            List<String> labels,
            List<String> warnings) {
        public Upload(String id, String kind, int[] shape) {
            this(id, kind, shape, "", Map.of(), Map.of(), null, List.of(), List.of());
        }
    }

    record Stored(String id, String owner, long usedAt, long bytes) {}

    /** A dataset that was used so lately is about to be named by a job. */
    static final long GRACE_MILLIS = 60_000;
    /** SQL for a dataset that was last used before a given time, and that no unfinished job may name. */
    static final String IDLE =
            "used_at < ? AND NOT EXISTS (SELECT 1 FROM jobs WHERE jobs.owner = datasets.owner AND finished_at IS NULL AND submitted_at - "
                    + GRACE_MILLIS + " < used_at) AND NOT " + Inputs.isNeeded("datasets.id");

    private final JdbcClient sql;
    private final Durability durability;
    private final DiskQuota quota;
    private final DiskReserve reserve;
    private final DatabaseClock clock;
    private final Path root;
    private final Storage storage;
    private final int mostBytes;

    Datasets(
            JdbcClient sql,
            Durability durability,
            DiskQuota quota,
            DiskReserve reserve,
            DatabaseClock clock,
            Storage storage,
            Settings settings) {
        this.storage = storage;
        this.durability = durability;
        this.sql = sql;
        this.quota = quota;
        this.reserve = reserve;
        this.clock = clock;
        root = OwnFiles.datasetRoot(settings);
        mostBytes = settings.bodyBytes();
    }

    /** Reads the file whole, so that a fault is reported now, and stores it. */
    public Upload add(String owner, byte[] body, @Nullable Character decimalMark) throws IOException {
        return add(owner, body, new Uploads.Hints(decimalMark, null, mostBytes, false));
    }

    public Upload add(String owner, byte[] body, Uploads.Hints hints) throws IOException {
        Uploads.Read read = Uploads.read(body, hints);
        String id = store(owner, read.stored());
        durability.flush();
        Uploads.DatasetVariable first = read.variables().values().iterator().next();
        return new Upload(
                id,
                new Dataset(read.stored()).isMatrixMarket() ? "matrix" : "array",
                read.format().equals("csv") ? new Dataset(read.stored()).shapeAsItStands(first.shape()) : first.shape(),
                read.format(),
                read.variables(),
                first.extent(),
                first.range(),
                read.labels(),
                read.warnings());
    }

    /** One at a time, or two could be admitted to the same room. */
    private synchronized String store(String owner, byte[] content) throws IOException {
        quota.admit(owner, "The dataset", content.length);
        String id = Ids.next();
        storage.write(
                root.resolve(id), channel -> Channels.newOutputStream(channel).write(content));
        try {
            sql.sql("INSERT INTO datasets (id, owner, used_at, stored_bytes) VALUES (?, ?, ?, ?)")
                    .params(id, owner, clock.millis(), content.length)
                    .update();
        } catch (DataAccessException fault) {
            storage.remove(root.resolve(id));
            throw fault;
        }
        return id;
    }

    /** Each use starts a dataset's retention afresh. */
    Optional<Dataset> find(String owner, String id, boolean evenIfDeleted) {
        if (sql.sql("UPDATE datasets SET used_at = ? WHERE id = ? AND owner = ? AND deleted <= ?")
                        .params(clock.millis(), Ids.checked(id), owner, evenIfDeleted ? 1 : 0)
                        .update()
                == 0) {
            return Optional.empty();
        }
        try {
            return Optional.of(new Dataset(storage.readAll(root.resolve(id))));
        } catch (NoSuchFileException removed) {
            return Optional.empty();
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
    }

    /** One at a time, since the whole file is read. */
    public synchronized DatasetPreview preview(String owner, String id) {
        return DatasetPreview.of(find(owner, id, false).orElseThrow(() -> Refusal.notFound("dataset", id)));
    }

    /** A dataset that an unfinished job reads is gone for the client at once, and from the disk when that job has ended. */
    public void delete(String owner, String id) {
        if (reserve.forRemoval(
                        () -> sql.sql("UPDATE datasets SET deleted = 1 WHERE id = ? AND owner = ? AND deleted = 0")
                                .params(Ids.checked(id), owner)
                                .update(),
                        () -> {})
                == 0) {
            throw Refusal.notFound("dataset", id);
        }
        durability.flush();
        removeDeleted();
    }

    void removeDeleted() {
        for (String id : sql.sql("SELECT id FROM datasets WHERE deleted = 1 AND NOT " + Inputs.isNeeded("datasets.id"))
                .query((row, n) -> row.getString(1))
                .list()) {
            remove(
                    id,
                    () -> sql.sql("DELETE FROM datasets WHERE id = ?").param(id).update());
        }
    }

    private boolean remove(String id, Supplier<Integer> deletion) {
        Runnable removeFile = () -> storage.remove(root.resolve(id));
        boolean removed = reserve.forRemoval(deletion, removeFile) > 0;
        if (removed) {
            durability.flush();
            removeFile.run();
        }
        return removed;
    }

    boolean exists(String id) {
        return sql.sql("SELECT COUNT(*) FROM datasets WHERE id = ?")
                        .param(Ids.checked(id))
                        .query(Long.class)
                        .single()
                > 0;
    }

    /** The datasets that were last used before a time, and that no unfinished job may name; the oldest first. */
    List<Stored> idleSince(long millis) {
        return sql.sql("SELECT id, owner, used_at, stored_bytes FROM datasets WHERE " + IDLE + " ORDER BY used_at")
                .param(millis)
                .query((row, n) -> new Stored(row.getString(1), row.getString(2), row.getLong(3), row.getLong(4)))
                .list();
    }

    boolean removeIfUnusedSince(Stored dataset) {
        return remove(
                dataset.id,
                () -> sql.sql("DELETE FROM datasets WHERE id = ? AND used_at = ?")
                        .params(dataset.id, dataset.usedAt)
                        .update());
    }
}
