package dev.residuum.job;

import dev.residuum.core.formula.Names;
import dev.residuum.format.Dataset;
import dev.residuum.format.FormatException;
import dev.residuum.format.result.GridFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The datasets and results that jobs read. An input is kept for as long as an unfinished job names it. */
@Component
class Inputs {
    /** One client's data as one problem sees them, with a note of what it has asked for. */
    final class Reader implements Dataset.Source {
        final Set<String> found = new TreeSet<>();
        final Set<String> absent = new HashSet<>();
        private final String owner;
        private final boolean accepted;

        private Reader(String owner, boolean accepted) {
            this.owner = owner;
            this.accepted = accepted;
        }

        private <T> Optional<T> noted(String id, Optional<T> input) {
            (input.isPresent() ? found : absent).add(id);
            return input;
        }

        @Override
        public Optional<Dataset> find(String id) {
            return noted(id, datasets.find(owner, id, accepted));
        }

        @Override
        public Optional<Dataset.Result> result(String id, @Nullable String field, int snapshot) {
            return noted(id, store.find(id).filter(job -> job.owner().equals(owner)))
                    .map(job -> read(job, field, snapshot));
        }
    }

    private final JdbcClient sql;
    private final Datasets datasets;
    private final JobStore store;
    private final Results results;

    Inputs(JdbcClient sql, Datasets datasets, JobStore store, Results results) {
        this.sql = sql;
        this.datasets = datasets;
        this.store = store;
        this.results = results;
    }

    /** SQL that is true if an unfinished job reads the input with some id. */
    static String isNeeded(String id) {
        return "EXISTS (SELECT 1 FROM job_inputs JOIN jobs reader ON reader.id = job_id WHERE input_id = " + id
                + " AND reader.finished_at IS NULL)";
    }

    /** A job that has been accepted still sees the datasets that were deleted since. */
    Reader reader(String owner, boolean accepted) {
        return new Reader(owner, accepted);
    }

    private Dataset.Result read(JobRecord job, @Nullable String field, int snapshot) {
        if (job.status() != Status.SUCCEEDED) {
            throw new FormatException("The job " + job.id() + " is "
                    + job.status().label() + ", and only one that has succeeded can be an input. "
                    + (job.status().hasEnded()
                            ? "To use what it left, download that and upload it."
                            : "Wait for it, with ?wait=60."));
        }
        List<Path> snapshots = results.snapshots(job);
        if (snapshot >= snapshots.size() || snapshot < -snapshots.size()) {
            throw new FormatException(
                    "There is no snapshot " + snapshot + ": the job has " + snapshots.size() + ", counted from 0.");
        }
        try (GridFile file = new GridFile(results.open(snapshots.get(Math.floorMod(snapshot, snapshots.size()))))) {
            if (field != null && !file.fields().contains(field)) {
                throw new FormatException(
                        "The job has no field '" + Names.shorten(field) + "'. " + Names.suggest(field, file.fields()));
            }
            if (file.length() > Runtime.getRuntime().maxMemory() / 64) {
                throw new FormatException(
                        "The result has " + file.length()
                                + " values, which is too many for this service's heap. Download it with ?stride=2, and upload that.");
            }
            return new Dataset.Result(
                    file.axes(),
                    IntStream.range(0, file.length())
                            .mapToDouble(
                                    file.field(field == null ? file.fields().get(0) : field))
                            .toArray());
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
    }

    /** Within the transaction that stores a job. Writing to an input's row makes a removal of it wait for that to end. */
    void record(String job, Set<String> inputs) {
        for (String input : inputs) {
            if (sql.sql("UPDATE datasets SET deleted = 0 WHERE id = ? AND deleted = 0")
                                    .param(input)
                                    .update()
                            == 0
                    && !lock(input)) {
                throw Refusal.notFound("dataset or job", input);
            }
            sql.sql("INSERT INTO job_inputs (job_id, input_id) VALUES (?, ?)")
                    .params(job, input)
                    .update();
        }
    }

    private boolean lock(String job) {
        return sql.sql("UPDATE jobs SET attempt = attempt WHERE id = ?")
                        .param(job)
                        .update()
                > 0;
    }

    /** Within the transaction that removes a job. */
    void requireUnneeded(String job) {
        lock(job);
        sql.sql(
                        "SELECT job_id FROM job_inputs JOIN jobs ON jobs.id = job_id WHERE input_id = ? AND finished_at IS NULL LIMIT 1")
                .param(job)
                .query(String.class)
                .optional()
                .ifPresent(reader -> {
                    throw new Refusal(
                            Refusal.Kind.NOT_READY,
                            "The job " + reader + " has not ended, and reads the result of " + job
                                    + ". Wait for it or cancel it, and then delete this one.");
                });
    }
}
