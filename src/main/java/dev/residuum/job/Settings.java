package dev.residuum.job;

import dev.residuum.core.formula.Parser;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.plan.Limits;
import dev.residuum.format.ReadLimits;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * The {@code residuum.*} properties; docs/operations.md explains each.
 *
 * @param apiKeys each client's name and key
 */
@ConfigurationProperties("residuum")
public record Settings(
        @DefaultValue("data") Path dataDir,
        @DefaultValue Database database,
        @DefaultValue("false") boolean adoptDataDir,
        @DefaultValue("all") Duty role,
        @DefaultValue("0") int workers,
        @DefaultValue("true") boolean warmUp,
        @DefaultValue("4") int maxAttempts,
        @DefaultValue("7d") Duration retention,
        @DefaultValue("20GB") DataSize maxDisk,
        @DefaultValue Map<String, String> apiKeys,
        @DefaultValue List<String> corsOrigins,
        @DefaultValue List<String> allowedHosts,
        @DefaultValue Bounds limits) {

    /** What a node does. */
    public enum Duty {
        ALL,
        API,
        WORKER
    }

    /** PostgreSQL, if a URL is given; else SQLite in the data directory. */
    public record Database(
            @Nullable String url,
            @Nullable String username,
            @Nullable String password) {
        boolean isEmbedded() {
            return url == null || url.isBlank();
        }
    }

    /** The most that clients may ask for. Sizes that are absent follow from the heap. */
    public record Bounds(
            @Nullable DataSize bodySize,
            @Nullable DataSize memory,
            @DefaultValue("32") int jsonDepth,
            @DefaultValue("100") int formulaNesting,
            @DefaultValue("50000") int formulaOperations,
            @DefaultValue("1000") int parameters,
            @DefaultValue("1000000000") int unknowns,
            @DefaultValue("100000000") long steps,
            @DefaultValue("10000") int snapshots,
            @DefaultValue("1h") Duration wallTime,
            @DefaultValue("10000") int queue,
            @DefaultValue("1000") int listeners,
            @DefaultValue("100") int studyJobs) {}

    /** Jobs that run at once in a lane. Quick ones wait for the disk half of the time, and each needs a useful share of memory. */
    int threads(Lane lane) {
        int cores = workers > 0 ? workers : Math.max(2, Parallel.THREADS);
        return lane == Lane.LONG ? cores : (int) Math.min(2L * cores, Math.max(1, quickBytes() / 10_000_000));
    }

    /** How many clients share the disk, the queue and the workers. */
    int clients() {
        return Math.max(1, apiKeys.size());
    }

    public int bodyBytes() {
        return (int) Math.min(
                1 << 30,
                limits.bodySize != null
                        ? limits.bodySize.toBytes()
                        : Math.min(256 << 20, Runtime.getRuntime().maxMemory() / 32));
    }

    /** The heap that running jobs may hold together; the rest is for requests and for the collector. */
    long jobBytes() {
        return limits.memory != null
                ? limits.memory.toBytes()
                : Math.max(0, (long) (0.85 * Runtime.getRuntime().maxMemory()) - 100_000_000);
    }

    /** The part of it that is kept for quick jobs. */
    long quickBytes() {
        return Math.min(jobBytes() / 8, 400_000_000);
    }

    Limits planLimits() {
        return new Limits(jobBytes() - quickBytes(), limits.unknowns, limits.steps, limits.wallTime.toMillis() / 1e3);
    }

    public ReadLimits readLimits() {
        return new ReadLimits(
                limits.jsonDepth,
                new Parser.Limits(limits.formulaNesting, limits.formulaOperations),
                limits.parameters,
                limits.snapshots);
    }
}
