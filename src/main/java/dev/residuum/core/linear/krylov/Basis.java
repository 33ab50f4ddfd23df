package dev.residuum.core.linear.krylov;

import java.util.ArrayList;
import java.util.List;

/** Vectors that are allocated when first needed, so that a solve which ends early does not pay for a whole basis. */
final class Basis {
    private final List<double[]> vectors = new ArrayList<>();
    private final int length;

    Basis(int length) {
        this.length = length;
    }

    double[] get(int index) {
        while (vectors.size() <= index) {
            vectors.add(new double[length]);
        }
        return vectors.get(index);
    }
}
