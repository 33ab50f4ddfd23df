package dev.residuum.job;

import dev.residuum.core.formula.Names;
import dev.residuum.core.problem.Fault;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.format.Json;
import dev.residuum.format.JsonDocument;
import dev.residuum.format.StudyReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import org.springframework.util.DigestUtils;
import tools.jackson.databind.json.JsonMapper;

/** Many jobs from one problem, stored and cancelled as one. */
@Component
public class Studies {
    /** A study as it is now. */
    public record State(
            String id,
            String kind,
            Status status,
            Instant submittedAt,
            List<JobRecord> jobs,
            @Nullable Convergence refinement) {}

    private record Keyed(String id, String digest) {}

    private record Row(
            String kind,
            long submittedAt,
            boolean cancelled,
            @Nullable String refinement) {}

    private final JdbcClient sql;
    private final JsonMapper json;
    private final Jobs jobs;
    private final Plans plans;
    private final Results results;
    private final Durability durability;
    private final DiskReserve reserve;
    private final DatabaseClock clock;
    private final Settings settings;

    Studies(
            JdbcClient sql,
            JsonMapper json,
            Jobs jobs,
            Plans plans,
            Results results,
            Durability durability,
            DiskReserve reserve,
            DatabaseClock clock,
            Settings settings) {
        this.durability = durability;
        this.reserve = reserve;
        this.clock = clock;
        this.sql = sql;
        this.json = json;
        this.jobs = jobs;
        this.plans = plans;
        this.results = results;
        this.settings = settings;
    }

    /** Checks every job and queues them all, or finds the study that an earlier request with the same key made. */
    public State submit(String owner, JsonDocument document, @Nullable String key) throws IOException {
        String digest = key == null
                ? null
                : DigestUtils.md5DigestAsHex(document.root().toText().getBytes(StandardCharsets.UTF_8));
        Optional<Keyed> earlier = findByKey(owner, key);
        if (earlier.isEmpty()) {
            String id = Ids.next();
            StudyReader.Request request = read(owner, document);
            List<Jobs.Submission> submissions = prepare(owner, request, id);
            String kind = Names.of(request.kind());
            long now = clock.millis();
            BooleanSupplier insert = () -> sql.sql(
                                    "INSERT INTO studies (id, owner, kind, submitted_at, idempotency_key, request_digest) VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING")
                            .params(Arrays.asList(id, owner, kind, now, key, digest))
                            .update()
                    == 1;
            if (jobs.enqueue(owner, submissions, null, insert)) {
                return new State(
                        id,
                        kind,
                        Status.QUEUED,
                        Instant.ofEpochMilli(now),
                        submissions.stream().map(Jobs.Submission::job).toList(),
                        null);
            }
            earlier = findByKey(owner, key);
        }
        Keyed study = earlier.orElseThrow(
                () -> new Refusal(Refusal.Kind.BUSY, "The study with this key has just been deleted. Try again."));
        if (!study.digest.equals(digest)) {
            throw new InvalidProblemException(
                    "",
                    "This Idempotency-Key was used for a different study, " + study.id
                            + ". Give each study a key of its own.");
        }
        durability.flush();
        return await(owner, study.id, 0);
    }

    private Optional<Keyed> findByKey(String owner, @Nullable String key) {
        return key == null
                ? Optional.empty()
                : sql.sql("SELECT id, request_digest FROM studies WHERE owner = ? AND idempotency_key = ?")
                        .params(owner, key)
                        .query((row, n) -> new Keyed(row.getString(1), row.getString(2)))
                        .optional();
    }

    private StudyReader.Request read(String owner, JsonDocument document) {
        StudyReader.Request request =
                StudyReader.read(document, settings.limits().studyJobs(), problem -> {
                    try {
                        return plans.plan(owner, document(problem)).problem();
                    } catch (InvalidProblemException invalid) {
                        throw new InvalidProblemException(invalid.faults().stream()
                                .map(fault -> new Fault("/problem" + fault.pointer(), fault.message()))
                                .toList());
                    }
                });
        if ((long) document.text().length() * request.variants().size() > 4L * settings.bodyBytes()) {
            throw new InvalidProblemException(
                    "/problem",
                    "The study's problems together pass the limit of " + 4L * settings.bodyBytes()
                            + " bytes. Upload large values as a dataset.");
        }
        return request;
    }

    private List<Jobs.Submission> prepare(String owner, StudyReader.Request request, String id) {
        Set<Fault> faults = new LinkedHashSet<>();
        List<Jobs.Submission> submissions = new ArrayList<>();
        for (StudyReader.Variant variant : request.variants()) {
            try {
                submissions.add(jobs.prepare(owner, document(variant.problem()), id));
            } catch (InvalidProblemException invalid) {
                invalid.faults().stream().map(variant::locate).forEach(faults::add);
            }
        }
        if (!faults.isEmpty()) {
            throw new InvalidProblemException(List.copyOf(faults));
        }
        return submissions;
    }

    private static JsonDocument document(Json problem) {
        return new JsonDocument(problem, problem.toText(), List.of());
    }

    private Row row(String owner, String id) {
        return sql.sql("SELECT kind, submitted_at, cancelled, refinement FROM studies WHERE id = ? AND owner = ?")
                .params(Ids.checked(id), owner)
                .query((row, n) -> new Row(row.getString(1), row.getLong(2), row.getInt(3) != 0, row.getString(4)))
                .optional()
                .orElseThrow(() -> Refusal.notFound("study", id));
    }

    /** The study once it has ended, or as it is at the deadline (in milliseconds since 1970). */
    public State await(String owner, String id, long deadline) throws IOException {
        row(owner, id);
        jobs.ofStudy(id).stream()
                .filter(job -> !job.status().hasEnded())
                .forEach(job -> jobs.await(owner, job.id(), deadline));
        List<JobRecord> members = jobs.ofStudy(id);
        Row row = row(owner, id);
        Status status = members.stream().allMatch(job -> job.status().hasEnded())
                ? (row.cancelled ? Status.CANCELLED : Status.SUCCEEDED)
                : members.stream().allMatch(job -> job.status() == Status.QUEUED) ? Status.QUEUED : Status.RUNNING;
        Convergence refinement = row.refinement != null ? json.readValue(row.refinement, Convergence.class) : null;
        if (refinement == null && status == Status.SUCCEEDED && row.kind.equals(Names.of(StudyReader.Kind.REFINE))) {
            refinement = compare(members);
            sql.sql("UPDATE studies SET refinement = ? WHERE id = ?")
                    .params(json.writeValueAsString(refinement), id)
                    .update();
        }
        return new State(id, row.kind, status, Instant.ofEpochMilli(row.submittedAt), members, refinement);
    }

    private Convergence compare(List<JobRecord> levels) throws IOException {
        List<Path> last = levels.stream()
                .filter(job -> job.status() == Status.SUCCEEDED)
                .map(results::snapshots)
                .filter(files -> !files.isEmpty())
                .map(files -> files.get(files.size() - 1))
                .toList();
        return last.size() < Math.max(2, levels.size())
                ? Convergence.unknown("Not every level has a result, so they cannot be compared. See the jobs.")
                : Convergence.of(last, results);
    }

    public State cancel(String owner, String id) throws IOException {
        stop(owner, id);
        return await(owner, id, 0);
    }

    private void stop(String owner, String id) {
        row(owner, id);
        List<JobRecord> unfinished = new ArrayList<>(jobs.ofStudy(id).stream()
                .filter(job -> !job.status().hasEnded())
                .toList());
        if (!unfinished.isEmpty()) {
            reserve.forRemoval(
                    () -> sql.sql("UPDATE studies SET cancelled = 1 WHERE id = ?")
                            .param(id)
                            .update(),
                    () -> {});
        }
        // The last first, or each freed thread would start the next.
        Collections.reverse(unfinished);
        unfinished.forEach(jobs::cancel);
    }

    public void delete(String owner, String id) {
        stop(owner, id);
        jobs.ofStudy(id).forEach(jobs::delete);
        removeEmpty();
    }

    /** A study lasts as long as any of its jobs. */
    void removeEmpty() {
        reserve.forRemoval(
                () -> sql.sql("DELETE FROM studies WHERE NOT EXISTS (SELECT 1 FROM jobs WHERE study_id = studies.id)")
                        .update(),
                () -> {});
    }
}
