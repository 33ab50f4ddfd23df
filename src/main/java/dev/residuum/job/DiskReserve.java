package dev.residuum.job;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/**
 * Keeps a full disk from locking itself. SQLite must write in order to forget a job, so a small file holds that room until
 * it is needed. The node is unhealthy while the disk is full.
 */
@Component("dataDisk")
class DiskReserve implements HealthIndicator {
    private static final Logger LOG = LoggerFactory.getLogger(DiskReserve.class);
    /** A removal adds some 50 KB to SQLite's log, so this pays for several before the log is reused. */
    private static final int BYTES = 512 << 10;

    private final JdbcClient sql;
    private final Settings settings;
    private final Path file;

    DiskReserve(JdbcClient sql, DataFolder checked, Settings settings) {
        this.sql = sql;
        this.settings = settings;
        file = checked.path().resolve("residuum.reserve");
    }

    private long usableBytes() {
        return settings.dataDir().toFile().getUsableSpace();
    }

    private boolean isFull() {
        return usableBytes() < BYTES;
    }

    @Override
    public Health health() {
        return isFull()
                ? Health.down()
                        .withDetail("reason", "The disk of residuum.data-dir is full. Delete jobs or datasets.")
                        .build()
                : Health.up().build();
    }

    @Scheduled(fixedDelay = 2000)
    synchronized void replenish() {
        if (settings.database().isEmbedded() && !Files.exists(file) && usableBytes() >= 2 * BYTES) {
            // Zeros would take no room on a file system that compresses.
            byte[] noise = new byte[BYTES];
            new Random().nextBytes(noise);
            try {
                AtomicFiles.write(file, channel -> channel.write(ByteBuffer.wrap(noise)));
            } catch (IOException fault) {
                LOG.debug("The reserve could not be written", fault);
            }
        }
    }

    /**
     * Makes a change that stops or removes something. If the disk is too full to record it, the files that it makes obsolete
     * go first, with the reserve.
     */
    <T> T forRemoval(Supplier<T> change, Runnable removeFiles) {
        try {
            return change.get();
        } catch (DataAccessException fault) {
            if (!settings.database().isEmbedded() || !isFull()) {
                throw fault;
            }
            synchronized (this) {
                LOG.warn("The disk is full, so its reserve is spent on a removal");
                removeFiles.run();
                AtomicFiles.remove(file);
                reuseLog();
                return change.get();
            }
        }
    }

    /** Once SQLite has copied its log into the database, it writes over the log and needs no new room. */
    private void reuseLog() {
        try {
            sql.sql("PRAGMA wal_checkpoint(RESTART)").query().listOfRows();
        } catch (DataAccessException noRoom) {
            LOG.debug("The log could not be copied into the database", noRoom);
        }
    }
}
