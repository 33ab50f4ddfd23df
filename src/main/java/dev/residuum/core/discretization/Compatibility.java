package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Op;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Sampler;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.grid.Side;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.NullSpace;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.problem.Coupling;
import dev.residuum.core.problem.DiscretizationOptions.Convection;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Judges whether the data of a problem that fixes u only up to a constant are in balance. */
public final class Compatibility {
    private final Discretization discretization;
    private final double[] source;
    private final double[] inflow;
    /** At each node, a bound on the error of sampling the data. */
    private final double[] doubt;
    /** With a velocity the balance involves the solution, and so has this part of the data as its own truncation error. */
    private final double convective;

    public Compatibility(Discretization discretization, State state) {
        this.discretization = discretization;
        doubt = new double[discretization.size()];
        source = sampled(
                term -> term.role() == Role.SOURCE, discretization.quadrature(0).nodes(), state);
        inflow = new double[discretization.size()];
        for (Side side : discretization.grid().sides()) {
            QuadraturePoints sites =
                    side == Side.EDGE ? null : discretization.quadrature(0).sideNodes(side);
            Vectors.add(
                    inflow,
                    1,
                    sampled(
                            term -> (term.role() == Role.INFLOW || term.role() == Role.CONVECTION)
                                    && term.side() == side,
                            sites,
                            state));
        }
        allowForRounding(discretization.fields().get(0).coupling());

        double cell = 2.0
                / discretization.grid().axes().stream()
                        .mapToInt(Axis::size)
                        .min()
                        .orElseThrow();
        double peclet = Math.min(2, new Diagnosis(discretization).peclet(state));
        boolean firstOrder = discretization.options().convection() == Convection.UPWIND
                || discretization.grid().inside() != null;
        convective = Math.min(0.25, firstOrder ? peclet : peclet * (peclet + cell));
        // A cut cell is sampled up to a cell away from its centroid.
        discretization.cells(0).cut().stream()
                .forEach(node -> doubt[node] += cell * (4 * Math.abs(source[node]) + Math.abs(inflow[node])));
    }

    /** A given flux cancels between the cells, but only to rounding. */
    private void allowForRounding(Coupling coupling) {
        if (!coupling.isData() || coupling.isEmpty()) {
            return;
        }
        Grid grid = discretization.grid();
        Volumes volumes = discretization.volumes(0);
        for (int axis = 0; axis < grid.dimensions(); axis++) {
            Expr given = coupling.carried()
                    .get(axis)
                    .expr()
                    .minus(coupling.cross().get(axis).expr());
            double[] flux = Sampler.sample(grid, Expr.call(Op.FINITE, given), 0);
            double spacing = grid.axis(axis).smallestSpacing();
            Arrays.setAll(doubt, node -> doubt[node] + 1e-13 * Math.abs(flux[node]) * volumes.of(node) / spacing);
        }
    }

    /**
     * What some terms put into each cell. A third of the second difference of its density bounds the trapezoidal rule's
     * error, at a jump too.
     */
    private double[] sampled(Predicate<Term> chosen, @Nullable QuadraturePoints sites, State state) {
        double[] amounts = new double[discretization.size()];
        discretization.terms(Role.steady()).where(chosen).data().vector().add(state, -1, amounts);
        Shape shape = discretization.shape();
        IntToDoubleFunction measure = node -> sites == null || node < 0
                ? 0
                : sites.scale(node / shape.nx()) * sites.weights(node / shape.nx())[node % shape.nx()];
        for (int node = 0; node < amounts.length; node++) {
            double own = measure.applyAsDouble(node);
            for (int d = 0; own > 0 && d < shape.dimensions(); d++) {
                int before = shape.neighbour(node, d, -1);
                int after = shape.neighbour(node, d, 1);
                if (measure.applyAsDouble(before) > 0 && measure.applyAsDouble(after) > 0) {
                    double rise = amounts[after] / measure.applyAsDouble(after) - amounts[node] / own;
                    double fall = amounts[node] / own - amounts[before] / measure.applyAsDouble(before);
                    double low = discretization.domain().spacing(node, d, -1);
                    double high = discretization.domain().spacing(node, d, 1);
                    doubt[node] += own * Math.abs(rise / high - fall / low) * Math.max(low, high) / 3;
                }
            }
        }
        return amounts;
    }

    /** Halts with {@code incompatible} if sampling error does not explain the imbalance of a piece. */
    public void require(int[] piece, double imbalance) {
        double allowed = Arrays.stream(piece)
                .mapToDouble(
                        node -> doubt[node] + (1e-7 + convective) * (Math.abs(source[node]) + Math.abs(inflow[node])))
                .sum();
        if (Math.abs(imbalance) > allowed) {
            ToDoubleFunction<double[]> total = amounts ->
                    Arrays.stream(piece).mapToDouble(node -> amounts[node]).sum();
            throw new Halt(
                    Reason.INCOMPATIBLE,
                    "There is no steady state: nothing fixes the level of u around "
                            + discretization
                                    .grid()
                                    .describe(discretization.grid().point(NullSpace.pin(piece)))
                            + ", the source totals " + Names.number(total.applyAsDouble(source), 6)
                            + " and the inflow totals " + Names.number(total.applyAsDouble(inflow), 6)
                            + ", and they do not cancel. Balance them, or add a Dirichlet or Robin side or a reaction.");
        }
    }
}
