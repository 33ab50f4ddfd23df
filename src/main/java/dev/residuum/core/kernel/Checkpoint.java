package dev.residuum.core.kernel;

import java.util.function.Supplier;

/** Lets the owner of a long computation stop it: every long loop calls {@link #pass}, and the owner's check throws. */
public final class Checkpoint {
    private static final ThreadLocal<Runnable> CHECK = ThreadLocal.withInitial(() -> () -> {});

    private Checkpoint() {}

    public static void pass() {
        CHECK.get().run();
    }

    /** Runs work that must not be stopped half-way. */
    public static void unguarded(Runnable work) {
        guarded(() -> {}, () -> {
            work.run();
            return work;
        });
    }

    /** Runs the work on this thread, calling the check at every checkpoint on the way. */
    public static <T> T guarded(Runnable check, Supplier<T> work) {
        Runnable outer = CHECK.get();
        CHECK.set(check);
        try {
            return work.get();
        } finally {
            CHECK.set(outer);
        }
    }
}
