package dev.residuum.core.discretization;

import dev.residuum.core.grid.Side;
import dev.residuum.core.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What enters a steady field through each side, by diffusion and with the flow, and what its source less its reaction
 * makes. They add up to zero, unless the velocity has a divergence.
 */
public record Balance(Map<Side, Double> inflow, double production) {

    /** The balance of each field. The work vector is overwritten. */
    public static List<Balance> of(Discretization whole, State state, double[] work) {
        int fields = whole.fields().size();
        int nodes = whole.shape().nodes();
        List<Map<Side, Double>> inflows = Stream.<Map<Side, Double>>generate(() -> new EnumMap<>(Side.class))
                .limit(fields)
                .toList();
        Vectors.clear(work);
        whole.terms(EnumSet.range(Role.DIFFUSION, Role.INFLOW)).vector().add(state, 1, work);
        List<Balance> balances = new ArrayList<>();
        for (int f = 0; f < fields; f++) {
            int field = f;
            for (Side side : whole.grid().sides()) {
                inflows.get(f)
                        .put(
                                side,
                                0
                                        - whole.terms(EnumSet.allOf(Role.class))
                                                .where(term -> term.field() == field && term.side() == side)
                                                .vector()
                                                .total(state));
            }
            // What a held node's equation lacks is what its side supplies.
            HeldNodes held = whole.held(f);
            Stream.concat(held.given(), held.dependent())
                    .forEach(patch -> inflows.get(field)
                            .merge(
                                    patch.side(),
                                    Arrays.stream(patch.nodes())
                                            .mapToDouble(node -> held.share(node) * work[field * nodes + node])
                                            .sum(),
                                    Double::sum));
            balances.add(new Balance(
                    inflows.get(f),
                    0
                            - whole.terms(EnumSet.of(Role.SOURCE, Role.REACTION))
                                    .where(term -> term.field() == field)
                                    .vector()
                                    .total(state)));
        }
        return balances;
    }
}
