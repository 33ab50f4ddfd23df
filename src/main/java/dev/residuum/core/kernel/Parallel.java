package dev.residuum.core.kernel;

import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Shares a range among the cores. The caller works too and helpers claim pieces as they come, so a machine that is
 * busy with other jobs slows a loop and never blocks it. The pieces depend on the size of the work alone, which keeps
 * results independent of the number of threads.
 */
public final class Parallel {
    public static final int THREADS = Runtime.getRuntime().availableProcessors();

    /** Below this many points, waking a thread costs more than it saves. */
    private static final long POINTS_PER_PIECE = 1 << 15;

    private static final int MOST_PIECES = 64;
    private static final int SPINS_BEFORE_SLEEP = 20_000;
    private static final ExecutorService HELPERS = new ThreadPoolExecutor(
            Math.max(1, THREADS - 1), Math.max(1, THREADS - 1), 0, TimeUnit.SECONDS, new WatchfulQueue(), Helper::new);

    /** Each has a number of its own; a caller's is 0. */
    private static final class Helper extends Thread {
        private static final AtomicInteger MADE = new AtomicInteger();
        private final int number = MADE.incrementAndGet();

        Helper(Runnable task) {
            super(task, "residuum-kernel");
            setDaemon(true);
        }
    }

    /** Work on the items from {@code from} up to {@code to}. */
    public interface Range {
        void run(int from, int to);
    }

    /** A number computed from the items from {@code from} up to {@code to}. */
    public interface Part {
        double of(int from, int to);
    }

    /** Loops often follow each other more quickly than a thread can be woken, so a helper looks out for the next before it sleeps. */
    private static final class WatchfulQueue extends LinkedBlockingQueue<Runnable> {
        private static final long serialVersionUID = 1;
        private static final long WATCH_NANOS = 60_000;

        @Override
        public Runnable take() throws InterruptedException {
            for (long start = System.nanoTime(); isEmpty() && System.nanoTime() - start < WATCH_NANOS; ) {
                Thread.onSpinWait();
            }
            return super.take();
        }
    }

    private Parallel() {}

    /** The number of pieces worth cutting so many items into. */
    public static int pieces(int items, long pointsPerItem) {
        return (int) Math.max(1, Math.min(Math.min(items, MOST_PIECES), items * pointsPerItem / POINTS_PER_PIECE));
    }

    /** The first item of a piece. */
    public static int start(int piece, int pieces, int items) {
        return (int) ((long) items * piece / pieces);
    }

    public static void range(int items, long pointsPerItem, Range work) {
        int pieces = pieces(items, pointsPerItem);
        if (pieces == 1) {
            work.run(0, items);
            return;
        }
        each(pieces, piece -> work.run(start(piece, pieces, items), start(piece + 1, pieces, items)));
    }

    public static double sum(int items, long pointsPerItem, Part part) {
        return reduce(items, pointsPerItem, part, Double::sum);
    }

    public static double max(int items, long pointsPerItem, Part part) {
        return reduce(items, pointsPerItem, part, Math::max);
    }

    private static double reduce(int items, long pointsPerItem, Part part, DoubleBinaryOperator join) {
        int pieces = pieces(items, pointsPerItem);
        if (pieces == 1) {
            return part.of(0, items);
        }
        double[] parts = new double[pieces];
        each(pieces, piece -> parts[piece] = part.of(start(piece, pieces, items), start(piece + 1, pieces, items)));
        return Arrays.stream(parts).reduce(join).orElseThrow();
    }

    /** Does some work while a task that mostly waits, as for a disk, runs on a thread of its own; returns when both are over. */
    public static void alongside(Runnable waiting, Runnable work) {
        CompletableFuture<Void> other =
                CompletableFuture.runAsync(waiting, task -> new Thread(task, "residuum-waiting").start());
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        try {
            work.run();
        } finally {
            other.exceptionally(fault -> {
                        failure.set(fault.getCause());
                        return null;
                    })
                    .join();
        }
        rethrow(failure.get());
    }

    /** Runs the pieces in any order, and returns or throws only when none is running any more. */
    public static void each(int pieces, IntConsumer work) {
        Shares shares = new Shares(pieces, Math.max(1, Math.min(THREADS, pieces)));
        AtomicInteger finished = new AtomicInteger();
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        Runnable worker = () -> {
            int thread = Thread.currentThread() instanceof Helper helper ? helper.number : 0;
            for (int piece = shares.claim(thread); piece >= 0; piece = shares.claim(thread)) {
                try {
                    if (failure.get() == null) {
                        Checkpoint.pass();
                        work.accept(piece);
                    }
                } catch (RuntimeException | Error fault) {
                    failure.compareAndSet(null, fault);
                }
                finished.incrementAndGet();
            }
        };
        for (int helper = 1; helper < Math.min(THREADS, pieces); helper++) {
            HELPERS.execute(worker);
        }
        worker.run();
        for (int spins = 0; finished.get() < pieces; spins++) {
            if (spins < SPINS_BEFORE_SLEEP) {
                Thread.onSpinWait();
            } else {
                LockSupport.parkNanos(20_000);
            }
        }
        rethrow(failure.get());
    }

    private static void rethrow(@Nullable Throwable fault) {
        if (fault instanceof RuntimeException unchecked) {
            throw unchecked;
        }
        if (fault instanceof Error error) {
            throw error;
        }
    }
}
