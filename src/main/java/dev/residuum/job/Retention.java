package dev.residuum.job;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Removes what has expired and, past {@code max-disk}, the oldest data of clients that are over their share. */
@Component
class Retention {
    private static final Logger LOG = LoggerFactory.getLogger(Retention.class);
    private static final int BATCH = 2000;

    private final JobStore store;
    private final Jobs jobs;
    private final Studies studies;
    private final Datasets datasets;
    private final DiskQuota quota;
    private final DatabaseClock clock;
    private final Settings settings;

    Retention(
            JobStore store,
            Jobs jobs,
            Studies studies,
            Datasets datasets,
            DiskQuota quota,
            DatabaseClock clock,
            Settings settings) {
        this.store = store;
        this.jobs = jobs;
        this.studies = studies;
        this.datasets = datasets;
        this.quota = quota;
        this.clock = clock;
        this.settings = settings;
    }

    @Scheduled(initialDelay = 2000, fixedDelay = 2000)
    void enforce() {
        try {
            long oldest = clock.millis() - settings.retention().toMillis();
            store.endedBefore(oldest, BATCH).forEach(job -> remove(job, "residuum.retention"));
            datasets.idleSince(oldest).forEach(dataset -> remove(dataset, "residuum.retention"));
            datasets.removeDeleted();
            evict();
            studies.removeEmpty();
        } catch (DataAccessException outage) {
            LOG.warn("The database is not answering: {}", Causes.describe(outage));
        }
    }

    /** Of those over their share, the client that added last gives way first, so that it pays for its own excess. */
    private void evict() {
        List<DiskQuota.Usage> usage = new ArrayList<>(quota.usage());
        usage.sort(Comparator.comparingLong(DiskQuota.Usage::latest).reversed());
        long share = quota.share(usage);
        long excess = usage.stream().mapToLong(DiskQuota.Usage::bytes).sum()
                - settings.maxDisk().toBytes();
        for (DiskQuota.Usage client : usage) {
            long due = Math.min(excess, client.bytes() - share);
            excess -= due > 0 ? free(client.owner(), due) : 0;
        }
    }

    /** Removes a client's ended jobs and then its idle datasets, oldest first, until so much is free; returns how much is. */
    private long free(String owner, long due) {
        long freed = 0;
        List<JobRecord> ended = store.ended(owner, BATCH);
        for (JobRecord job : ended) {
            freed += freed < due ? remove(job, "residuum.max-disk") : 0;
        }
        if (ended.size() == BATCH) {
            // The next round goes on with its jobs, and nobody else pays meanwhile.
            return Math.max(freed, due);
        }
        for (Datasets.Stored dataset : datasets.idleSince(clock.millis() - Datasets.GRACE_MILLIS)) {
            freed += freed < due && dataset.owner().equals(owner) ? remove(dataset, "residuum.max-disk") : 0;
        }
        return freed;
    }

    private long remove(JobRecord job, String limit) {
        try {
            long bytes = jobs.delete(job);
            LOG.info("Removed job {} ({} bytes), to keep within {}", job.id(), bytes, limit);
            return bytes;
        } catch (Refusal justNeeded) {
            return 0;
        }
    }

    private long remove(Datasets.Stored dataset, String limit) {
        if (!datasets.removeIfUnusedSince(dataset)) {
            return 0;
        }
        LOG.info("Removed dataset {} ({} bytes), to keep within {}", dataset.id(), dataset.bytes(), limit);
        return dataset.bytes();
    }
}
