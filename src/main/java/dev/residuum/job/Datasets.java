package dev.residuum.job;

import dev.residuum.core.linear.SparseMatrix;
import dev.residuum.format.Dataset;
import dev.residuum.format.NumberArray;
import dev.residuum.format.result.NpyWriter;
import io.swagger.v3.oas.annotations.media.Schema;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Uploaded files. A CSV is stored as .npy, so that its reading is settled at the upload. */
@Component
public class Datasets {
    /** A stored dataset: a "matrix" from Matrix Market, or an "array". */
    @Schema(name = "Dataset")
    public record Upload(String id, String kind, int[] shape) {}

    private final JdbcClient sql;
    private final Durability durability;
    private final Path root;

    Datasets(JdbcClient sql, Durability durability, Settings settings) {
        this.durability = durability;
        this.sql = sql;
        root = settings.dataDir().resolve("datasets");
    }

    Path root() {
        return root;
    }

    /** Reads the file whole, so that a fault is reported now, and stores it. */
    public Upload add(String owner, byte[] body, @Nullable Character decimalMark) throws IOException {
        Dataset dataset = new Dataset(body);
        SparseMatrix matrix = dataset.isMatrixMarket() ? dataset.matrix() : null;
        NumberArray array = matrix != null
                ? new NumberArray(new int[] {matrix.size(), matrix.columns()}, new double[0])
                : dataset.array(decimalMark);
        byte[] stored = matrix != null || dataset.isNpy() ? body : NpyWriter.bytes(array.shape(), array.values());
        String id = Ids.next();
        long bytes = AtomicFiles.write(
                root.resolve(id), channel -> Channels.newOutputStream(channel).write(stored));
        sql.sql("INSERT INTO datasets (id, owner, used_at, stored_bytes) VALUES (?, ?, ?, ?)")
                .params(id, owner, System.currentTimeMillis(), bytes)
                .update();
        durability.flush();
        return new Upload(id, matrix != null ? "matrix" : "array", array.shape());
    }

    /** One client's datasets. Each use starts a dataset's retention afresh. */
    Dataset.Source of(String owner) {
        return id -> {
            if (sql.sql("UPDATE datasets SET used_at = ? WHERE id = ? AND owner = ?")
                            .params(System.currentTimeMillis(), Ids.checked(id), owner)
                            .update()
                    == 0) {
                return Optional.empty();
            }
            try {
                return Optional.of(new Dataset(Files.readAllBytes(root.resolve(id))));
            } catch (IOException fault) {
                throw new UncheckedIOException(fault);
            }
        };
    }

    public void delete(String owner, String id) {
        if (sql.sql("DELETE FROM datasets WHERE id = ? AND owner = ?")
                        .params(Ids.checked(id), owner)
                        .update()
                == 0) {
            throw Refusal.notFound("dataset", id);
        }
        AtomicFiles.remove(root.resolve(id));
    }

    boolean exists(String id) {
        return sql.sql("SELECT COUNT(*) FROM datasets WHERE id = ?")
                        .param(Ids.checked(id))
                        .query(Long.class)
                        .single()
                > 0;
    }

    /** Removes the datasets last used before a time, but none that an unfinished job may name. */
    void expire(long millis) {
        sql.sql(
                        "DELETE FROM datasets WHERE used_at < ? AND NOT EXISTS (SELECT 1 FROM jobs WHERE status IN ('queued', 'running')"
                                + " AND jobs.owner = datasets.owner AND submitted_at - 60000 < used_at) RETURNING id")
                .param(millis)
                .query(String.class)
                .list()
                .forEach(id -> AtomicFiles.remove(root.resolve(id)));
    }
}
