package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Side;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Vectors;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What enters a steady field through each side, by diffusion and with the flow, and what its source less its reaction
 * makes. They add up to zero, unless the velocity has a divergence.
 *
 * @param gap what the cells' own balances leave over in all, which a divergence does not excuse
 * @param gross the sum of the magnitudes of all that enters, leaves and is made
 * @param byOutline the shares of the grid's outlines in what enters through the edge
 */
public record Balance(Map<Side, Double> inflow, double production, double gap, double gross, List<Double> byOutline) {
    public Balance(Map<Side, Double> inflow, double production, double gap, double gross) {
        this(
                inflow,
                production,
                gap,
                gross,
                inflow.containsKey(Side.EDGE) ? List.of(inflow.get(Side.EDGE)) : List.of());
    }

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
        double[] byOutline = new double[discretization.grid().outlines().size()];
        double production = 0 - consumed.net();
        for (Side side : discretization.grid().sides()) {
            inflow.put(side, 0.0);
            for (int o = 0; o < (side == Side.EDGE ? byOutline.length : 1); o++) {
                int outline = o;
                VectorAssembly.Total outflow = own.where(term -> term.side() == side && term.sites().outline == outline)
                        .vector()
                        .total(state);
                credit(inflow, byOutline, side, outline, -outflow.net());
                gross += outflow.gross();
            }
        }
        // What is made in the part of a cell that a pinning edge adds or cuts off leaves through that edge.
        Coefficients c = discretization.coefficients(field);
        Quadrature quadrature = discretization.quadrature(field);
        Expr made = c.source.minus(c.reaction.times(c.u));
        for (List<CutCells.Excess> excesses : made.isZero()
                ? List.<List<CutCells.Excess>>of()
                : discretization.measured(field).excesses().stream()
                        .collect(Collectors.groupingBy(CutCells.Excess::outline))
                        .values()) {
            QuadraturePoints sites = quadrature.points(excesses.stream()
                    .map(excess -> new QuadraturePoints.Point(
                            excess.node(),
                            excess.volume(),
                            discretization.grid().point(excess.node()),
                            0,
                            quadrature.reading(excess.node(), -1, new double[0])))
                    .toList());
            double more = new Terms(discretization, Stream.of(Term.of(field, Role.SOURCE, sites, made, null, -1)))
                    .vector()
                    .total(state)
                    .net();
            production += more;
            credit(inflow, byOutline, Side.EDGE, excesses.get(0).outline(), -more);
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
        List<Supply> supplies = Stream.concat(
                        Stream.concat(held.given(), held.dependent())
                                .map(patch -> new Supply(
                                        patch.side(),
                                        patch.outline(),
                                        Arrays.stream(patch.nodes())
                                                .mapToDouble(node -> held.share(node) * lacking[field * nodes + node])
                                                .toArray())),
                        held.loans().stream()
                                .map(loan -> new Supply(
                                        loan.side(),
                                        0,
                                        Arrays.stream(loan.nodes())
                                                .mapToDouble(node -> lacking[field * nodes + node])
                                                .toArray())))
                .toList();
        for (Supply supply : supplies) {
            credit(
                    inflow,
                    byOutline,
                    supply.side,
                    supply.outline,
                    Arrays.stream(supply.amounts).sum());
            gap -= Arrays.stream(supply.amounts).sum();
            gross += Arrays.stream(supply.amounts).map(Math::abs).sum();
        }
        return new Balance(
                inflow, production, gap, gross, Arrays.stream(byOutline).boxed().toList());
    }

    /**
     * The sum of the magnitudes of what a field's own diffusion moves. In an equilibrium a drift or a given flux, such as
     * that of gravity, cancels it, and so nothing is left of the gross flows to measure a gap by. The work vector is overwritten.
     */
    public static double diffused(Discretization discretization, State state, int field, double[] work) {
        Vectors.clear(work);
        discretization
                .terms(EnumSet.of(Role.DIFFUSION))
                .where(term -> term.field() == field && term.side() == null)
                .bySlopesOf(field)
                .vector()
                .add(state, 1, work);
        return Arrays.stream(work).map(Math::abs).sum();
    }

    private record Supply(Side side, int outline, double[] amounts) {}

    private static void credit(Map<Side, Double> inflow, double[] byOutline, Side side, int outline, double amount) {
        inflow.merge(side, amount, Double::sum);
        if (side == Side.EDGE) {
            byOutline[outline] += amount;
        }
    }

    /** What enters through each side and outline of a grid, by name. */
    public Map<String, Double> named(Grid grid) {
        Map<String, Double> named = new LinkedHashMap<>();
        inflow.forEach((side, amount) -> {
            if (side != Side.EDGE) {
                named.put(Names.of(side), amount);
            }
        });
        for (int o = 0; o < byOutline.size(); o++) {
            named.put(grid.outlines().get(o).name(), byOutline.get(o));
        }
        return named;
    }
}
