package dev.residuum.core.formula;

import dev.residuum.core.kernel.FusedLoop;
import dev.residuum.core.kernel.LoopCompiler;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a program has worked enough to repay compiling. Both ways give the same bits, so a run goes on with the
 * interpreter meanwhile, and its result does not depend on the moment of the change.
 */
final class Tier {
    /** Operations times points: about a millisecond of the interpreter's, and about half of what compiling takes. */
    private static final long LOOK_UP_AT = 2_000_000;

    private static final long COMPILE_AT = 150_000_000;

    /** A longer program would keep the compiler from every other job for minutes. */
    private static final int MOST_STEPS = 3000;

    /** A program's units, with their loops. */
    record Compiled(Fusion fusion, @Nullable FusedLoop[] loops) {}

    private final IntFunction<Fusion> arrangement;
    private @Nullable Fusion fusion;
    private volatile @Nullable Compiled compiled;

    /** Threads may lose each other's counts, which only delays the change. */
    private long work;

    private long next;

    Tier(int steps, boolean repeated, IntFunction<Fusion> arrangement) {
        this.arrangement = arrangement;
        next = repeated && LoopCompiler.LANES > 0 && steps <= MOST_STEPS ? LOOK_UP_AT : Long.MAX_VALUE;
    }

    /** Counts some work, and gives the loops if they are ready. */
    @Nullable
    Compiled after(long operations) {
        Compiled ready = compiled;
        if (ready == null && next != Long.MAX_VALUE) {
            work += operations;
            if (work >= next) {
                advance();
            }
        }
        return ready;
    }

    private synchronized void advance() {
        if (work < next) {
            return;
        }
        next = COMPILE_AT;
        if (work >= COMPILE_AT || fusion().isKnown()) {
            var unused = compile();
        }
    }

    private Fusion fusion() {
        fusion = fusion != null ? fusion : arrangement.apply(LoopCompiler.WEIGHTS.get(0));
        return fusion;
    }

    synchronized CompletableFuture<Void> compile() {
        next = Long.MAX_VALUE;
        return install(fusion())
                .exceptionallyCompose(tooLong -> install(arrangement.apply(LoopCompiler.WEIGHTS.get(1))));
    }

    private CompletableFuture<Void> install(Fusion arranged) {
        return arranged.compile().thenAccept(loops -> compiled = new Compiled(arranged, loops));
    }
}
