package dev.residuum.core.time.parabolic;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** Keeps what was set up for the last two lengths of step, which is what error control alternates between. */
final class Recent<T> {
    private final Map<Double, T> kept = new LinkedHashMap<>();

    T get(double key, Supplier<T> make) {
        T found = kept.remove(key);
        if (found == null && kept.size() == 2) {
            kept.remove(kept.keySet().iterator().next());
        }
        found = found != null ? found : make.get();
        kept.put(key, found);
        return found;
    }
}
