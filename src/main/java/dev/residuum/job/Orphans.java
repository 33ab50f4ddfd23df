package dev.residuum.job;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Removes the files that a crash left without a row in the database, and nothing else. */
@Component
class Orphans {
    private static final Logger LOG = LoggerFactory.getLogger(Orphans.class);
    /** A file is written just before its row, so only older ones are judged. */
    private static final long SETTLED_MILLIS = 600_000;

    private final JobStore store;
    private final Datasets datasets;
    private final DataFolder folder;
    private final Settings settings;

    Orphans(JobStore store, Datasets datasets, DataFolder folder, Settings settings) {
        this.store = store;
        this.datasets = datasets;
        this.folder = folder;
        this.settings = settings;
    }

    @Scheduled(initialDelay = 2000, fixedDelay = 600_000)
    void sweep() {
        try {
            long since = folder.ownSince();
            Predicate<Path> judged = path -> Ids.millis(OwnFiles.id(path)) >= since
                    && path.toFile().lastModified() < System.currentTimeMillis() - SETTLED_MILLIS;
            for (Path result : OwnFiles.resultFolders(settings)) {
                if (judged.test(result)
                        && store.find(OwnFiles.id(result))
                                .filter(job -> OwnFiles.name(result).endsWith("." + job.attempt()))
                                .isEmpty()) {
                    OwnFiles.removeResult(result);
                    LOG.info("Removed results/{}, which is no job's present attempt", OwnFiles.name(result));
                }
            }
            for (Path dataset : OwnFiles.datasets(settings)) {
                if (judged.test(dataset)
                        && OwnFiles.isNamedForItsTime(dataset)
                        && !datasets.exists(OwnFiles.name(dataset))) {
                    AtomicFiles.remove(dataset);
                    LOG.info("Removed datasets/{}, which the database does not list", OwnFiles.name(dataset));
                }
            }
        } catch (DataAccessException | IOException | UncheckedIOException fault) {
            LOG.warn("The data folder could not be swept: {}", Causes.describe(fault));
        }
    }
}
