package dev.residuum.job;

import dev.residuum.core.formula.Names;
import dev.residuum.core.problem.Fault;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.format.Json;
import dev.residuum.format.JsonDocument;
import dev.residuum.format.StudyReader;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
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
    private final Settings settings;

    Studies(JdbcClient sql, JsonMapper json, Jobs jobs, Plans plans, Results results, Settings settings) {
        this.sql = sql;
        this.json = json;
        this.jobs = jobs;
        this.plans = plans;
        this.results = results;
        this.settings = settings;
    }

    /** Checks every job, then queues them all; returns the study's id. */
    public String submit(String owner, JsonDocument document) {
        String id = Ids.next();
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
        jobs.enqueue(
                submissions,
                null,
                () -> sql.sql("INSERT INTO studies (id, owner, kind, submitted_at) VALUES (?, ?, ?, ?)")
                        .params(id, owner, Names.of(request.kind()), System.currentTimeMillis())
                        .update());
        return id;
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
                : Convergence.of(last);
    }

    public State cancel(String owner, String id) throws IOException {
        row(owner, id);
        List<JobRecord> unfinished = new ArrayList<>(jobs.ofStudy(id).stream()
                .filter(job -> !job.status().hasEnded())
                .toList());
        if (!unfinished.isEmpty()) {
            sql.sql("UPDATE studies SET cancelled = 1 WHERE id = ?").param(id).update();
        }
        // The last first, or each freed thread would start the next.
        Collections.reverse(unfinished);
        unfinished.forEach(jobs::cancel);
        return await(owner, id, 0);
    }

    public void delete(String owner, String id) throws IOException {
        cancel(owner, id).jobs().forEach(jobs::delete);
        removeEmpty();
    }

    /** A study lasts as long as any of its jobs. */
    void removeEmpty() {
        sql.sql("DELETE FROM studies WHERE NOT EXISTS (SELECT 1 FROM jobs WHERE study_id = studies.id)")
                .update();
    }
}
