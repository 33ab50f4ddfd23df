package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.discretization.Limiters;
import dev.residuum.core.discretization.NodeFormulas;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.NodeRows;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.grid.StateFormula;
import dev.residuum.core.grid.StencilInputs;
import dev.residuum.core.linear.Offset;
import dev.residuum.core.problem.TimeOptions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;

/** What Godunov's flux along one axis takes from each node, as a formula of its neighbours. It is {@link Transport}'s arithmetic. */
final class AxisFlux {
    private static final int U = Slots.value(0, Slots.Kind.STATE);

    /** A node's own flux counts as none below this part of that through its face. */
    private static final double NOTHING = 1e-11;

    private final StencilInputs inputs;
    private final Grid grid;
    private final Shape shape;
    private final Faces faces;
    private final Expr flux;
    private final IntPredicate wall;

    AxisFlux(StencilInputs inputs, Grid grid, Faces faces, Expr flux, IntPredicate wall) {
        this.inputs = inputs;
        this.grid = grid;
        this.faces = faces;
        this.flux = flux;
        this.wall = wall;
        shape = grid.shape();
    }

    /** Whether the flux has a value at every state. */
    boolean isPolynomial() {
        return flux.degreeIn(U, 8) <= 8;
    }

    private Expr at(int vector, int field, int steps) {
        Offset offset = Offset.along(faces.axis, steps);
        return inputs.at(vector, field, offset.x(), offset.y(), offset.z());
    }

    private Expr u(int steps) {
        return at(NodeFormulas.STATE, 0, steps);
    }

    /** A value that depends on the index along the axis, of the node so many steps on. */
    private Expr byIndex(int steps, IntToDoubleFunction value) {
        return inputs.coefficient(
                faces.axis,
                i -> shape.wrap(faces.axis, i + steps) < 0
                        ? Double.NaN
                        : value.applyAsDouble(shape.wrap(faces.axis, i + steps)));
    }

    /** A value that the edge sets, of the node so many steps on; 1 in a box. */
    private Expr shaped(int steps, IntToDoubleFunction byNode) {
        return !faces.isShaped()
                ? Expr.ONE
                : inputs.coefficient(NodeRows.of(shape, node -> {
                    int other = shape.neighbour(node, faces.axis, steps);
                    return other < 0 ? Double.NaN : byNode.applyAsDouble(other);
                }));
    }

    private Expr isOpen(int face) {
        return shaped(face, node -> faces.open(node) > 0 ? 1 : 0);
    }

    /** The aperture of a face times the gain of the node that it is so many steps from. */
    private Expr weight(int face) {
        return shaped(
                0,
                node -> shape.neighbour(node, faces.axis, face) < 0
                        ? 0
                        : faces.gain(node) * faces.open(shape.neighbour(node, faces.axis, face)));
    }

    /** The spacing of a face in units of the smallest. */
    private double stretch(int face) {
        return faces.spacing[face] == 0 ? Double.NaN : faces.spacing[face] / faces.smallest;
    }

    private Expr rise(int face) {
        return u(face + 1)
                .minus(u(face))
                .times(byIndex(face, i -> 1 / stretch(i)))
                .times(isOpen(face));
    }

    /** Half of a node's limited slope. At the first node there is one slope, and at the last none. */
    private Expr halfSlope(TimeOptions.Limiter limiter) {
        Expr first = byIndex(0, i -> i == 0 && !faces.periodic ? 1 : 0);
        Expr used = faces.besideSteps.isEmpty()
                ? Expr.ONE
                : inputs.coefficient(NodeRows.of(shape, node -> faces.besideSteps.get(node) ? 0 : 1));
        return used.times(Limiters.half(limiter, rise(-1).plus(first.times(rise(0))), rise(0)));
    }

    /** The same, cut near the states where the flux inflects as {@link Inflections} says. */
    Expr halfSlope(TimeOptions.Limiter limiter, List<Expr> inflections, Expr range) {
        Expr least = u(-Inflections.REACH);
        Expr greatest = least;
        Expr roughest = Expr.ZERO;
        for (int steps = -Inflections.REACH; steps <= Inflections.REACH; steps++) {
            least = least.lesser(u(steps));
            greatest = greatest.greater(u(steps));
            roughest = roughest.greater(u(steps + 1)
                    .minus(u(steps))
                    .minus(u(steps).minus(u(steps - 1)))
                    .abs());
        }
        Expr cut = range.times(Inflections.ROUGH).ifBelow(roughest, Expr.ZERO, halfSlope(TimeOptions.Limiter.MINMOD));
        Expr slope = halfSlope(limiter);
        for (Expr state : inflections) {
            slope = least.minus(state).times(greatest.minus(state)).ifBelow(Expr.ZERO, cut, slope);
        }
        return slope;
    }

    /** This axis's part of one of the kernel's vectors, at the node so many steps on. */
    IntFunction<Expr> stored(int vector) {
        return steps -> at(vector, faces.axis, steps);
    }

    /** The divergence, from the fluxes through the faces after the nodes so many steps on. */
    Expr divergence(IntFunction<Expr> through) {
        Expr outer = byIndex(0, i -> faces.area[i] / faces.width[i]);
        Expr inner = byIndex(0, i -> faces.area[faces.previous(i)] / faces.width[i]);
        Expr out = through.apply(0).times(outer);
        Expr in = through.apply(-1).times(inner);
        Expr net = outer.equals(inner) && !faces.isShaped()
                ? through.apply(0).minus(through.apply(-1)).times(outer)
                : out.times(weight(0)).minus(in.times(weight(-1)));
        Expr open = faces.periodic
                ? Expr.ZERO
                : inputs.coefficient(NodeRows.of(shape, node -> {
                    int i = shape.index(node, faces.axis);
                    return (i != 0 && i != faces.size - 1) || wall.test(node) || faces.nodeArea[i] == 0
                            ? 0
                            : (i == 0 ? 0.5 : -0.5) * faces.sideGain(node);
                }));
        if (open.isZero()) {
            return net;
        }
        Expr own = placed(flux, -1, 0).apply(u(0)).times(byIndex(0, i -> faces.nodeArea[i] / faces.width[i]));
        Expr within = Expr.call(
                Op.IF,
                shaped(
                        0,
                        node -> faces.open(shape.index(node, faces.axis) == 0 ? node : node - shape.stride(faces.axis))
                                        > 0
                                ? 1
                                : 0),
                out.plus(in),
                own);
        return net.minus(within.abs().times(NOTHING).ifBelow(own.abs(), open.times(own.plus(within)), Expr.ZERO));
    }

    /** Godunov's flux through the face after the node so many steps on: the least of the flux between the face's two states if they rise, and the greatest if they fall.
     * @param turns where the flux turns; a quadratic one finds that itself */
    Expr through(int face, IntFunction<Expr> halfSlope, FluxShape form, List<Expr> turns) {
        Expr width = byIndex(face, this::stretch);
        Expr left = u(face).plus(halfSlope.apply(face).times(width));
        Expr right = u(face + 1).minus(halfSlope.apply(face + 1).times(width));
        UnaryOperator<Expr> f = placed(flux, faces.axis, face);
        if (form.isQuadratic()) {
            return within(face, f.apply(upwindState(face, left, right, form)));
        }
        Expr jump = right.minus(left);
        Expr drift = f.apply(right).minus(f.apply(left)).times(jump);
        Expr chosen = drift.ifBelow(Expr.ZERO, f.apply(right), f.apply(left));
        for (Expr turn : turns) {
            Expr extreme = f.apply(turn).minus(chosen).times(jump).ifBelow(Expr.ZERO, f.apply(turn), chosen);
            chosen = left.minus(turn).times(right.minus(turn)).ifBelow(Expr.ZERO, extreme, chosen);
        }
        // A flux that has no value must show.
        return within(face, isPolynomial() ? chosen : chosen.plus(drift.minus(drift)));
    }

    /** The state from which the waves come, or the sonic one if they leave the face on both sides. */
    private Expr upwindState(int face, Expr left, Expr right, FluxShape form) {
        UnaryOperator<Expr> speed = placed(form.affineSpeed(), faces.axis, face);
        Expr forward = speed.apply(left);
        Expr backward = speed.apply(right).negate();
        Expr upwind = forward.ifBelow(backward, right, left);
        return !form.affineSpeed().uses(U)
                ? upwind
                : Expr.ZERO.ifBelow(
                        forward.ifBelow(backward, backward, forward),
                        upwind,
                        placed(form.vertex(), faces.axis, face).apply(Expr.ZERO));
    }

    /** There is no face after the last node or across the edge, and a formula may have no value there. */
    private Expr within(int face, Expr value) {
        return isPolynomial()
                ? value
                : Expr.ZERO.ifBelow(
                        byIndex(face, i -> faces.spacing[i] > 0 ? 1 : 0).times(isOpen(face)), value, Expr.ZERO);
    }

    /** A formula of u at the faces across an axis, or at the nodes for −1, so many steps on. */
    private UnaryOperator<Expr> placed(Expr formula, int faceAxis, int steps) {
        Offset offset = Offset.along(faces.axis, steps);
        Map<Expr, Expr> parts = new HashMap<>();
        for (Expr part : formula.partsIn(slot -> slot < 3)) {
            double[] values = new double[shape.nodes()];
            new StateFormula(grid, part, faceAxis).evaluate(0, 0, values, values);
            for (int node = 0; faces.isShaped() && node < values.length; node++) {
                values[node] =
                        (faceAxis < 0 ? faces.isOutside(node) && !Double.isFinite(values[node]) : faces.open(node) == 0)
                                ? 0
                                : values[node];
            }
            parts.put(
                    part,
                    inputs.coefficient(
                            NodeRows.of(values, 0).shifted(shape, offset.x(), offset.y(), offset.z(), Double.NaN)));
        }
        Map<Expr, Expr> made = new HashMap<>();
        return state -> made.computeIfAbsent(
                state, any -> formula.substitute(parts, slot -> slot == U ? state : Expr.variable(slot)));
    }
}
