package dev.residuum.core.time.explicit;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** Vectors that the schemes of one run share, since only one is at work at a time. */
public final class Workspace {
    private final int length;
    private final Map<Integer, double[]> vectors = new HashMap<>();
    private final Map<Integer, double[]> states = new HashMap<>();

    public Workspace(int length) {
        this.length = length;
    }

    /** A vector of rates, which is zero for the fields that have none. */
    double[] rates(int index) {
        return vectors.computeIfAbsent(index, any -> new double[length]);
    }

    /** A state, which has the Dirichlet values of the given one in the fields that have no rate. */
    double[] state(int index, double[] like) {
        return states.computeIfAbsent(index, any -> like.clone());
    }

    void exchangeRates(int first, int second) {
        vectors.put(first, Objects.requireNonNull(vectors.put(second, rates(first))));
    }
}
