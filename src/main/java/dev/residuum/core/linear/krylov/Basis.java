package dev.residuum.core.linear.krylov;

import java.util.HashMap;
import java.util.Map;

/** Vectors that are allocated when first needed, so that a solve which ends early does not pay for a whole basis. */
final class Basis {
    private final Map<Integer, double[]> vectors = new HashMap<>();
    private final int length;

    Basis(int length) {
        this.length = length;
    }

    double[] get(int index) {
        return vectors.computeIfAbsent(index, absent -> new double[length]);
    }
}
