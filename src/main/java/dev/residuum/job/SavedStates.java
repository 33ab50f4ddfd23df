package dev.residuum.job;

import dev.residuum.core.kernel.Archive;
import dev.residuum.format.result.Blob;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Saves the state of a run in time now and then, and finds the last that an earlier attempt saved. */
final class SavedStates {
    private static final Logger LOG = LoggerFactory.getLogger(SavedStates.class);
    /** A save is followed by at least so many times as long a stretch of work. */
    private static final int WORK_PER_SAVE = 50;

    private final JobRecord job;
    private final Results results;
    private final Recording recording;
    private final long intervalNanos;
    private long dueAt;
    private boolean saved;

    SavedStates(JobRecord job, Results results, Recording recording, Duration interval) {
        this.job = job;
        this.results = results;
        this.recording = recording;
        intervalNanos = interval.toNanos();
        dueAt = System.nanoTime() + intervalNanos;
    }

    boolean isDue() {
        return System.nanoTime() - dueAt >= 0;
    }

    /** False if it could not be stored; the run then goes on without. */
    boolean save(Consumer<Archive> state) {
        long started = System.nanoTime();
        try {
            Recording.Extent extent = recording.secure();
            results.storage.write(
                    results.state(job, job.attempt()),
                    channel -> StateFile.write(Channels.newOutputStream(channel), archive -> {
                        extent.exchange(archive);
                        state.accept(archive);
                    }));
            dueAt = System.nanoTime() + Math.max(intervalNanos, WORK_PER_SAVE * (System.nanoTime() - started));
            if (!saved) {
                results.remove(job, 1, job.attempt() - 1);
            }
            saved = true;
            return true;
        } catch (IOException fault) {
            LOG.warn("Job {} could not save its state: {}", job.id(), Causes.describe(fault));
            dueAt = System.nanoTime() + Math.max(intervalNanos, 4 * (System.nanoTime() - started));
            return false;
        }
    }

    /** Restores the newest state that is whole, with its recording. If that goes wrong halfway, the run is spoilt and an {@link Archive.Mismatch} says so. */
    boolean restore(Consumer<Archive> state) throws IOException {
        for (int attempt = job.attempt() - 1; attempt > 0; attempt--) {
            try (Blob file = results.open(results.state(job, attempt))) {
                Optional<Archive> archive = StateFile.read(file);
                if (archive.isPresent()) {
                    recording.inherit(attempt, new Recording.Extent(0, 0, 0).exchange(archive.get()));
                    state.accept(archive.get());
                    return true;
                }
                LOG.warn(
                        "Job {} ignores the state of attempt {}, which is torn or of another format",
                        job.id(),
                        attempt);
            } catch (NoSuchFileException | EOFException absent) {
                recording.discard();
            } catch (UncheckedIOException
                    | IllegalArgumentException
                    | IndexOutOfBoundsException
                    | ArithmeticException unfit) {
                if (Causes.isOutage(unfit)) {
                    throw unfit;
                }
                throw new Archive.Mismatch(Causes.describe(unfit));
            }
        }
        return false;
    }

    /** Once the job has ended, neither its state nor its earlier attempts are needed. */
    void discard() {
        if (saved) {
            results.storage.remove(results.state(job, job.attempt()));
        }
        results.remove(job, 1, job.attempt() - 1);
    }
}
