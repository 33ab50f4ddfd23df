package dev.residuum.job;

import dev.residuum.core.grid.Axis;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.format.result.Blob;
import dev.residuum.format.result.GaugeFile;
import dev.residuum.format.result.GridFile;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;

/** The snapshots and gauges of one attempt, on their way to storage and within the client's quota. */
final class Recording implements Closeable {
    /** Gauges are shown to readers at this interval, or after so many times as long as that last took. */
    private static final long PUBLISH_NANOS = 1_000_000_000;

    private static final int PUBLISH_PATIENCE = 50;

    /** How far a recording had come. */
    record Extent(int snapshots, long gaugeBytes, long bytes) {
        Extent exchange(Archive archive) {
            return new Extent(archive.index(snapshots), archive.count(gaugeBytes), archive.count(bytes));
        }
    }

    private final JobRecord job;
    private final Results results;
    private final DiskQuota quota;
    private final Settings settings;
    private final Patience patience;
    private Storage.@Nullable Journal gauges;
    private long publishAt;
    private int snapshots;
    private long gaugeBytes;
    private long bytes;
    /** What may be written before the quota is asked again. */
    private long allowance;

    Recording(JobRecord job, Results results, DiskQuota quota, Settings settings, Patience patience) {
        this.job = job;
        this.results = results;
        this.quota = quota;
        this.settings = settings;
        this.patience = patience;
    }

    long bytes() {
        return bytes;
    }

    void snapshot(List<Axis> axes, double time, List<Observer.Output> fields) throws IOException {
        if (gauges != null && results.areFiles()) {
            gauges.publish(false);
        }
        count(patience.with(() -> results.storage.write(
                results.snapshot(job, job.attempt(), snapshots),
                channel -> GridFile.write(channel, axes, time, fields))));
        snapshots++;
    }

    void gauges(Problem problem, double time, double[] values) throws IOException {
        if (gauges == null) {
            byte[] header = GaugeFile.header(
                    Objects.requireNonNull(problem.time()).gauges().stream()
                            .map(TimeOptions.Gauge::name)
                            .toList(),
                    problem.names());
            gauges = results.storage.journal(results.gauges(job), channel -> channel.write(ByteBuffer.wrap(header)));
            gaugeBytes = header.length;
            publishAt = System.nanoTime() + PUBLISH_NANOS;
        }
        ByteBuffer row = ByteBuffer.allocate(8 * (1 + values.length));
        row.asDoubleBuffer().put(time).put(values);
        gauges.out().write(row.array());
        gaugeBytes += row.capacity();
        count(row.capacity());
        long now = System.nanoTime();
        if (now - publishAt >= 0) {
            try {
                gauges.publish(false);
            } catch (Storage.Outage outage) {
                LoggerFactory.getLogger(Recording.class).debug("Gauges wait for the store", outage);
            }
            publishAt = System.nanoTime() + Math.max(PUBLISH_NANOS, PUBLISH_PATIENCE * (System.nanoTime() - now));
        }
    }

    private void count(long more) throws IOException {
        bytes += more;
        if (bytes > allowance) {
            allowance = allowance();
        }
        if (bytes > allowance) {
            throw new IOException("it has outgrown the room that residuum.max-disk leaves you");
        }
    }

    /** While the database is away the job goes on, within the limit of the whole disk. */
    private long allowance() {
        try {
            return quota.allowance(job.owner(), bytes);
        } catch (DataAccessException outage) {
            return Math.min(2 * bytes, settings.maxDisk().toBytes());
        }
    }

    /** Makes all so far durable, and tells how much that is. */
    Extent secure() throws IOException {
        if (gauges != null) {
            gauges.publish(true);
        }
        return new Extent(snapshots, gaugeBytes, bytes);
    }

    /** Takes over so much of an earlier attempt's recording. */
    void inherit(int attempt, Extent extent) throws IOException {
        discard();
        for (; snapshots < extent.snapshots; snapshots++) {
            results.storage.copy(
                    results.snapshot(job, attempt, snapshots), results.snapshot(job, job.attempt(), snapshots));
        }
        if (extent.gaugeBytes > 0) {
            try (Blob earlier = results.open(results.gauges(job, attempt))) {
                gauges = results.storage.journal(results.gauges(job), channel -> {
                    if (channel.transferFrom(Channels.newChannel(earlier.stream()), 0, extent.gaugeBytes)
                            < extent.gaugeBytes) {
                        throw new EOFException("the gauges are cut short");
                    }
                    channel.position(extent.gaugeBytes);
                });
            }
        }
        gaugeBytes = extent.gaugeBytes;
        bytes = extent.bytes;
    }

    /** Removes all that this attempt has recorded. */
    void discard() throws IOException {
        if (gauges != null) {
            gauges.close();
            results.storage.remove(results.gauges(job));
        }
        while (snapshots > 0) {
            results.storage.remove(results.snapshot(job, job.attempt(), --snapshots));
        }
        gauges = null;
        gaugeBytes = 0;
        bytes = 0;
    }

    @Override
    public void close() throws IOException {
        if (gauges != null) {
            try (Storage.Journal journal = gauges) {
                patience.with(() -> {
                    journal.publish(true);
                    return journal;
                });
            }
        }
    }
}
