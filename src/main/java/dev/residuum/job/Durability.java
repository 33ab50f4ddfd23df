package dev.residuum.job;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.stereotype.Component;

/**
 * Makes what has been committed outlive a power cut. PostgreSQL does so at each commit. SQLite would hold its one
 * connection through every flush, so it commits without, and those who are about to make a promise flush its log here,
 * together. What a worker commits needs no flush: if it is lost, the job runs again.
 */
@Component
class Durability {
    private final @Nullable Path log;

    Durability(Settings settings) {
        log = settings.database().isEmbedded() ? settings.dataDir().resolve(DatabaseConfiguration.FILE + "-wal") : null;
    }

    void flush() {
        if (log == null) {
            return;
        }
        // SQLite keeps no locks on this file, so closing it here drops none.
        try (FileChannel channel = FileChannel.open(log, StandardOpenOption.WRITE)) {
            channel.force(false);
        } catch (NoSuchFileException checkpointed) {
            LoggerFactory.getLogger(Durability.class)
                    .debug("The log is already in the database, which SQLite flushes itself", checkpointed);
        } catch (IOException fault) {
            throw new DataAccessResourceFailureException("The database's log could not be flushed", fault);
        }
    }
}
