package dev.residuum.core.time.laws;

import dev.residuum.core.discretization.NodeValues;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Sampler;
import dev.residuum.core.grid.Side;
import dev.residuum.core.grid.StencilInputs;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.problem.TimeOptions.Scheme;
import dev.residuum.core.problem.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Nonlinear shallow water for the column h and its flow h v, by the hydrostatic reconstruction of Audusse, Bouchut, Bristeau,
 * Klein and Perthame (2004). Each node's own hydrostatic pressure is taken off the fluxes through its faces, so that still
 * water has none at all, whatever the bed, the edge and the metric.
 */
final class SaintVenant implements Law {
    /** The fields of the survey after the rate: the column, the surface, and the velocities. */
    static final int COLUMN = 1;

    static final int SURFACE = 2;
    static final int VELOCITY = 3;

    /** In a column thinner than this part of the deepest, the velocity fades to zero. */
    private static final double FILM = 1e-7;
    /** A column may be this part of the deepest below zero, by rounding. It then counts as dry. */
    private static final double ROUNDING = 1e-13;

    private final Equation.ShallowWater water;
    private final Cells cells;
    private final int axes;
    private final Reconstruction reconstruction;
    private final WaterFlux waterFlux;
    private final WaterSides sides;
    private final Value depth;
    private final double[] initial;
    private final double deepest;
    /** The depth; and if a side is open, the surface and the velocities at the start, which the water beyond it keeps. */
    private final double[] data;

    private double dataTime;

    SaintVenant(Grid grid, Equation.ShallowWater water, Scheme scheme, TimeOptions options) {
        this.water = water;
        axes = grid.dimensions();
        depth = water.depth().expr().hasTable()
                ? water.depth().map(given -> Expr.call(Op.FINITE, given))
                : water.depth();
        cells = new Cells(grid, water.field(), cut -> missing(grid));
        reconstruction = new Reconstruction(cells, scheme, options.limiter(), List.of());
        waterFlux = new WaterFlux(
                water.gravity(), Objects.requireNonNullElse(options.flux(), TimeOptions.NumericalFlux.HLLEM));
        sides = new WaterSides(boundary(), axes, waterFlux);
        int nodes = cells.shape.nodes();
        boolean open = boundary().has(Condition.Open.class);
        data = Arrays.copyOf(sample(depth, 0), (open ? 2 + axes : 1) * nodes);
        initial = Arrays.copyOf(sample(water.field().initial(), 0), (1 + axes) * nodes);
        for (int node = 0; node < nodes; node++) {
            initial[node] = cells.absent.get(node) ? 0 : Math.max(0, initial[node] + data[node]);
        }
        for (int axis = 0; axis < axes; axis++) {
            double[] velocity = sample(water.initialVelocity().get(axis), 0);
            for (int node = 0; node < nodes; node++) {
                initial[(1 + axis) * nodes + node] = initial[node] * velocity[node];
            }
            System.arraycopy(velocity, 0, data, open ? (2 + axis) * nodes : 0, open ? nodes : 0);
        }
        for (int node = 0; open && node < nodes; node++) {
            data[nodes + node] = initial[node] > 0 ? initial[node] - data[node] : -Double.MAX_VALUE;
        }
        double column = Arrays.stream(initial, 0, nodes).max().orElseThrow();
        deepest = column > 0 ? column : 1e-3 * (grid.axis(0).to() - grid.axis(0).from());
    }

    private BitSet missing(Grid grid) {
        BitSet land = new BitSet();
        double[] depths = water.depth().expr().hasTable()
                ? Sampler.sample(grid, water.depth().expr(), 0)
                : new double[0];
        IntStream.range(0, depths.length)
                .filter(node -> Double.isNaN(depths[node]))
                .forEach(land::set);
        return land;
    }

    private double[] sample(Value value, double time) {
        return NodeValues.sample(cells.cut, value, time, cells.absent);
    }

    @Override
    public Cells cells() {
        return cells;
    }

    @Override
    public int count() {
        return 1 + axes;
    }

    @Override
    public double[] initial() {
        return initial;
    }

    @Override
    public double[] data(double time) {
        if (time != dataTime && depth.expr().uses(Slots.TIME)) {
            System.arraycopy(sample(depth, time), 0, data, 0, cells.shape.nodes());
            dataTime = time;
        }
        return data;
    }

    @Override
    public List<Expr> survey() {
        Expr stored = cells.at(Cells.STATE, 0, 0, 0);
        Expr column = stored.greater(Expr.ZERO);
        Expr inverse = column.over(column.times(column).greater(Expr.constant(Math.pow(FILM * deepest, 2))));
        List<Expr> kept = new ArrayList<>(List.of(Expr.ZERO, column, column.minus(cells.at(Cells.DATA, 0, 0, 0))));
        Expr rate = Expr.ZERO;
        for (int axis = 0; axis < axes; axis++) {
            kept.add(cells.at(Cells.STATE, 1 + axis, 0, 0).times(inverse));
            rate = rate.plus(kept.get(VELOCITY + axis)
                    .abs()
                    .plus(waterFlux.celerity(column))
                    .times(cells.inverseWidth(axis)));
        }
        kept.set(0, Expr.constant(-ROUNDING * deepest).ifBelow(stored, rate, Expr.constant(Double.NaN)));
        return kept;
    }

    /** The flux of water, that of momentum along each axis as the node before sees it, and that across the face as the node after does. */
    @Override
    public List<Expr> fluxes(int axis, Expr trust) {
        Boundary free = new Boundary(Map.of(), "");
        IntFunction<Reconstruction.Pair> nodes = field ->
                new Reconstruction.Pair(cells.at(Cells.SURVEY, field, axis, 0), cells.at(Cells.SURVEY, field, axis, 1));
        List<Reconstruction.Pair> face = reconstruction.at(
                axis,
                IntStream.range(COLUMN, VELOCITY + axes)
                        .mapToObj(field -> new Reconstruction.Quantity(Cells.SURVEY, field, free))
                        .toList(),
                trust);
        Reconstruction.Pair column = face.get(0);
        Reconstruction.Pair surface = face.get(SURFACE - COLUMN);
        Expr sill = surface.left().minus(column.left()).greater(surface.right().minus(column.right()));
        Reconstruction.Pair above = new Reconstruction.Pair(
                surface.left().minus(sill).lesser(column.left()).greater(Expr.ZERO),
                surface.right().minus(sill).lesser(column.right()).greater(Expr.ZERO));
        List<Expr> fluxes = waterFlux.riemann(above, face.subList(VELOCITY - COLUMN, face.size()), axis);
        Expr across = fluxes.get(1 + axis);
        fluxes.set(
                1 + axis,
                across.plus(push(
                        nodes.apply(COLUMN).left(),
                        column.left(),
                        surface.left().minus(nodes.apply(SURFACE).left()))));
        fluxes.add(across.minus(waterFlux.pressureRise(above))
                .plus(push(
                        nodes.apply(COLUMN).right(),
                        column.right(),
                        surface.right().minus(nodes.apply(SURFACE).right()))));
        return fluxes.stream()
                .map(flux -> cells.ifOpen(axis, 1, flux, Expr.ZERO))
                .toList();
    }

    /** g h ∇eta over the half cell from a node to its face. */
    private Expr push(Expr atNode, Expr atFace, Expr rise) {
        return atNode.plus(atFace).times(rise).times(water.gravity() / 2);
    }

    /** Friction is explicit while it takes less than half of the flow in a step. Beyond that the whole change is shortened, which keeps steady flows. */
    @Override
    public List<Expr> step(Expr dt, List<StencilInputs.Intermediate> fluxes) {
        Expr column = cells.at(Cells.SURVEY, COLUMN, 0, 0);
        List<Expr> velocity = IntStream.range(0, axes)
                .mapToObj(axis -> cells.at(Cells.SURVEY, VELOCITY + axis, 0, 0))
                .toList();
        Expr speed = Expr.call(
                Op.SQRT, velocity.stream().map(part -> part.times(part)).reduce(Expr.ZERO, Expr::plus));
        Expr manning = water.manning().expr();
        Expr drag = cells.placement()
                .atNode(manning.times(manning).times(water.gravity()))
                .times(speed)
                .times(Expr.call(Op.POW, column.greater(Expr.constant(FILM * deepest)), Expr.constant(-4.0 / 3)));
        Expr shortened = dt.over(dt.times(drag).times(2).greater(Expr.ONE));
        List<Expr> next =
                new ArrayList<>(List.of(cells.at(Cells.STATE, 0, 0, 0).minus(dt.times(divergence(fluxes, 0)))));
        for (int axis = 0; axis < axes; axis++) {
            Expr flow = column.times(velocity.get(axis));
            next.add(flow.minus(shortened.times(divergence(fluxes, 1 + axis).plus(drag.times(flow)))));
        }
        return next;
    }

    private Expr divergence(List<StencilInputs.Intermediate> fluxes, int field) {
        return IntStream.range(0, axes)
                .mapToObj(axis -> cells.weight(axis, 1)
                        .times(fluxes.get(axis).at(field, axis, 0))
                        .minus(cells.weight(axis, -1)
                                .times(fluxes.get(axis).at(field == 1 + axis ? count() : field, axis, -1))))
                .reduce(Expr.ZERO, Expr::plus);
    }

    @Override
    public List<Expr> held(Side side, int outline) {
        return sides.held(side, outline);
    }

    @Override
    public List<Expr> outflow(Side side, int outline, List<Expr> normal) {
        return sides.outflow(side, outline, normal);
    }

    @Override
    public Boundary boundary() {
        return water.field().boundary();
    }

    @Override
    public List<String> names() {
        return water.names();
    }

    @Override
    public double shown(int field, int node, double[] state, double[] survey) {
        return survey[(field == count() ? COLUMN : SURFACE + field) * cells.shape.nodes() + node] + 0.0;
    }

    @Override
    public String inadmissible() {
        return "has a negative column or no value. Check the depth and the sides there, and leave time.step out.";
    }
}
