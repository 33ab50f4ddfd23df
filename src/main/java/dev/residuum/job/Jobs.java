package dev.residuum.job;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.formula.Names;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.plan.Plan;
import dev.residuum.core.plan.Summary;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.format.JsonDocument;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** What a client can do with jobs. A job of another owner does not exist for it. */
@Component
public class Jobs {
    /** A checked problem, ready to be queued. */
    record Submission(
            JobRecord job,
            String problem,
            long resultBytes,
            @Nullable Plan plan,
            Set<String> inputs) {}

    private final JobStore store;
    private final JobQueue queue;
    private final Worker worker;
    private final Plans plans;
    private final Results results;
    private final Inputs inputs;
    private final Changes changes;
    private final SolverMetrics metrics;
    private final TransactionTemplate transaction;
    private final Durability durability;
    private final DiskQuota quota;
    private final DiskReserve reserve;
    private final DatabaseClock clock;
    private final Settings settings;

    Jobs(
            JobStore store,
            JobQueue queue,
            Worker worker,
            Plans plans,
            Results results,
            Inputs inputs,
            Changes changes,
            SolverMetrics metrics,
            TransactionTemplate transaction,
            Durability durability,
            DiskQuota quota,
            DiskReserve reserve,
            DatabaseClock clock,
            Settings settings) {
        this.quota = quota;
        this.reserve = reserve;
        this.clock = clock;
        this.durability = durability;
        this.store = store;
        this.queue = queue;
        this.worker = worker;
        this.plans = plans;
        this.results = results;
        this.inputs = inputs;
        this.changes = changes;
        this.metrics = metrics;
        this.transaction = transaction;
        this.settings = settings;
    }

    /** Queues a problem, or returns the job that an earlier request with the same key made. */
    public JobRecord submit(String owner, JsonDocument problem, @Nullable String key) {
        JobRecord earlier = key == null ? null : store.findByKey(owner, key).orElse(null);
        if (earlier == null) {
            Submission submission = prepare(owner, problem, null);
            if (enqueue(owner, List.of(submission), key, () -> true)) {
                return submission.job;
            }
            earlier = store.findByKey(owner, requireNonNull(key))
                    .orElseThrow(() ->
                            new Refusal(Refusal.Kind.BUSY, "The job with this key has just been deleted. Try again."));
        }
        if (!problem(earlier).equals(problem.text())
                && !plans.parse(problem(earlier))
                        .root()
                        .toText()
                        .equals(problem.root().toText())) {
            throw new InvalidProblemException(
                    "",
                    "This Idempotency-Key was used for a different problem, job " + earlier.id()
                            + ". Give each problem a key of its own.");
        }
        durability.flush();
        return earlier;
    }

    Submission prepare(String owner, JsonDocument problem, @Nullable String studyId) {
        Plans.Checked checked = plans.check(owner, problem);
        Plan plan = checked.plan();
        return new Submission(
                new JobRecord(
                        Ids.next(),
                        owner,
                        plan.problem().name(),
                        Status.QUEUED,
                        Names.of(plan.problem().equation().type()),
                        plan.method(),
                        Names.of(Lane.of(plan, settings)),
                        plan.memoryBytes(),
                        Instant.ofEpochMilli(clock.millis()),
                        null,
                        null,
                        0,
                        0,
                        0,
                        studyId,
                        null),
                problem.text(),
                checked.resultBytes(),
                checked.light() ? plan : null,
                checked.inputs());
    }

    /**
     * Stores and queues jobs, with whatever else must be stored with them, all or nothing. False if the key is taken, or if
     * {@code alongside} says so of its own.
     */
    boolean enqueue(String owner, List<Submission> submissions, @Nullable String key, BooleanSupplier alongside) {
        quota.admit(
                owner,
                submissions.size() == 1 ? "The job" : "The study",
                submissions.stream()
                        .mapToLong(submission -> submission.resultBytes + submission.problem.length())
                        .sum());
        boolean stored = Boolean.TRUE.equals(transaction.execute(status -> {
            queue.admit(owner, submissions.size());
            if (!alongside.getAsBoolean()) {
                return false;
            }
            for (Submission submission : submissions) {
                if (!store.insert(submission.job, submission.problem, key)) {
                    return false;
                }
                inputs.record(submission.job.id(), submission.inputs);
                if (submission.plan != null) {
                    worker.expect(submission.job, submission.plan);
                }
            }
            return true;
        }));
        submissions.forEach(submission -> queue.wake(submission.job));
        durability.flush();
        return stored;
    }

    public JobRecord get(String owner, String id) {
        return store.find(id)
                .filter(job -> job.owner().equals(owner))
                .map(this::live)
                .orElseThrow(() -> Refusal.notFound("job", id));
    }

    private JobRecord live(JobRecord job) {
        Attempt attempt = worker.attempt(job);
        return attempt == null || job.status().hasEnded() ? job : job.withFraction(attempt.fraction());
    }

    /** The job once it has ended, or as it is at the deadline (in milliseconds since 1970). */
    public JobRecord await(String owner, String id, long deadline) {
        try (Changes.Watch watch = deadline > System.currentTimeMillis() ? changes.watch(id) : null) {
            JobRecord job = get(owner, id);
            while (watch != null
                    && watch.isOpen()
                    && !job.status().hasEnded()
                    && System.currentTimeMillis() < deadline) {
                watch.await(deadline - System.currentTimeMillis());
                job = get(owner, id);
            }
            return job;
        }
    }

    /** Newest first, from the job after the cursor on. */
    public List<JobRecord> list(String owner, @Nullable Status status, @Nullable String cursor, int limit) {
        if (cursor != null && !Ids.checked(cursor).equals(cursor)) {
            throw new InvalidProblemException("/cursor", "This is no cursor. Pass the 'next' of the page before.");
        }
        return store.list(owner, status, cursor == null ? "z" : cursor, limit).stream()
                .map(this::live)
                .toList();
    }

    List<JobRecord> ofStudy(String studyId) {
        return store.ofStudy(studyId).stream().map(this::live).toList();
    }

    public String problem(JobRecord job) {
        return store.problem(job.id()).orElseThrow(() -> Refusal.notFound("job", job.id()));
    }

    /** Whether {@link #history} comes from memory, and so is cheap to ask for often. */
    public boolean runsHere(JobRecord job) {
        return worker.attempt(job) != null;
    }

    /** The entries of the job's history after a place in its sequence. */
    public List<History.Entry> history(JobRecord job, long after) {
        Attempt attempt = worker.attempt(job);
        return attempt != null
                ? attempt.history.after(after)
                : job.status() == Status.QUEUED ? List.of() : History.read(store.history(job.id()), after);
    }

    /** A small picture of a run in time as it goes, as JSON. The first request sets it going. */
    public String preview(JobRecord job) {
        Attempt attempt = job.status().hasEnded() ? null : worker.attempt(job);
        return (attempt != null ? Optional.ofNullable(attempt.preview.watch()) : store.watch(job))
                .orElseThrow(
                        () -> new Refusal(
                                Refusal.Kind.NOT_READY,
                                job.status().hasEnded()
                                        ? "The job has ended, so it has no preview. Fetch its result."
                                        : "There is no preview yet. A run in time makes them while they are asked for; ask again shortly."));
    }

    /** Stops a job; one that has ended stays as it is. */
    public JobRecord cancel(JobRecord job) {
        Summary summary = Summary.without(Reason.CANCELLED, "The job was cancelled.", job.method());
        reserve.forRemoval(() -> store.cancel(job.id(), summary), () -> {}).ifPresent(cancelled -> {
            metrics.ended(cancelled);
            Optional.ofNullable(worker.attempt(cancelled)).ifPresent(Attempt::stop);
            changes.announce(job.id());
            queue.wake(cancelled);
            durability.flush();
        });
        return get(job.owner(), job.id());
    }

    /** Removes a job and its results, and returns the bytes that this frees. */
    public long delete(JobRecord job) {
        JobRecord ended = job.status().hasEnded() ? job : cancel(job);
        Runnable removeFiles = () -> results.remove(ended, 1, ended.attempt());
        long bytes = reserve.forRemoval(
                () -> requireNonNull(transaction.execute(status -> {
                    inputs.requireUnneeded(job.id());
                    return store.delete(job.id());
                })),
                () -> {
                    if (!store.isNeeded(job.id())) {
                        removeFiles.run();
                    }
                });
        durability.flush();
        removeFiles.run();
        return bytes;
    }
}
