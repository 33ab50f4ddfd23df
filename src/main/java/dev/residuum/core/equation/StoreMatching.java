package dev.residuum.core.equation;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Matches conserved quantities to fields where no formula gives the fields from them. */
final class StoreMatching {
    private StoreMatching() {}

    /** For each field, the store that depends most on it: the greatest term of the determinant, whatever the units. */
    static List<Integer> order(List<Expr> stored, Samples samples) {
        int count = stored.size();
        double[][] weight = new double[count][count];
        for (int at = 0; at < count * count; at++) {
            Expr entry = stored.get(at / count).derivative(Slots.value(at % count, Slots.Kind.STATE));
            weight[at / count][at % count] = IntStream.range(0, Samples.count())
                    .mapToDouble(sample -> Math.log(Math.abs(samples.at(entry, sample, null))))
                    .map(log -> Double.isFinite(log) ? log : -1e4)
                    .sum();
        }
        List<Integer> order = new ArrayList<>(IntStream.range(0, count).boxed().toList());
        for (int swap = 0; swap < count * count * count; swap++) {
            int f = swap % count;
            int g = swap / count % count;
            if (weight[order.get(g)][f] + weight[order.get(f)][g]
                    > weight[order.get(f)][f] + weight[order.get(g)][g] + 1e-9) {
                Collections.swap(order, f, g);
            }
        }
        return order;
    }

    /** Whether Newton's method can find the fields from their stores near the start. */
    static boolean isInvertible(List<Expr> stored, Samples samples) {
        return stored.stream().noneMatch(StoreMatching::jumpsWithTheFields)
                && new Storage(stored)
                        .pivots().stream()
                                .allMatch(pivot -> IntStream.range(0, Samples.count())
                                        .allMatch(sample -> samples.at(pivot, sample, null) != 0));
    }

    /** As a latent heat does, which leaves no state for the values within its jump. */
    private static boolean jumpsWithTheFields(Expr stored) {
        return stored.substitute(slot -> slot < Slots.TIME ? Expr.ONE : Expr.variable(slot))
                .mayJump();
    }
}
