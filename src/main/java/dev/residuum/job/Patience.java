package dev.residuum.job;

import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Reason;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.slf4j.LoggerFactory;

/** Waits out an outage of the object store for as long as a job is wanted, and counts the time that it lost so. */
final class Patience {
    /** Work that needs the store. */
    interface Work<T> {
        T run() throws IOException;
    }

    private final BooleanSupplier stopped;
    private volatile long waitedNanos;

    Patience(BooleanSupplier stopped) {
        this.stopped = stopped;
    }

    long waitedNanos() {
        return waitedNanos;
    }

    <T> T with(Work<T> work) throws IOException {
        long before = waitedNanos;
        long started = System.nanoTime();
        for (int tries = 0; ; tries++) {
            try {
                return work.run();
            } catch (IOException | UncheckedIOException fault) {
                if (!Causes.isOutage(fault)) {
                    throw fault;
                }
                if (tries == 0) {
                    LoggerFactory.getLogger(Patience.class)
                            .warn("A job waits for the object store: {}", Causes.describe(fault));
                }
                if (stopped.getAsBoolean()) {
                    throw new Halt(Reason.CANCELLED, "The job was stopped.");
                }
                LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
                waitedNanos = before + System.nanoTime() - started;
            }
        }
    }
}
