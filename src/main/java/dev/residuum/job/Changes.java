package dev.residuum.job;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Wakes those who wait for a job when it changes on this node. Changes on other nodes are found by looking again. */
@Component
public class Changes {
    private final Map<String, Set<Semaphore>> watchers = new ConcurrentHashMap<>();
    private final Semaphore places;
    private final long patienceMillis;
    private volatile boolean closing;

    Changes(Settings settings) {
        places = new Semaphore(settings.limits().listeners());
        patienceMillis = settings.database().isEmbedded() ? 2000 : 200;
    }

    void announce(String id) {
        watchers.getOrDefault(id, Set.of()).forEach(Semaphore::release);
    }

    @EventListener(ContextClosedEvent.class)
    void releaseAll() {
        closing = true;
        watchers.keySet().forEach(this::announce);
    }

    /** A watch on a job, or null if as many clients are waiting as the limit allows. */
    public @Nullable Watch watch(String id) {
        return places.tryAcquire() ? new Watch(id) : null;
    }

    /** One client's wait for one job. */
    public final class Watch implements AutoCloseable {
        private final String id;
        private final Semaphore signal = new Semaphore(0);
        private long lookedAt = System.currentTimeMillis();

        private Watch(String id) {
            this.id = id;
            watchers.compute(id, (key, others) -> {
                Set<Semaphore> all = others != null ? others : ConcurrentHashMap.newKeySet();
                all.add(signal);
                return all;
            });
        }

        /** Waits up to so long, and says whether the stored job is worth reading again. */
        public boolean await(long millis) {
            try {
                boolean changed = signal.tryAcquire(Math.min(millis, patienceMillis), TimeUnit.MILLISECONDS);
                signal.drainPermits();
                boolean due = changed || System.currentTimeMillis() - lookedAt >= patienceMillis;
                lookedAt = due ? System.currentTimeMillis() : lookedAt;
                return due;
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                return false;
            }
        }

        /** False once the service is shutting down. */
        public boolean isOpen() {
            return !closing && !Thread.currentThread().isInterrupted();
        }

        @Override
        public void close() {
            watchers.computeIfPresent(id, (key, all) -> all.remove(signal) && all.isEmpty() ? null : all);
            places.release();
        }
    }
}
