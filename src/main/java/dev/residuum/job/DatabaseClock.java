package dev.residuum.job;

import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** The one clock that all nodes share. Every stored time is on it, so a node's own clock may be wrong. */
@Component
class DatabaseClock {
    private final JdbcClient sql;
    private final boolean embedded;
    /** The database's time less this node's monotonic one. */
    private volatile long offset;

    DatabaseClock(JdbcClient sql, Settings settings) {
        this.sql = sql;
        embedded = settings.database().isEmbedded();
        offset = System.currentTimeMillis() - monotonic();
        synchronize();
    }

    private static long monotonic() {
        return System.nanoTime() / 1_000_000;
    }

    /** SQL for the present time, in milliseconds since 1970. */
    String now() {
        return embedded
                ? "CAST(unixepoch('subsec') * 1000 + 0.5 AS INTEGER)"
                : "CAST(EXTRACT(EPOCH FROM clock_timestamp()) * 1000 AS BIGINT)";
    }

    /** The present time without a query. It lags by at most the delay of one reply. */
    long millis() {
        return embedded ? System.currentTimeMillis() : monotonic() + offset;
    }

    @Scheduled(fixedDelay = 5000)
    void synchronize() {
        if (embedded) {
            return;
        }
        try {
            offset = sql.sql("SELECT " + now()).query(Long.class).single() - monotonic();
        } catch (DataAccessException outage) {
            LoggerFactory.getLogger(DatabaseClock.class).debug("The database's clock could not be read", outage);
        }
    }
}
