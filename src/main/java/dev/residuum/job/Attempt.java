package dev.residuum.job;

import dev.residuum.core.formula.Names;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.plan.Plan;
import dev.residuum.core.plan.Summary;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.Problem;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One run of a job on this node: it records what the solver reports, and tells it when to stop. */
final class Attempt implements Observer, Closeable {
    /** A node that is leaving waits so long for a run to reach a step at which it can be saved. */
    private static final long GRACE_NANOS = 8_000_000_000L;

    /** What the node does when an attempt has saved a state that is further on, and when it has gone on from one. */
    record Hooks(Runnable saved, Runnable resumed) {}

    final JobRecord job;
    final History history = new History();
    final LivePreview preview = new LivePreview();
    final Patience patience = new Patience(this::mustStop);
    final SavedStates states;

    private final Recording recording;
    private final Settings settings;
    private final Hooks hooks;
    private final long started = System.nanoTime();
    private volatile boolean stopped;
    private volatile @Nullable Long leaveAt;
    private volatile double fraction;
    private volatile boolean saves;
    private volatile boolean advanced;
    private boolean ignoresStates;
    private @Nullable Problem problem;
    private List<String> names = List.of();
    private boolean outerIterations;

    Attempt(
            JobRecord job,
            Results results,
            DiskQuota quota,
            Settings settings,
            Duration checkpointInterval,
            Hooks hooks) {
        this.job = job;
        this.settings = settings;
        this.hooks = hooks;
        recording = new Recording(job, results, quota, settings, patience);
        states = new SavedStates(job, results, recording, checkpointInterval);
    }

    Summary run(Plan plan) throws IOException {
        problem = plan.problem();
        names = plan.problem().names();
        outerIterations = plan.nonlinearMethod() != null;
        try {
            return plan.run(this, this::check);
        } catch (Archive.Mismatch unfit) {
            LoggerFactory.getLogger(Attempt.class)
                    .warn("Job {} starts over, since its saved state does not fit: {}", job.id(), unfit.getMessage());
            ignoresStates = true;
            recording.discard();
            return plan.run(this, this::check);
        }
    }

    private boolean mustStop() {
        Long leaving = leaveAt;
        return stopped || (leaving != null && (!saves || System.nanoTime() - leaving > 0));
    }

    private void check() {
        if (mustStop()) {
            throw new Halt(Reason.CANCELLED, "The job was stopped.");
        }
        if (System.nanoTime() - started - patience.waitedNanos()
                > settings.limits().wallTime().toNanos()) {
            throw new Halt(
                    Reason.TIME_LIMIT,
                    "The job reached the limit of "
                            + Names.number(settings.limits().wallTime().toMillis() / 1e3, 6)
                            + " s. Use fewer points or steps or a faster method, or raise residuum.limits.wall-time.");
        }
    }

    void stop() {
        stopped = true;
    }

    /** Stops once the state is saved, if it can be. */
    void leave() {
        leaveAt = System.nanoTime() + GRACE_NANOS;
    }

    Duration age() {
        return Duration.ofNanos(System.nanoTime() - started);
    }

    double fraction() {
        return fraction;
    }

    /** Whether it has saved a state that is further on than the one that it started from. */
    boolean hasAdvanced() {
        return advanced;
    }

    /** What has been stored of its result. */
    long bytes() {
        return recording.bytes();
    }

    private Problem problem() {
        return Objects.requireNonNull(problem);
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
        history.addStep(step, time);
        fraction = time / Objects.requireNonNull(problem().time()).end();
    }

    @Override
    public void level(long nodes, double estimate) {
        history.add(History.Kind.LEVEL, estimate, nodes);
    }

    @Override
    public void glimpse(double time, Grid grid, Fields fields) {
        preview.offer(time, grid, names, fields);
    }

    @Override
    public void snapshot(double time, List<Output> fields) {
        Grid grid = problem().givenGrid();
        try {
            recording.snapshot(grid == null ? List.of() : grid.axes(), time, fields);
        } catch (IOException fault) {
            throw cannotStore(fault);
        }
    }

    @Override
    public void gauges(double time, double[] values) {
        try {
            recording.gauges(problem(), time, values);
        } catch (IOException fault) {
            throw cannotStore(fault);
        }
    }

    @Override
    public void restart(Grid finer) {
        problem = problem().on(finer);
        try {
            recording.discard();
        } catch (IOException fault) {
            throw cannotStore(fault);
        }
    }

    @Override
    public void offer(Consumer<Archive> state) {
        boolean leaving = leaveAt != null;
        if ((leaving || states.isDue()) && !stopped && states.save(state)) {
            advanced = true;
            hooks.saved.run();
        }
        if (leaving) {
            stop();
            check();
        }
    }

    @Override
    public boolean resume(Consumer<Archive> state) {
        saves = true;
        try {
            boolean resumed = !ignoresStates && patience.with(() -> states.restore(state));
            if (resumed) {
                hooks.resumed.run();
            }
            return resumed;
        } catch (IOException fault) {
            throw cannotStore(fault);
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
        recording.close();
    }
}
