package dev.residuum.job;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.sql.init.dependency.DependsOnDatabaseInitialization;
import org.springframework.context.SmartLifecycle;
import org.springframework.dao.DataAccessException;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;
import org.springframework.stereotype.Component;

/**
 * Starts stored jobs on this node as threads and memory come free. The next job is the oldest of the client that has the
 * fewest running, so no client's backlog delays another. One thread makes every claim, and so knows what runs here.
 */
@Component
@DependsOnDatabaseInitialization
class JobQueue implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(JobQueue.class);
    private static final Duration INQUEST_INTERVAL = Duration.ofSeconds(1);
    /** A job gets an extra thread only after so long, which gives an idle node the time to claim it. */
    private static final Duration PATIENCE = Duration.ofSeconds(1);

    private final JobStore store;
    private final Worker worker;
    private final DatabaseClock clock;
    private final Settings settings;
    private final ExecutorService threads = Executors.newCachedThreadPool(new CustomizableThreadFactory("job-"));
    private final Thread dispatcher = new Thread(this::dispatch, "dispatcher");
    private final Semaphore wakeUps = new Semaphore(0);
    private final Set<Lane> changed = ConcurrentHashMap.newKeySet();
    /** The jobs that run here, by id. */
    private final Map<String, JobRecord> held = new ConcurrentHashMap<>();
    /** When each client last had a job started here, on the monotonic clock. */
    private final Map<String, Long> served = new HashMap<>();

    private final List<JobRecord> abandoned = new ArrayList<>();
    /** The jobs here whose node died under them, with how often, until they end or get further. */
    private final Map<JobRecord, Integer> suspects = new HashMap<>();

    private long nextInquest;
    private volatile boolean running;

    JobQueue(JobStore store, Worker worker, DatabaseClock clock, Settings settings) {
        this.store = store;
        this.worker = worker;
        this.clock = clock;
        this.settings = settings;
    }

    /**
     * Refuses jobs for which there is no place. A client may always fill its own share, whatever the others have queued.
     */
    void admit(String owner, int jobs) {
        int limit = settings.limits().queue();
        int share = Math.max(1, limit / settings.clients());
        if (store.count(Status.QUEUED) + jobs > limit && store.queued(owner) + jobs > Math.min(limit, share)) {
            throw new Refusal(
                    Refusal.Kind.BUSY,
                    "The queue is full: it holds at most " + limit + " jobs"
                            + (share < limit ? ", of which " + share + " are your share" : "")
                            + " (residuum.limits.queue). Try again shortly.");
        }
    }

    /** Has the job's lane looked at now, not at the next poll. */
    void wake(JobRecord job) {
        changed.add(Lane.of(job));
        wakeUps.release();
    }

    private void dispatch() {
        long pollNanos = TimeUnit.MILLISECONDS.toNanos(settings.database().isEmbedded() ? 500 : 200);
        long nextPoll = System.nanoTime();
        long lastContact = nextPoll;
        // A node that has only just started may die again at once, and should not take the same jobs with it each time.
        nextInquest = nextPoll + JobStore.LEASE.toNanos();
        boolean failing = false;
        while (running) {
            try {
                long now = System.nanoTime();
                if (now - nextPoll >= 0) {
                    nextPoll = now + pollNanos;
                    changed.addAll(EnumSet.allOf(Lane.class));
                }
                // Whatever kept this node from the database may have kept the others too, so they get a whole lease to
                // renew.
                if (failing || now - lastContact > JobStore.LEASE.toNanos() / 2) {
                    abandoned.clear();
                    nextInquest = now + JobStore.LEASE.toNanos();
                }
                lastContact = now;
                holdInquest();
                for (Lane lane : Lane.values()) {
                    if (changed.remove(lane)) {
                        fill(lane);
                    }
                }
                failing = false;
            } catch (RuntimeException | OutOfMemoryError fault) {
                if (!failing) {
                    LOG.warn("No job can be started for now: {}", Causes.describe(fault));
                }
                failing = true;
            }
            try {
                if (wakeUps.tryAcquire(nextPoll - System.nanoTime(), TimeUnit.NANOSECONDS)) {
                    wakeUps.drainPermits();
                }
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                return;
            }
        }
    }

    /** Finds the jobs whose node has died. One that runs here is alive, however old its heartbeat. */
    private void holdInquest() {
        long began = System.nanoTime();
        if (began - nextInquest >= 0) {
            nextInquest = began + INQUEST_INTERVAL.toNanos();
            abandoned.clear();
            List<JobRecord> lapsed = store.abandoned();
            // A slow answer may itself have waited out an outage.
            if (System.nanoTime() - began < JobStore.LEASE.toNanos() / 2) {
                lapsed.stream().filter(job -> !held.containsKey(job.id())).forEach(abandoned::add);
            }
        }
    }

    private void fill(Lane lane) {
        for (JobRecord next = next(lane); next != null && running; next = next(lane)) {
            abandoned.remove(next);
            suspects.keySet().forEach(store::accompanied);
            store.start(next, next.status() == Status.RUNNING && held.isEmpty()).ifPresent(this::launch);
        }
    }

    /**
     * Suspects of a crash run one at a time, and no long job starts beside one, so that the next crash tells whose it is. Quick
     * jobs wait too once a suspect has died twice.
     */
    private boolean mayStart(JobRecord job) {
        suspects.keySet().removeIf(suspect -> {
            Attempt attempt = worker.attempt(suspect);
            return !suspect.equals(held.get(suspect.id())) || (attempt != null && attempt.hasAdvanced());
        });
        return suspects.isEmpty()
                || (job.status() == Status.QUEUED
                        && Lane.of(job) == Lane.QUICK
                        && Collections.max(suspects.values()) < 2);
    }

    /** The job whose turn it is, if it can start. No later one overtakes it, or a large job would wait for ever. */
    private @Nullable JobRecord next(Lane lane) {
        List<JobRecord> here =
                held.values().stream().filter(job -> Lane.of(job) == lane).toList();
        int limit = settings.threads(lane);
        int share = Math.max(1, limit / settings.clients());
        boolean full = here.size() >= limit;
        if (full && (lane == Lane.QUICK || here.size() >= 2 * limit || !isHogged(here, share))) {
            return null;
        }
        List<JobRecord> candidates = Stream.concat(
                        abandoned.stream().filter(job -> Lane.of(job) == lane), store.heads(lane).stream())
                .filter(job -> !held.containsKey(job.id()) && mayStart(job))
                .toList();
        List<String> owners = full || candidates.size() > 1 ? store.runningOwners(lane) : List.of();
        return candidates.stream()
                .min(Comparator.comparing((JobRecord job) -> job.status() == Status.QUEUED)
                        .thenComparingInt(job -> Collections.frequency(owners, job.owner()))
                        .thenComparingLong(job -> served.getOrDefault(job.owner(), Long.MIN_VALUE))
                        .thenComparing(JobRecord::submittedAt))
                .filter(job -> !full || isOwedAThread(job, Collections.frequency(owners, job.owner()), share))
                .filter(job -> lane == Lane.QUICK || fits(job, here))
                .orElse(null);
    }

    private static boolean isHogged(List<JobRecord> here, int share) {
        List<String> owners = here.stream().map(JobRecord::owner).toList();
        return owners.stream().anyMatch(owner -> Collections.frequency(owners, owner) > share);
    }

    /** A long job cannot be interrupted, so a client whose share another has borrowed gets a further thread. */
    private boolean isOwedAThread(JobRecord job, int ownersRunning, int share) {
        return ownersRunning < share && clock.millis() - job.submittedAt().toEpochMilli() >= PATIENCE.toMillis();
    }

    /** A job that is larger than this node's memory limit runs alone. */
    private boolean fits(JobRecord job, List<JobRecord> here) {
        return here.isEmpty()
                || here.stream().mapToLong(JobRecord::memoryBytes).sum() + job.memoryBytes()
                        <= settings.planLimits().memory();
    }

    private void launch(JobRecord job) {
        int deaths = job.attempt() > 1 ? store.deaths(job) : 0;
        if (deaths > 0) {
            suspects.put(job, deaths);
        }
        held.put(job.id(), job);
        served.put(job.owner(), System.nanoTime());
        threads.execute(() -> {
            try {
                worker.run(job);
            } catch (DataAccessException outage) {
                LOG.warn("Job {} lost the database, and will start again: {}", job.id(), Causes.describe(outage));
            } finally {
                held.remove(job.id());
                if (deaths > 0) {
                    changed.addAll(EnumSet.allOf(Lane.class));
                }
                wake(job);
            }
        });
    }

    @Override
    public void start() {
        running = settings.role() != Settings.Duty.API;
        if (running) {
            dispatcher.start();
        }
    }

    @Override
    public void stop() {
        running = false;
        wakeUps.release();
        worker.leave();
        try {
            // The dispatcher may have one last claim under way, which needs a thread to hand it back.
            dispatcher.join(1000);
            threads.shutdown();
            if (!threads.awaitTermination(25, TimeUnit.SECONDS)) {
                LOG.warn("Jobs {} did not stop in time, and will start again as after a crash", held.keySet());
            }
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
