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
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Nonlinear shallow water for the column h and its flow h v, by the hydrostatic reconstruction of Audusse, Bouchut, Bristeau,
 * Klein and Perthame (2004). Each node's own hydrostatic pressure is taken off the fluxes through its faces, so that still
 * water has none at all, whatever the bed, the edge and the metric.
 */
final class SaintVenant implements Law {
    /** The fields of the survey after the rate: the column, the surface, and the velocities. */
    static final int COLUMN = 1;

    static final int SURFACE = 2;
    private static final int VELOCITY = 3;

    /** In a column thinner than this part of the deepest, the velocity fades to zero. */
    private static final double FILM = 1e-7;
    /** A column may be this part of the deepest below zero, by rounding. It then counts as dry. */
    private static final double ROUNDING = 1e-13;

    private final Equation.ShallowWater water;
    private final Cells cells;
    private final int axes;
    private final Reconstruction reconstruction;
    private final TimeOptions.NumericalFlux kind;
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
        kind = Objects.requireNonNullElse(options.flux(), TimeOptions.NumericalFlux.HLLEM);
        int nodes = cells.shape.nodes();
        boolean open = boundary().pieces().anyMatch(piece -> piece.condition() instanceof Condition.Open);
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

    private Expr celerity(Expr column) {
        return Expr.call(Op.SQRT, column.times(water.gravity()));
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
            rate = rate.plus(
                    kept.get(VELOCITY + axis).abs().plus(celerity(column)).times(cells.inverseWidth(axis)));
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
        List<Expr> fluxes = riemann(above, face.subList(VELOCITY - COLUMN, face.size()), axis);
        Expr across = fluxes.get(1 + axis);
        fluxes.set(
                1 + axis,
                across.plus(push(
                        nodes.apply(COLUMN).left(),
                        column.left(),
                        surface.left().minus(nodes.apply(SURFACE).left()))));
        fluxes.add(across.minus(pressureRise(above))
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

    private Expr pressureRise(Reconstruction.Pair column) {
        return column.jump().times(column.mean()).times(water.gravity());
    }

    /** The fluxes between two columns on one bed, less the pressure of the left one. With HLLEM, what flows along the face is upwinded. */
    private List<Expr> riemann(Reconstruction.Pair column, List<Reconstruction.Pair> velocity, int axis) {
        Reconstruction.Pair across = velocity.get(axis);
        RiemannFan fan = RiemannFan.of(
                kind,
                across.left()
                        .minus(celerity(column.left()))
                        .lesser(across.right().minus(celerity(column.right()))),
                across.left()
                        .plus(celerity(column.left()))
                        .greater(across.right().plus(celerity(column.right()))));
        Reconstruction.Pair flow = new Reconstruction.Pair(
                column.left().times(across.left()), column.right().times(across.right()));
        Expr mass = fan.hll(flow, column.jump());
        List<Expr> fluxes = new ArrayList<>(List.of(mass));
        for (int along = 0; along < axes; along++) {
            Reconstruction.Pair own = velocity.get(along);
            Reconstruction.Pair carried = new Reconstruction.Pair(
                    flow.left().times(own.left()),
                    flow.right().times(own.right()).plus(along == axis ? pressureRise(column) : Expr.ZERO));
            fluxes.add(
                    along != axis && kind == TimeOptions.NumericalFlux.HLLEM
                            ? mass.times(mass.ifBelow(Expr.ZERO, own.right(), own.left()))
                            : fan.hll(
                                    carried,
                                    column.right()
                                            .times(own.right())
                                            .minus(column.left().times(own.left()))));
        }
        return fluxes;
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
        Expr drag = cells.atNode(manning.times(manning).times(water.gravity()))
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
        return IntStream.range(0, count())
                .mapToObj(field -> boundary()
                        .select(
                                side,
                                outline,
                                condition -> field == 0 && condition instanceof Condition.Dirichlet given
                                        ? given.value()
                                                .expr()
                                                .plus(NodeKernel.value(Cells.DATA, 0))
                                                .greater(Expr.ZERO)
                                        : field == 1 + side.axis() && condition instanceof Condition.Wall
                                                ? Expr.ZERO
                                                : NodeKernel.value(Cells.STATE, field)))
                .toList();
    }

    @Override
    public List<Expr> outflow(Side side, int outline, List<Expr> normal) {
        Expr column = NodeKernel.value(Cells.SURVEY, COLUMN);
        List<Expr> velocity = IntStream.range(0, axes)
                .mapToObj(axis -> NodeKernel.value(Cells.SURVEY, VELOCITY + axis))
                .toList();
        Expr outward = IntStream.range(0, axes)
                .mapToObj(axis -> normal.get(axis).times(velocity.get(axis)))
                .reduce(Expr.ZERO, Expr::plus);
        Expr flow = column.times(outward);
        if (side == Side.EDGE) {
            Expr impact = flow.times(celerity(column).plus(outward.greater(Expr.ZERO)));
            return Stream.concat(Stream.of(Expr.ZERO), normal.stream().map(impact::times))
                    .toList();
        }
        // An open side is a face to the water beyond. It is seen along the outward normal, and turned back afterwards.
        Expr sign = normal.get(side.axis());
        List<Expr> open = data.length == cells.shape.nodes()
                ? Collections.nCopies(count(), Expr.ZERO)
                : riemann(
                        new Reconstruction.Pair(
                                column,
                                NodeKernel.value(Cells.DATA, 1)
                                        .plus(NodeKernel.value(Cells.DATA, 0))
                                        .greater(Expr.ZERO)),
                        IntStream.range(0, axes)
                                .mapToObj(axis -> {
                                    Expr turn = axis == side.axis() ? sign : Expr.ONE;
                                    return new Reconstruction.Pair(
                                            turn.times(velocity.get(axis)),
                                            turn.times(NodeKernel.value(Cells.DATA, 2 + axis)));
                                })
                                .toList(),
                        side.axis());
        return IntStream.range(0, count())
                .mapToObj(field -> boundary()
                        .select(
                                side,
                                outline,
                                condition -> condition instanceof Condition.Open
                                        ? open.get(field).times(field == 1 + side.axis() ? sign : Expr.ONE)
                                        : condition instanceof Condition.Wall
                                                ? Expr.ZERO
                                                : condition instanceof Condition.Flux given
                                                        ? discharge(
                                                                given.inflow().expr(), side, field)
                                                        : flow.times(field == 0 ? Expr.ONE : velocity.get(field - 1))))
                .toList();
    }

    /**
     * What leaves of a field where a discharge q enters. Water cannot pass a side at less than its critical depth, (q²/g)^(1/3):
     * it enters a shallower node at that depth, and no more is drawn from one than that allows.
     */
    private Expr discharge(Expr given, Side side, int field) {
        Expr column = NodeKernel.value(Cells.SURVEY, COLUMN);
        Expr inflow = given.greater(column.times(celerity(column)).negate());
        if (field == 0) {
            return inflow.negate();
        }
        if (field != 1 + side.axis()) {
            return inflow.negate().greater(Expr.ZERO).times(NodeKernel.value(Cells.SURVEY, VELOCITY + field - 1));
        }
        Expr square = inflow.times(inflow);
        Expr passing = column.greater(Expr.call(Op.POW, square.times(1 / water.gravity()), Expr.constant(1.0 / 3)));
        return square.over(passing.greater(Reconstruction.TINY))
                .plus(passing.times(passing).minus(column.times(column)).times(water.gravity() / 2))
                .times(side.outward());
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
