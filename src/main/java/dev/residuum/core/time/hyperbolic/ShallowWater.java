package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.discretization.CoefficientException;
import dev.residuum.core.discretization.HeldNodes;
import dev.residuum.core.discretization.NodeValues;
import dev.residuum.core.discretization.Volumes;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.grid.StateFormula;
import dev.residuum.core.grid.Wavefront;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Observer.Output;
import dev.residuum.core.problem.Value;
import dev.residuum.core.time.Padding;
import dev.residuum.core.time.Stepper;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Linear shallow water, staggered in space and time: eta lives on the nodes at whole steps, and the flow through each
 * face between them at half steps. A step is one pass, in which each grid row's flows and then its eta are renewed.
 */
public final class ShallowWater implements Stepper {
    private final Equation.ShallowWater equation;
    private final Domain domain;
    private final Shape shape;
    private final Basin basin;
    private final HeldNodes held;
    private final OpenSides open;
    private final List<MatchedLayer> layers;
    private final BitSet unwalled = new BitSet();
    private final boolean bedMoves;
    private final double[] eta;
    private final double[] highest;
    /** For each axis, the volume that passes each face in a unit of time. */
    private final double[][] flow;

    private double previousDt;
    private double bedTime;

    public ShallowWater(Grid grid, Equation.ShallowWater equation) {
        this(grid, equation, null);
    }

    /** On a grid that has the layers of a padding. */
    public ShallowWater(Grid grid, Equation.ShallowWater equation, @Nullable Padding padding) {
        this.equation = equation;
        domain = new Domain(grid);
        shape = grid.shape();
        basin = new Basin(domain, equation);
        held = new HeldNodes(basin.cells, equation.field().boundary());
        bedMoves = equation.depth().expr().uses(Slots.TIME);
        eta = NodeValues.sample(basin.cells, equation.field().initial(), 0, basin.land);
        held.impose(eta, 0, 0, 0);
        highest = eta.clone();
        Expr speed = Expr.call(
                Op.SQRT,
                Expr.call(Op.MAX, Expr.call(Op.FINITE, equation.depth().expr()), Expr.ZERO)
                        .times(equation.gravity()));
        double[] areas = new double[eta.length];
        for (int r = 0; r < shape.rows(); r++) {
            for (int i = 0; i < shape.nx(); i++) {
                areas[r * shape.nx() + i] = 1 / basin.inverseArea[r][i];
            }
        }
        open = new OpenSides(
                domain,
                equation.field(),
                new Value(speed, equation.depth().pointer(), equation.depth().text()),
                areas,
                0);
        Arrays.stream(open.nodes).forEach(unwalled::set);
        unwalled.or(held.nodes());
        layers = MatchedLayer.of(
                padding,
                grid,
                node -> !basin.land.get(node),
                node -> Math.sqrt(equation.gravity() * basin.depth[node]));
        flow = IntStream.range(0, basin.axes).mapToObj(this::initialFlow).toArray(double[][]::new);
    }

    private double[] initialFlow(int axis) {
        Value velocity = equation.initialVelocity().get(axis);
        double[] flows = new double[eta.length];
        if (velocity.expr().isZero()) {
            return flows;
        }
        StateFormula formula = new StateFormula(domain.grid(), velocity.expr(), axis);
        formula.evaluate(0, 0, eta, flows);
        Arrays.setAll(flows, node -> {
            double section = basin.section(axis, node);
            flows[node] = section > 0 && !domain.joins(node, axis, 1)
                    ? velocity.expr().at(basin.cells.place(node, axis, 1))
                    : flows[node];
            if (section > 0 && !Double.isFinite(flows[node])) {
                throw new CoefficientException(
                        velocity, flows[node], domain.grid().describe(formula.place(node)));
            }
            return section == 0 ? 0 : section * flows[node];
        });
        return flows;
    }

    @Override
    public double limit(double time) {
        return basin.limit();
    }

    @Override
    public boolean limitVaries() {
        return bedMoves;
    }

    @Override
    public void step(double time, double dt) {
        double[] before = open.read(eta);
        double kick = (previousDt + dt) / 2;
        for (MatchedLayer layer : layers) {
            layer.forEach(m -> flow[layer.axis][layer.nodes[m]] -= kick
                    * layer.atFace(
                            m,
                            dt,
                            basin.conductance(layer.axis, layer.nodes[m])
                                    * (eta[layer.next[m]] - eta[layer.nodes[m]])));
        }
        pass(kick, dt, 1);
        layers.forEach(layer -> absorb(layer, dt));
        if (bedMoves) {
            moveBed(time + dt);
        }
        open.damp(eta, dt / 2, -1, before);
        if (!held.nodes().isEmpty()) {
            held.impose(eta, 0, time + dt, 0);
        }
        previousDt = dt;
    }

    private void absorb(MatchedLayer layer, double dt) {
        double[] along = flow[layer.axis];
        layer.forEach(m -> {
            int node = layer.nodes[m];
            double outflow = along[node] - (layer.previous[m] == node ? 0 : along[layer.previous[m]]);
            eta[node] -= dt * basin.inverseArea[node / shape.nx()][node % shape.nx()] * layer.atNode(m, dt, outflow);
        });
    }

    @Override
    public void jump(double before, double after) {
        if (bedMoves) {
            moveBed(after);
        }
        held.impose(eta, 0, after, 0);
    }

    @Override
    public boolean leap(double time, double dt, int steps) {
        if (bedMoves || !layers.isEmpty() || !unwalled.isEmpty() || shape.periodicY()) {
            return false;
        }
        pass(dt, dt, steps);
        return true;
    }

    private void pass(double kick, double dt, int steps) {
        // Across the ends of a periodic axis, the flow needs the old eta of both.
        int last = shape.rows() - 1;
        accelerateAcross(last, kick);
        Wavefront.run(shape, 2 * steps, (stage, r) -> {
            if (stage % 2 == 1) {
                advanceRow(r, kick, dt);
            } else if (r < last) {
                accelerateAcross(r, kick);
            }
            return 0;
        });
    }

    private void accelerateAcross(int r, double kick) {
        int next = flow.length == 1 ? -1 : shape.row(r + 1, 0);
        if (next >= 0) {
            Kernels.BEST.addDifference(
                    flow[1],
                    r * shape.nx(),
                    -kick,
                    basin.conductance[1][r],
                    0,
                    eta,
                    next * shape.nx(),
                    r * shape.nx(),
                    shape.nx());
        }
    }

    /** The last face of an axis wraps around, and on an axis with ends never carries any flow; so the first node can read it too. */
    private void advanceRow(int r, double kick, double dt) {
        int nx = shape.nx();
        int at = r * nx;
        double[] weight = basin.inverseArea[r];
        // The highest eta trails by a step, so that it sees the values that the bed and the sides have completed.
        Kernels.BEST.raise(highest, eta, at, at + nx);
        Kernels.BEST.addDifference(flow[0], at, -kick, basin.conductance[0][r], 0, eta, at + 1, at, nx - 1);
        flow[0][at + nx - 1] -= kick * basin.conductance[0][r][nx - 1] * (eta[at] - eta[at + nx - 1]);
        Kernels.BEST.addDifference(eta, at + 1, -dt, weight, 1, flow[0], at + 1, at, nx - 1);
        eta[at] -= dt * weight[0] * (flow[0][at] - flow[0][at + nx - 1]);
        if (flow.length > 1) {
            Kernels.BEST.addDifference(
                    eta, at, -dt, weight, 0, flow[1], at, Math.floorMod(r - 1, shape.rows()) * nx, nx);
        }
    }

    private void moveBed(double time) {
        basin.move(time, eta, flow);
        bedTime = time;
    }

    @Override
    public double[] state() {
        return eta;
    }

    /** The fields are eta, the velocities, and the highest eta. */
    @Override
    public double value(int field, int node) {
        if (basin.land.get(node) || domain.outside().get(node)) {
            return Double.NaN;
        }
        if (field == 0 || field > flow.length) {
            return field == 0 ? eta[node] : Math.max(highest[node], eta[node]);
        }
        int axis = field - 1;
        int before = shape.neighbour(node, axis, -1);
        if (before < 0 || shape.neighbour(node, axis, 1) < 0) {
            return unwalled.get(node) ? velocity(axis, before < 0 ? node : before) : 0;
        }
        return (velocity(axis, before) + velocity(axis, node)) / 2;
    }

    /** The velocity through a face, brought half a step on to the time of eta. */
    private double velocity(int axis, int node) {
        double section = basin.section(axis, node);
        return section == 0
                ? 0
                : (flow[axis][node]
                                - previousDt
                                        / 2
                                        * basin.conductance(axis, node)
                                        * (eta[shape.neighbour(node, axis, 1)] - eta[node]))
                        / section;
    }

    @Override
    public List<Output> outputs() {
        List<String> names =
                Stream.concat(equation.names().stream(), Stream.of("etaMax")).toList();
        return IntStream.range(0, names.size())
                .mapToObj(field -> {
                    double[] values = new double[eta.length];
                    Parallel.range(values.length, 4, (from, to) -> {
                        for (int node = from; node < to; node++) {
                            values[node] = value(field, node);
                        }
                    });
                    return new Output(names.get(field), values, 0, values.length);
                })
                .toList();
    }

    @Override
    public Domain domain() {
        return domain;
    }

    @Override
    public long unknowns() {
        return (long) (1 + flow.length) * (eta.length - basin.land.cardinality());
    }

    @Override
    public List<Double> integrals() {
        return List.of(new Volumes(basin.cells).integral(eta, 0));
    }

    @Override
    public void exchange(Archive archive) {
        previousDt = archive.number(previousDt);
        bedTime = archive.number(bedTime);
        if (archive.isRead() && bedMoves) {
            moveBed(bedTime);
        }
        archive.vector(eta);
        archive.vector(highest);
        Arrays.stream(flow).forEach(archive::vector);
        layers.forEach(layer -> layer.exchange(archive));
    }
}
