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
    private final OwnFiles own;

    Orphans(JobStore store, Datasets datasets, DataFolder folder, Storage storage, Settings settings) {
        this.store = store;
        this.datasets = datasets;
        this.folder = folder;
        own = new OwnFiles(storage, settings);
    }

    @Scheduled(initialDelay = 2000, fixedDelay = 600_000)
    void sweep() {
        try {
            long since = folder.ownSince();
            Predicate<Path> judged = path -> Ids.millis(OwnFiles.id(path)) >= since
                    && own.storage().modified(path) < System.currentTimeMillis() - SETTLED_MILLIS;
            for (Path result : own.resultFolders()) {
                // An unfinished job may yet go on from an earlier attempt.
                if (store.find(OwnFiles.id(result))
                                .filter(job -> !job.status().hasEnded()
                                        || OwnFiles.name(result).endsWith("." + job.attempt()))
                                .isEmpty()
                        && judged.test(result)) {
                    own.removeResult(result);
                    LOG.info("Removed results/{}, which is no job's present attempt", OwnFiles.name(result));
                }
            }
            for (Path dataset : own.datasets(name -> !datasets.exists(name))) {
                if (judged.test(dataset) && own.isNamedForItsTime(dataset)) {
                    own.storage().remove(dataset);
                    LOG.info("Removed datasets/{}, which the database does not list", OwnFiles.name(dataset));
                }
            }
        } catch (DataAccessException | IOException | UncheckedIOException fault) {
            LOG.warn("The data folder could not be swept: {}", Causes.describe(fault));
        }
    }
}
