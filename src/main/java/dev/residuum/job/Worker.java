package dev.residuum.job;

import dev.residuum.core.formula.Names;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.plan.Plan;
import dev.residuum.core.plan.Summary;
import dev.residuum.core.problem.InvalidProblemException;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.dao.DataAccessException;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Runs jobs on this node, from the queue to their stored end. */
@Component
class Worker {
    private static final Logger LOG = LoggerFactory.getLogger(Worker.class);

    private static final int MOST_EXPECTED = 512;

    private final JobStore store;
    private final Plans plans;
    private final Results results;
    private final Changes changes;
    private final SolverMetrics metrics;
    private final Settings settings;
    private final DiskQuota quota;
    private final Heap heap;
    private final Duration checkpointInterval;
    private final Map<String, Attempt> running = new ConcurrentHashMap<>();
    /** The plans of the newest small jobs that were accepted here, whose planning takes as long as their solving. */
    private final Map<String, Plan> expected = new LinkedHashMap<>();

    private volatile boolean leaving;

    Worker(
            JobStore store,
            Plans plans,
            Results results,
            Changes changes,
            SolverMetrics metrics,
            Settings settings,
            DiskQuota quota,
            Heap heap,
            @Value("${residuum.checkpoint-interval:60s}") Duration checkpointInterval) {
        this.checkpointInterval = checkpointInterval;
        this.heap = heap;
        this.store = store;
        this.plans = plans;
        this.results = results;
        this.changes = changes;
        this.metrics = metrics;
        this.settings = settings;
        this.quota = quota;
    }

    /** The job's present attempt, if it runs here. */
    @Nullable
    Attempt attempt(JobRecord job) {
        Attempt attempt = running.get(job.id());
        return attempt != null && attempt.job.attempt() == job.attempt() ? attempt : null;
    }

    void expect(JobRecord job, Plan plan) {
        synchronized (expected) {
            expected.put(job.id(), plan);
            if (expected.size() > MOST_EXPECTED) {
                expected.remove(expected.keySet().iterator().next());
            }
        }
    }

    private Plan plan(JobRecord job) {
        Plan known;
        synchronized (expected) {
            known = expected.remove(job.id());
        }
        return known != null
                ? known
                : plans.planAccepted(
                        job.owner(), plans.parse(store.problem(job.id()).orElse("{}")));
    }

    /** Has all jobs save their states and stop, to be handed back to the queue. */
    void leave() {
        leaving = true;
        running.values().forEach(Attempt::leave);
    }

    /** Runs a job that this node has claimed, to its stored end or back into the queue. */
    void run(JobRecord job) {
        Attempt attempt = new Attempt(
                job,
                results,
                quota,
                settings,
                checkpointInterval,
                new Attempt.Hooks(() -> saved(job), metrics::resumed));
        running.put(job.id(), attempt);
        heap.entered(job.memoryBytes());
        try {
            if (leaving) {
                attempt.stop();
            }
            changes.announce(job.id());
            metrics.started(job);
            settle(attempt, solve(attempt));
        } finally {
            running.remove(job.id());
            changes.announce(job.id());
            heap.left(job.memoryBytes());
        }
    }

    private void saved(JobRecord job) {
        metrics.saved();
        try {
            store.advanced(job);
        } catch (DataAccessException outage) {
            LOG.debug("The advance could not be stored", outage);
        }
    }

    private Summary solve(Attempt attempt) {
        JobRecord job = attempt.job;
        // The first crash may have been a neighbour's, so it alone never fails a job.
        if (job.crashes() >= Math.max(2, settings.maxAttempts())) {
            return Summary.without(
                    Reason.INTERNAL,
                    "The node died " + job.crashes()
                            + " time(s) while it ran this job, so it is not tried again. Try a smaller problem, and look at the server's log.",
                    job.method());
        }
        try (attempt) {
            return attempt.run(attempt.patience.with(() -> plan(job)));
        } catch (Halt stopped) {
            return Summary.without(stopped.reason(), stopped.explanation(), job.method());
        } catch (DataAccessException outage) {
            throw outage;
        } catch (IOException fault) {
            return Summary.without(Reason.INTERNAL, attempt.cannotStore(fault).explanation(), job.method());
        } catch (InvalidProblemException invalid) {
            LOG.warn("Job {} can no longer be run: {}", job.id(), Causes.describe(invalid));
            return Summary.without(
                    Reason.INTERNAL,
                    "The problem was accepted, but can no longer be run: " + invalid.getMessage(),
                    job.method());
        } catch (OutOfMemoryError full) {
            LOG.error("Job {} ran out of memory, with an estimate of {} bytes", job.id(), job.memoryBytes(), full);
            return Summary.without(
                    Reason.INTERNAL,
                    "The job needed more memory than its estimate, and than there is. Use fewer points, or give the service a larger heap.",
                    job.method());
        } catch (RuntimeException | StackOverflowError bug) {
            if (Causes.isOutage(bug)) {
                return Summary.without(Reason.CANCELLED, "The job goes back to the queue.", job.method());
            }
            LOG.error("Job {} met a fault in the service", job.id(), bug);
            return Summary.without(
                    Reason.INTERNAL,
                    "The service met a fault of its own, which is in its log. Try another method, and report the problem.",
                    job.method());
        }
    }

    private void settle(Attempt attempt, Summary summary) {
        JobRecord job = attempt.job;
        Reason reason = Arrays.stream(Reason.values())
                .filter(known -> Names.of(known).equals(summary.reason()))
                .findFirst()
                .orElseThrow();
        Optional<JobRecord> ended = reason == Reason.CANCELLED
                ? Optional.empty()
                : persistently(() -> store.finish(
                        job,
                        reason.succeeded() ? Status.SUCCEEDED : Status.FAILED,
                        summary,
                        reason.succeeded() ? 1 : attempt.fraction(),
                        attempt.history.toBytes(),
                        attempt.bytes()));
        ended.ifPresent(metrics::ended);
        if (ended.isPresent() || store.keepCancelled(job, attempt.history.toBytes(), attempt.bytes())) {
            attempt.states.discard();
            return;
        }
        store.handBack(job);
        // The attempt that follows may go on from this one's files, and removes them in its turn.
        if (store.find(job.id()).filter(now -> !now.status().hasEnded()).isEmpty()) {
            results.remove(job, job.attempt(), job.attempt());
        }
    }

    /** A finished result is worth waiting for the database to come back. */
    private <T> T persistently(Supplier<T> write) {
        for (int tries = 0; ; tries++) {
            try {
                return write.get();
            } catch (DataAccessException outage) {
                if (tries == 0) {
                    LOG.warn("A finished job cannot be recorded yet: {}", Causes.describe(outage));
                }
                if (leaving || tries == 300) {
                    throw outage;
                }
                LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
            }
        }
    }

    /** Renews this node's claims, shows other nodes how far each job is, and stops those that were cancelled there or given to another node. */
    @Scheduled(fixedDelay = 400)
    void report() {
        try {
            running.values().stream()
                    .filter(attempt -> attempt.age().toMillis() >= 100)
                    .filter(attempt -> !renew(attempt))
                    .forEach(Attempt::stop);
        } catch (DataAccessException outage) {
            LOG.debug("Progress could not be stored", outage);
        }
    }

    private boolean renew(Attempt attempt) {
        Optional<Boolean> watched =
                store.progress(attempt.job, attempt.fraction(), attempt.history.toBytes(), running.size() == 1);
        String picture = watched.orElse(false) ? attempt.preview.watch() : null;
        if (picture != null) {
            store.showPreview(attempt.job, picture);
        }
        return watched.isPresent();
    }
}
