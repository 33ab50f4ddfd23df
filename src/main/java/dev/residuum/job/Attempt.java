package dev.residuum.job;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.formula.Names;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.plan.Plan;
import dev.residuum.core.plan.Summary;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.Observer.Output;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.format.result.GaugeFile;
import dev.residuum.format.result.GridFile;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;

/** One run of a job on this node: it records what the solver reports, and tells it when to stop. */
final class Attempt implements Observer, Closeable {
    final JobRecord job;
    final History history = new History();

    private final Results results;
    private final Settings settings;
    private final DiskQuota quota;
    private final long started = System.nanoTime();
    private final long deadline;
    private volatile boolean stopped;
    private volatile double fraction;
    private @Nullable Problem problem;
    private @Nullable FileChannel gaugeFile;
    private @Nullable DataOutputStream gaugeRows;
    private int snapshots;
    private long bytes;
    /** What may be written before the quota is asked again. */
    private long allowance;

    private boolean outerIterations;

    Attempt(JobRecord job, Results results, DiskQuota quota, Settings settings) {
        this.quota = quota;
        this.job = job;
        this.results = results;
        this.settings = settings;
        deadline = started + settings.limits().wallTime().toNanos();
    }

    Summary run(Plan plan) {
        problem = plan.problem();
        outerIterations = plan.nonlinearMethod() != null;
        return plan.run(this, () -> {
            if (stopped) {
                throw new Halt(Reason.CANCELLED, "The job was stopped.");
            }
            if (System.nanoTime() - deadline > 0) {
                throw new Halt(
                        Reason.TIME_LIMIT,
                        "The job reached the limit of "
                                + Names.number(settings.limits().wallTime().toMillis() / 1e3, 6)
                                + " s. Use fewer points or steps or a faster method, or raise residuum.limits.wall-time.");
            }
        });
    }

    void stop() {
        stopped = true;
    }

    Duration age() {
        return Duration.ofNanos(System.nanoTime() - started);
    }

    double fraction() {
        return fraction;
    }

    /** What has been written to disk. */
    long bytes() {
        return bytes;
    }

    private Problem problem() {
        return requireNonNull(problem);
    }

    @Override
    public void iteration(double residual) {
        history.add(History.Kind.LINEAR, residual);
        if (!outerIterations) {
            approach(residual, problem().solver().rule().tolerance());
        }
    }

    @Override
    public void nonlinearIteration(double residual) {
        history.add(History.Kind.NONLINEAR, residual);
        approach(residual, problem().solver().nonlinear().tolerance());
    }

    /** A steady job has come as far as its residual has, in digits. */
    private void approach(double residual, double tolerance) {
        double digits = Math.log(residual) / Math.log(tolerance);
        if (problem().time() == null && digits > fraction) {
            fraction = Math.min(0.99, digits);
        }
    }

    @Override
    public void step(long step, double time) {
        history.add(History.Kind.STEP, time);
        fraction = time / requireNonNull(problem().time()).end();
    }

    @Override public void level(long nodes, double estimate) { history.add(History.Kind.LEVEL, estimate, nodes); }

@Override public void snapshot(double time, List<Output> fields) {
        Grid grid = problem().givenGrid();
        try {
            if (gaugeRows != null) {
                gaugeRows.flush();
            }
            count(AtomicFiles.write(
                    results.snapshot(job, snapshots),
                    channel -> GridFile.write(channel, grid == null ? List.of() : grid.axes(), time, fields)));
            snapshots++;
        } catch (IOException fault) {
            throw cannotStore(fault);
        }
    }

    @Override
    public void gauges(double time, double[] values) {
        try {
            if (gaugeRows == null) {
                byte[] header = GaugeFile.header(
                        requireNonNull(problem().time()).gauges().stream()
                                .map(TimeOptions.Gauge::name)
                                .toList(),
                        problem().names());
                AtomicFiles.write(results.gauges(job), channel -> channel.write(ByteBuffer.wrap(header)));
                gaugeFile = FileChannel.open(results.gauges(job), StandardOpenOption.APPEND);
                gaugeRows = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(gaugeFile), 2048));
            }
            gaugeRows.writeDouble(time);
            for (double value : values) {
                gaugeRows.writeDouble(value);
            }
            count(8L * (1 + values.length));
        } catch (IOException fault) {
            throw cannotStore(fault);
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

    Halt cannotStore(IOException fault) {
        LoggerFactory.getLogger(Attempt.class)
                .warn("Job {} could not store its result: {}", job.id(), Causes.describe(fault));
        // A file system's own message would give away the server's paths.
        String cause = fault instanceof FileSystemException system
                ? Objects.requireNonNullElse(system.getReason(), "the data directory cannot be written")
                : fault.getMessage();
        return new Halt(
                Reason.INTERNAL,
                "The result could not be stored (" + cause
                        + "). Free some space on the server, or keep fewer snapshots, and submit the job again.");
    }

    @Override
    public void close() throws IOException {
        if (gaugeRows != null && gaugeFile != null) {
            try (FileChannel file = gaugeFile) {
                gaugeRows.flush();
                file.force(true);
            }
        }
    }
}
