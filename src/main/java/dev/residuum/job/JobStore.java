package dev.residuum.job;

import dev.residuum.core.formula.Names;
import dev.residuum.core.plan.Summary;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/** The jobs table. Every write by a worker names its attempt, so one that has been replaced changes nothing. */
@Component
class JobStore {
    private static final String COLUMNS =
            "id, owner, name, status, equation, method, lane, memory_bytes, submitted_at, started_at, finished_at, attempt, crashes, fraction, study_id, summary";
    private static final String SELECT = "SELECT " + COLUMNS + " FROM jobs ";
    private static final String UNFINISHED = "status IN ('queued', 'running')";
    private static final String CURRENT = " WHERE id = ? AND attempt = ? AND status = 'running'";

    /** A running job whose node has not renewed its claim for so long is taken over. */
    static final Duration LEASE = Duration.ofSeconds(8);

    private static final long WATCHED_MILLIS = 3000;

    private final JdbcClient sql;
    private final JsonMapper json;
    private final DatabaseClock clock;

    JobStore(JdbcClient sql, JsonMapper json, DatabaseClock clock) {
        this.clock = clock;
        this.sql = sql;
        this.json = json;
    }

    /** False if the owner has a job with this key already. */
    boolean insert(JobRecord job, String problem, @Nullable String key) {
        int rows = sql.sql(
                        "INSERT INTO jobs (id, owner, name, status, equation, method, lane, memory_bytes, submitted_at, stored_bytes, idempotency_key, study_id)"
                                + " VALUES (?, ?, ?, 'queued', ?, ?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING")
                .params(Arrays.asList(
                        job.id(),
                        job.owner(),
                        job.name(),
                        job.equation(),
                        job.method(),
                        job.lane(),
                        job.memoryBytes(),
                        job.submittedAt().toEpochMilli(),
                        problem.length() + 2000L,
                        key,
                        job.studyId()))
                .update();
        return rows == 1
                && sql.sql("INSERT INTO problems (job_id, content) VALUES (?, ?)")
                                .params(job.id(), problem)
                                .update()
                        == 1;
    }

    Optional<JobRecord> find(String id) {
        return one(SELECT + "WHERE id = ?", Ids.checked(id));
    }

    Optional<JobRecord> findByKey(String owner, String key) {
        return one(SELECT + "WHERE owner = ? AND idempotency_key = ?", owner, key);
    }

    List<JobRecord> list(String owner, @Nullable Status status, String before, int limit) {
        return all(
                SELECT + "WHERE owner = ? AND id < ? AND status LIKE ? ORDER BY id DESC LIMIT ?",
                owner,
                before,
                status == null ? "%" : status.label(),
                limit);
    }

    List<JobRecord> ofStudy(String studyId) {
        return all(SELECT + "WHERE study_id = ? ORDER BY id", studyId);
    }

    /** Each client's oldest queued job in a lane. The clients are found by skipping through the index, so a long queue costs nothing. */
    List<JobRecord> heads(Lane lane) {
        String queued = "FROM jobs WHERE status = 'queued' AND lane = '" + Names.of(lane) + "'";
        return all("WITH RECURSIVE clients (client) AS (SELECT MIN(owner) " + queued
                + " UNION ALL SELECT (SELECT MIN(owner) " + queued
                + " AND owner > client) FROM clients WHERE client IS NOT NULL) "
                + SELECT + "WHERE id IN (SELECT (SELECT id " + queued
                + " AND owner = client ORDER BY submitted_at, id LIMIT 1) FROM clients)");
    }

    /** The owner of each job that runs in a lane, on any node. */
    List<String> runningOwners(Lane lane) {
        return sql.sql("SELECT owner FROM jobs WHERE status = 'running' AND lane = ?")
                .param(Names.of(lane))
                .query((row, n) -> row.getString(1))
                .list();
    }

    /** Running jobs whose claim has lapsed. */
    List<JobRecord> abandoned() {
        return all(SELECT + "WHERE " + lapsed() + " ORDER BY submitted_at, id");
    }

    private String lapsed() {
        return "status = 'running' AND heartbeat_at < " + clock.now() + " - " + LEASE.toMillis();
    }

    /** A client's ended jobs that no unfinished one reads, those that ended first coming first. */
    List<JobRecord> ended(String owner, int limit) {
        return all(
                SELECT + "WHERE owner = ? AND finished_at IS NOT NULL AND NOT " + Inputs.isNeeded("jobs.id")
                        + " ORDER BY finished_at LIMIT ?",
                owner,
                limit);
    }

    /** Ended jobs, those that ended first coming first. */
    List<JobRecord> endedBefore(long millis, int limit) {
        return all(
                SELECT + "WHERE finished_at < ? AND NOT " + Inputs.isNeeded("jobs.id")
                        + " ORDER BY finished_at LIMIT ?",
                millis,
                limit);
    }

    boolean isNeeded(String id) {
        return sql.sql("SELECT 1 WHERE " + Inputs.isNeeded("?"))
                .param(id)
                .query(Integer.class)
                .optional()
                .isPresent();
    }

    Optional<String> problem(String id) {
        return sql.sql("SELECT content FROM problems WHERE job_id = ?")
                .param(id)
                .query(String.class)
                .optional();
    }

    byte[] history(String id) {
        return sql.sql("SELECT history FROM jobs WHERE id = ? AND history IS NOT NULL")
                .param(id)
                .query((row, n) -> row.getBytes(1))
                .optional()
                .orElse(new byte[0]);
    }

    long count(Status status) {
        return sql.sql("SELECT COUNT(*) FROM jobs WHERE status = ?")
                .param(status.label())
                .query(Long.class)
                .single();
    }

    /** How many jobs a client has queued. */
    long queued(String owner) {
        return sql.sql("SELECT COUNT(*) FROM jobs WHERE status = 'queued' AND lane IN ('quick', 'long') AND owner = ?")
                .param(owner)
                .query(Long.class)
                .single();
    }

    /**
     * Claims a job and begins a new attempt, unless another node was quicker. One that is still marked as running has lost its
     * node. That is a crash of its own if it had got no further, and was alone there or has had none before.
     */
    Optional<JobRecord> start(JobRecord job, boolean alone) {
        return one(
                "UPDATE jobs SET crashes = crashes + CASE WHEN status = 'running' AND advanced = 0 AND (alone = 1 OR crashes = 0) THEN 1 ELSE 0 END,"
                        + " deaths = deaths + CASE WHEN status = 'running' THEN 1 ELSE 0 END, advanced = 0, alone = ?, status = 'running', attempt = attempt + 1,"
                        + " started_at = " + clock.now() + ", heartbeat_at = " + clock.now()
                        + ", fraction = 0, history = NULL WHERE id = ? AND (status = 'queued' OR " + lapsed()
                        + ") RETURNING " + COLUMNS,
                alone ? 1 : 0,
                job.id());
    }

    /** How often a job's node has died since the job last got further. */
    int deaths(JobRecord job) {
        return sql.sql("SELECT deaths FROM jobs WHERE id = ?")
                .param(job.id())
                .query(Integer.class)
                .optional()
                .orElse(0);
    }

    void advanced(JobRecord job) {
        sql.sql("UPDATE jobs SET advanced = 1, deaths = 0" + CURRENT)
                .params(job.id(), job.attempt())
                .update();
    }

    void accompanied(JobRecord job) {
        sql.sql("UPDATE jobs SET alone = 0" + CURRENT)
                .params(job.id(), job.attempt())
                .update();
    }

    /** The last preview of a job that runs on another node, which is asked to go on storing them. */
    Optional<String> watch(JobRecord job) {
        return sql.sql("UPDATE jobs SET watched_at = " + clock.now() + CURRENT + " RETURNING COALESCE(preview, '')")
                .params(job.id(), job.attempt())
                .query(String.class)
                .optional()
                .filter(picture -> !picture.isEmpty());
    }

    void showPreview(JobRecord job, String picture) {
        sql.sql("UPDATE jobs SET preview = ?" + CURRENT)
                .params(picture, job.id(), job.attempt())
                .update();
    }

    /** Renews the claim too, and says whether the job is watched from another node. Empty if the attempt has been cancelled, deleted or replaced. */
    Optional<Boolean> progress(JobRecord job, double fraction, byte[] history, boolean alone) {
        return sql.sql(
                        "UPDATE jobs SET fraction = ?, history = ?, alone = CASE WHEN deaths > 0 THEN ? ELSE 0 END, heartbeat_at = "
                                + clock.now() + CURRENT + " RETURNING heartbeat_at - watched_at")
                .params(fraction, history, alone ? 1 : 0, job.id(), job.attempt())
                .query(Long.class)
                .optional()
                .map(since -> since < WATCHED_MILLIS);
    }

    void handBack(JobRecord job) {
        sql.sql("UPDATE jobs SET status = 'queued', started_at = NULL, fraction = 0, history = NULL" + CURRENT)
                .params(job.id(), job.attempt())
                .update();
    }

    Optional<JobRecord> finish(
            JobRecord job, Status status, Summary summary, double fraction, byte[] history, long bytes) {
        return one(
                "UPDATE jobs SET preview = NULL, status = ?, method = ?, summary = ?, finished_at = " + clock.now()
                        + ", fraction = ?, history = ?, stored_bytes = stored_bytes + ?" + CURRENT + " RETURNING "
                        + COLUMNS,
                status.label(),
                summary.method(),
                json.writeValueAsString(summary),
                fraction,
                history,
                bytes + history.length,
                job.id(),
                job.attempt());
    }

    /** Adds what an attempt did before it was cancelled; false if the job is gone or has another attempt. */
    boolean keepCancelled(JobRecord job, byte[] history, long bytes) {
        return sql.sql(
                                "UPDATE jobs SET history = ?, stored_bytes = stored_bytes + ? WHERE id = ? AND attempt = ? AND status NOT IN ('queued', 'running')")
                        .params(history, bytes + history.length, job.id(), job.attempt())
                        .update()
                == 1;
    }

    Optional<JobRecord> cancel(String id, Summary summary) {
        return one(
                "UPDATE jobs SET preview = NULL, status = 'cancelled', summary = ?, finished_at = " + clock.now()
                        + " WHERE id = ? AND " + UNFINISHED + " RETURNING " + COLUMNS,
                json.writeValueAsString(summary),
                id);
    }

    /** Removes a job, and returns the bytes that were counted for it. */
    long delete(String id) {
        return sql.sql("DELETE FROM jobs WHERE id = ? RETURNING stored_bytes")
                .param(id)
                .query(Long.class)
                .optional()
                .orElse(0L);
    }

    private Optional<JobRecord> one(String query, Object... values) {
        return all(query, values).stream().findFirst();
    }

    private List<JobRecord> all(String query, Object... values) {
        return sql.sql(query).params(values).query((row, n) -> read(row)).list();
    }

    private JobRecord read(ResultSet row) throws SQLException {
        String summary = row.getString("summary");
        return new JobRecord(
                row.getString("id"),
                row.getString("owner"),
                row.getString("name"),
                Status.valueOf(row.getString("status").toUpperCase(Locale.ROOT)),
                row.getString("equation"),
                row.getString("method"),
                row.getString("lane"),
                row.getLong("memory_bytes"),
                Instant.ofEpochMilli(row.getLong("submitted_at")),
                instant(row.getLong("started_at")),
                instant(row.getLong("finished_at")),
                row.getInt("attempt"),
                row.getInt("crashes"),
                row.getDouble("fraction"),
                row.getString("study_id"),
                summary == null ? null : json.readValue(summary, Summary.class));
    }

    private static @Nullable Instant instant(long millis) {
        return millis == 0 ? null : Instant.ofEpochMilli(millis);
    }
}
