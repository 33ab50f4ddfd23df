package dev.residuum.job;

import dev.residuum.core.formula.Names;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Shares {@code max-disk} among the clients. Each may always keep an equal share, and more while the others leave it
 * unused; so what one stores never removes what another keeps within its share.
 */
@Component
class DiskQuota {
    /**
     * What one client keeps.
     *
     * @param latest when it last added to that
     */
    record Usage(String owner, long bytes, long latest) {}

    /** A result below this part of a share is let in without a query, which would take longer than its job. */
    private static final int NEGLIGIBLE_PART = 1000;

    private final JdbcClient sql;
    private final DatabaseClock clock;
    private final Settings settings;

    DiskQuota(JdbcClient sql, DatabaseClock clock, Settings settings) {
        this.sql = sql;
        this.clock = clock;
        this.settings = settings;
    }

    List<Usage> usage() {
        return sql.sql(
                        "SELECT owner, SUM(bytes), COALESCE(MAX(latest), 0) FROM (SELECT owner, SUM(stored_bytes) AS bytes, MAX(finished_at) AS latest FROM jobs GROUP BY owner"
                                + " UNION ALL SELECT owner, SUM(stored_bytes), MAX(used_at) FROM datasets GROUP BY owner) AS kept GROUP BY owner")
                .query((row, n) -> new Usage(row.getString(1), row.getLong(2), row.getLong(3)))
                .list();
    }

    /** A client whose key has been withdrawn keeps its share until its data expires. */
    long share(List<Usage> usage) {
        Set<String> clients = new HashSet<>(
                settings.apiKeys().isEmpty() ? Set.of("") : settings.apiKeys().keySet());
        usage.forEach(client -> clients.add(client.owner));
        return settings.maxDisk().toBytes() / clients.size();
    }

    /** At least {@code wanted} if a client can keep that much more, if need be in place of its own older data; else the most that it can. */
    long allowance(String owner, long wanted) {
        long negligible = settings.maxDisk().toBytes() / settings.clients() / NEGLIGIBLE_PART;
        return wanted <= negligible ? negligible : room(owner);
    }

    private long room(String owner) {
        List<Usage> usage = usage();
        long others = usage.stream()
                .filter(client -> !client.owner.equals(owner))
                .mapToLong(Usage::bytes)
                .sum();
        long inUse = sql.sql(
                        "SELECT (SELECT COALESCE(SUM(stored_bytes), 0) FROM jobs WHERE owner = ? AND finished_at IS NULL)"
                                + " + (SELECT COALESCE(SUM(stored_bytes), 0) FROM datasets WHERE owner = ? AND NOT ("
                                + Datasets.IDLE + "))")
                .params(owner, owner, clock.millis() - Datasets.GRACE_MILLIS)
                .query(Long.class)
                .single();
        return Math.max(0, Math.max(share(usage), settings.maxDisk().toBytes() - others) - inUse);
    }

    /** Refuses what a client cannot keep. */
    void admit(String owner, String what, long bytes) {
        long limit = settings.maxDisk().toBytes();
        String size = what + " would take " + megabytes(bytes) + " on disk, and residuum.max-disk ";
        if (bytes > limit) {
            throw new Refusal(
                    Refusal.Kind.TOO_LARGE, size + "is " + megabytes(limit) + ". Send less, or raise the limit.");
        }
        long room = allowance(owner, bytes);
        if (bytes > room) {
            throw new Refusal(
                    Refusal.Kind.NO_ROOM,
                    size + "(" + megabytes(limit) + " for all clients) leaves you " + megabytes(room)
                            + ". Delete datasets or queued jobs, send less, or raise the limit.");
        }
    }

    private static String megabytes(long bytes) {
        return Names.number(bytes / 1e6, 3) + " MB";
    }
}
