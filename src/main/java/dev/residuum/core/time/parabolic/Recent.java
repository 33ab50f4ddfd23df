package dev.residuum.core.time.parabolic;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Keeps what was set up for the last few lengths of step; step doubling alternates between two. */
final class Recent<T> {
    private final Map<Double, T> kept = new LinkedHashMap<>();
    private final int capacity;

    Recent(int capacity) {
        this.capacity = capacity;
    }

    T get(double key, Supplier<T> make) {
        T found = kept.remove(key);
        if (found == null && kept.size() == capacity) {
            kept.remove(kept.keySet().iterator().next());
        }
        found = found != null ? found : make.get();
        kept.put(key, found);
        return found;
    }

    void clear() {
        kept.clear();
    }
}
