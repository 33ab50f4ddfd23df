package dev.residuum.core.discretization;

import dev.residuum.core.grid.Side;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Vectors;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What enters a steady field through each side, by diffusion and with the flow, and what its source less its reaction
 * makes. They add up to zero, unless the velocity has a divergence.
 *
 * @param gap what the cells' own balances leave over in all, which a divergence does not excuse
 * @param gross the sum of the magnitudes of all that enters, leaves and is made
 */
public record Balance(Map<Side, Double> inflow, double production, double gap, double gross) {
    public Balance(Map<Side, Double> inflow, double production) {
        this(inflow, production, 0, 0);
    }

    /** The balance of each field. The work vector is overwritten. */
    public static List<Balance> of(Discretization discretization, State state, double[] work) {
        Vectors.clear(work);
        discretization
                .terms(EnumSet.of(Role.DIFFUSION, Role.CONVECTION, Role.REACTION, Role.SOURCE, Role.INFLOW))
                .vector()
                .add(state, 1, work);
        return IntStream.range(0, discretization.fields().size())
                .mapToObj(field -> of(discretization, state, field, work))
                .toList();
    }

    private static Balance of(Discretization discretization, State state, int field, double[] lacking) {
        Terms own = discretization.terms(EnumSet.allOf(Role.class)).ofFields(f -> f == field);
        VectorAssembly.Total consumed = own.where(term -> term.role() == Role.SOURCE || term.role() == Role.REACTION)
                .vector()
                .total(state);
        double gross = consumed.gross();
        Map<Side, Double> inflow = new EnumMap<>(Side.class);
        for (Side side : discretization.grid().sides()) {
            VectorAssembly.Total outflow =
                    own.where(term -> term.side() == side).vector().total(state);
            inflow.put(side, 0 - outflow.net());
            gross += outflow.gross();
        }
        // What a held node's equation lacks is what its side supplies.
        HeldNodes held = discretization.held(field);
        int nodes = discretization.shape().nodes();
        double gap = Parallel.sum(nodes, 1, (from, to) -> {
            double sum = 0;
            for (int at = field * nodes + from; at < field * nodes + to; at++) {
                sum += lacking[at];
            }
            return sum;
        });
        List<Map.Entry<Side, DoubleStream>> supplies = Stream.concat(
                        Stream.concat(held.given(), held.dependent())
                                .map(patch -> Map.entry(
                                        patch.side(),
                                        Arrays.stream(patch.nodes())
                                                .mapToDouble(
                                                        node -> held.share(node) * lacking[field * nodes + node]))),
                        held.loans().stream()
                                .map(loan -> Map.entry(
                                        loan.side(),
                                        Arrays.stream(loan.nodes())
                                                .mapToDouble(node -> lacking[field * nodes + node]))))
                .toList();
        for (Map.Entry<Side, DoubleStream> supply : supplies) {
            double[] supplied = supply.getValue().toArray();
            inflow.merge(supply.getKey(), Arrays.stream(supplied).sum(), Double::sum);
            gap -= Arrays.stream(supplied).sum();
            gross += Arrays.stream(supplied).map(Math::abs).sum();
        }

        return new Balance(inflow, 0 - consumed.net(), gap, gross);
    }
}
