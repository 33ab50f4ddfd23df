package dev.residuum.core.kernel;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Makes fused loops in the background and keeps them by shape. Until the JVM has optimized one it allocates every vector
 * and is far slower than the interpreter, so it is exercised here and given out only once it allocates nothing.
 */
public final class LoopCompiler {
    /** The doubles of a vector; 0 without the Vector API, and then nothing is compiled. */
    public static final int LANES = Kernels.BEST.lanes();

    /** The weights of instructions to try for one loop. A method past the optimizer's limits is never ready, and the second is far below them. */
    public static final List<Integer> WEIGHTS = List.of(140, 40);

    private static final int MOST_KEPT = 512;
    private static final long IDLE_MINUTES = 10;

    /** A loop that still allocates after so many rounds of exercise never will be optimized. */
    private static final int MOST_ROUNDS = 2000;

    private static final int CALLS_PER_ROUND = 200;
    private static final int EAGER_ROUNDS = 40;
    private static final int EXERCISE_VECTORS = 4;

    private static final ScheduledThreadPoolExecutor THREAD = new ScheduledThreadPoolExecutor(1, task -> {
        Thread thread = new Thread(task, "residuum-compiler");
        thread.setDaemon(true);
        return thread;
    });

    /** The least recently used come first. */
    private static final Map<List<Instruction>, Kept> KEPT = new LinkedHashMap<>();

    /** So many loops are exercised at a time; more would only take the cores from the optimizer. */
    private static final int AT_ONCE = 3;

    /** The ends of the last loops that were asked for, after each of which another may start. */
    private static final Deque<CompletableFuture<?>> TURNS = new ArrayDeque<>();

    private record Kept(CompletableFuture<FusedLoop> loop, long usedAt) {}

    static {
        var unused = THREAD.scheduleWithFixedDelay(
                () -> forget(TimeUnit.MINUTES.toNanos(IDLE_MINUTES)), 1, 1, TimeUnit.MINUTES);
    }

    private LoopCompiler() {}

    /** Whether a loop of this shape has been asked for and is still kept. */
    public static synchronized boolean knows(List<Instruction> code) {
        return KEPT.containsKey(code);
    }

    /** The loop, once it runs at full speed; the future fails if it never does. */
    public static synchronized CompletableFuture<FusedLoop> compile(List<Instruction> code) {
        Kept known = KEPT.remove(code);
        CompletableFuture<FusedLoop> loop = known != null ? known.loop : start(code);
        KEPT.put(code, new Kept(loop, System.nanoTime()));
        if (KEPT.size() > MOST_KEPT) {
            KEPT.remove(KEPT.keySet().iterator().next());
        }
        return loop;
    }

    /** Lets go of the loops that nothing has asked for in so many nanoseconds. A run that holds one keeps it. */
    static synchronized void forget(long idle) {
        KEPT.values().removeIf(kept -> System.nanoTime() - kept.usedAt >= idle);
    }

    private static CompletableFuture<FusedLoop> start(List<Instruction> code) {
        CompletableFuture<FusedLoop> ready = new CompletableFuture<>();
        CompletableFuture<?> turn = TURNS.size() < AT_ONCE ? CompletableFuture.completedFuture(code) : TURNS.remove();
        CompletableFuture<FusedLoop> done = turn.handleAsync((any, fault) -> LoopWriter.write(code, LANES), THREAD)
                .thenCompose(loop -> {
                    exercise(loop, code.size(), 0, ready);
                    return ready;
                });
        TURNS.add(done.handle((loop, fault) -> Boolean.TRUE));
        return done;
    }

    /** Rounds take turns with those of other loops, and pause once the optimizer has been called. */
    private static void exercise(FusedLoop loop, int rows, int round, CompletableFuture<FusedLoop> ready) {
        double[][] data = {new double[EXERCISE_VECTORS * LANES]};
        int[] zeros = new int[rows];
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int call = 0; call < (round < EAGER_ROUNDS ? CALLS_PER_ROUND : CALLS_PER_ROUND / 4); call++) {
            // Both a long run and the single vector of a remainder must have been seen.
            loop.run(data, zeros, zeros, call % 2 * (EXERCISE_VECTORS - 1) * LANES, data[0].length);
        }
        if (threads.getCurrentThreadAllocatedBytes() - before < CALLS_PER_ROUND) {
            ready.complete(loop);
        } else if (round == MOST_ROUNDS) {
            ready.completeExceptionally(new IllegalStateException("the JVM did not optimize a fused loop"));
        } else {
            var unused = THREAD.schedule(
                    () -> exercise(loop, rows, round + 1, ready), round < EAGER_ROUNDS ? 0 : 10, TimeUnit.MILLISECONDS);
        }
    }
}
