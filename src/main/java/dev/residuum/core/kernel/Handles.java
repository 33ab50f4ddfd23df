package dev.residuum.core.kernel;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.util.List;

/** Inlined into a large caller, a loop outgrows the compiler's budget and allocates its vectors. A handle from an array is never inlined. */
final class Handles {
    private Handles() {}

    /** The caller's own methods of these names. */
    static MethodHandle[] find(MethodHandles.Lookup caller, String... names) {
        MethodHandle[] handles = new MethodHandle[names.length];
        for (Method method : caller.lookupClass().getDeclaredMethods()) {
            int place = List.of(names).indexOf(method.getName());
            try {
                if (place >= 0) {
                    handles[place] = caller.unreflect(method);
                }
            } catch (IllegalAccessException refused) {
                throw new LinkageError(method.getName(), refused);
            }
        }
        return handles;
    }

    /** What a loop threw; none declares a checked exception. */
    static RuntimeException unchecked(Throwable fault) {
        if (fault instanceof Error error) {
            throw error;
        }
        return (RuntimeException) fault;
    }
}
