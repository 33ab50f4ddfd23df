package dev.residuum.job;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Removes what has expired, the oldest results when the disk bound is passed, and what a crash left behind. */
@Component
class Retention {
    private static final Logger LOG = LoggerFactory.getLogger(Retention.class);
    private static final int BATCH = 200;

    private final JobStore store;
    private final Jobs jobs;
    private final JobQueue queue;
    private final Studies studies;
    private final Datasets datasets;
    private final Results results;
    private final Settings settings;

    Retention(
            JobStore store,
            Jobs jobs,
            JobQueue queue,
            Studies studies,
            Datasets datasets,
            Results results,
            Settings settings) {
        this.store = store;
        this.jobs = jobs;
        this.queue = queue;
        this.studies = studies;
        this.datasets = datasets;
        this.results = results;
        this.settings = settings;
    }

    @Scheduled(initialDelay = 2000, fixedDelay = 2000)
    void expire() {
        long now = System.currentTimeMillis();
        long oldest = now - settings.retention().toMillis();
        try {
            store.endedBefore(oldest, 10 * BATCH).forEach(jobs::delete);
            datasets.expire(oldest);
            long excess = store.storedBytes() - settings.maxDisk().toBytes();
            for (JobRecord job : excess > 0 ? store.endedBefore(now, 10 * BATCH) : List.<JobRecord>of()) {
                excess -= excess > 0 ? jobs.delete(job) : 0;
            }
            if (excess > 0) {
                datasets.expire(now - 60_000);
            }
            studies.removeEmpty();
        } catch (DataAccessException outage) {
            LOG.warn(
                    "The database is not answering: {}",
                    outage.getMostSpecificCause().toString());
        }
    }

    @Scheduled(initialDelay = 30_000, fixedDelay = 600_000)
    void tidy() {
        store.stranded().forEach(queue::add);
        removeOrphans(
                results.root(),
                name -> store.find(name.replaceFirst("\\..*", ""))
                        .filter(job -> name.endsWith("." + job.attempt()))
                        .isPresent());
        removeOrphans(datasets.root(), datasets::exists);
    }

    /** A file may be written just before its row, so only old ones are judged. */
    private static void removeOrphans(Path folder, Predicate<String> isKnown) {
        AtomicFiles.list(folder).stream()
                .filter(path -> path.toFile().lastModified() < System.currentTimeMillis() - 600_000)
                .filter(path -> !isKnown.test(String.valueOf(path.getFileName())))
                .forEach(AtomicFiles::remove);
    }
}
