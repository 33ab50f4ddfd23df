package dev.residuum.job;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** Counts unfinished jobs for a scrape, which must end in time whatever the database does. */
final class JobCounts {
    static final List<Status> COUNTED = List.of(Status.QUEUED, Status.RUNNING);
    private static final long PATIENCE_MILLIS = 500;

    private final JobStore store;
    private final Map<Status, CompletableFuture<Long>> queries = new ConcurrentHashMap<>();

    JobCounts(JobStore store) {
        this.store = store;
    }

    /** NaN if the database does not answer soon. A query that hangs is not joined by a second. */
    double of(Status status) {
        return queries.compute(
                        status,
                        (key, last) -> last != null && !last.isDone()
                                ? last
                                : CompletableFuture.supplyAsync(() -> store.count(status), JobCounts::inBackground))
                .thenApply(Long::doubleValue)
                .exceptionally(outage -> Double.NaN)
                .completeOnTimeout(Double.NaN, PATIENCE_MILLIS, TimeUnit.MILLISECONDS)
                .join();
    }

    private static void inBackground(Runnable query) {
        Thread thread = new Thread(query, "job-count");
        thread.setDaemon(true);
        thread.start();
    }
}
