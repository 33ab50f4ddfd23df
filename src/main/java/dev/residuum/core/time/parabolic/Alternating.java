package dev.residuum.core.time.parabolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.Value;
import dev.residuum.core.time.Enthalpy;
import dev.residuum.core.time.FieldStepper;
import dev.residuum.core.time.Rates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * ADI and LOD. ADI solves Π (I + Δt A(d) / 2) Δu = Δt ∂u/∂t, which is Peaceman–Rachford in 2D and Douglas in 3D. LOD takes
 * a Crank–Nicolson step along each axis in turn. Where the directions commute, those steps multiply out to ADI's factors
 * (exactly in 2D, to third order in 3D), and sources and side values enter in that form: shared among the steps, they would
 * cost an order.
 */
public final class Alternating extends FieldStepper {
    private final List<Direction> directions;
    private final @Nullable Rates all;
    private final Enthalpy enthalpy;
    private final boolean linear;
    /** Whether one evaluation at the middle of the step will do: the equation is linear, and no term on a side moves. */
    private final boolean simple;

    private final int[] fixed;
    private final double[] boundaryChange;
    private final double[] change;

    public Alternating(Discretization discretization, boolean locallyOneDimensional) {
        super(discretization);
        linear = discretization.fields().size() == 1
                && discretization.terms(Role.equation()).isAffine();
        simple = linear && !discretization.terms(Role.steady()).onBoundary().usesTime();
        directions = IntStream.range(0, discretization.grid().dimensions())
                .mapToObj(axis -> new Direction(discretization, axis, !linear))
                .toList();
        all = locallyOneDimensional && !(commutes() && hasData())
                ? null
                : new Rates(discretization, discretization.terms(Role.steady()), false);
        enthalpy = new Enthalpy(discretization, false);
        fixed = discretization.fixed().stream().toArray();
        boundaryChange = new double[fixed.length];
        change = new double[u.length];
    }

    private boolean commutes() {
        Field field = discretization.fields().get(0);
        return linear
                && discretization.grid().inside() == null
                && field.source().expr().slots().noneMatch(Slots::isField)
                && field.coefficients().allMatch(value -> value.expr().isConstant())
                && field.boundary().sides().values().stream().allMatch(pieces -> pieces.size() == 1)
                && field.boundary()
                        .pieces()
                        .allMatch(piece -> piece.condition().values().stream().noneMatch(Value::usesUnknowns)
                                && !(piece.condition() instanceof Condition.Robin robin
                                        && !robin.transfer().expr().isConstant()));
    }

    private boolean hasData() {
        return !discretization.terms(Role.steady()).data().vector().isZero()
                || discretization
                        .fields()
                        .get(0)
                        .boundary()
                        .pieces()
                        .anyMatch(piece -> piece.condition() instanceof Condition.Dirichlet held
                                && !held.value().expr().isZero());
    }

    /** LOD is of second order only where the directions commute. */
    @Override
    public int order() {
        return all == null ? 1 : 2;
    }

    @Override
    public double limit(double time) {
        return Double.POSITIVE_INFINITY;
    }

    @Override
    public boolean limitVaries() {
        return false;
    }

    @Override
    public void step(double time, double dt) {
        State start = State.at(time + dt / 2, 0, u);
        if (all != null) {
            advance(all, directions, start, time, time + dt, dt);
            return;
        }
        // Each axis moves the sides' data on by its share of the step.
        double share = dt / directions.size();
        for (int d = 0; d < directions.size(); d++) {
            advance(
                    directions.get(d).rates,
                    List.of(directions.get(d)),
                    start,
                    time + d * share,
                    time + (d + 1) * share,
                    dt);
        }
    }

    /** A step of dt along some axes, while the data go from one time to another. */
    private void advance(Rates rates, List<Direction> axes, State start, double from, double to, double dt) {
        if (discretization.boundaryMoves()) {
            Arrays.stream(fixed).forEach(at -> change[at] = u[at]);
            discretization.impose(change, to, 0);
            Arrays.setAll(boundaryChange, m -> change[fixed[m]] - u[fixed[m]]);
        }
        List<Direction.Factors> factors =
                axes.stream().map(direction -> direction.factor(start, dt)).toList();
        if (simple) {
            rates.evaluate(start, 0, dt, 0, change);
            moveBoundary(change);
            factors.forEach(factor -> factor.solve(change));
        } else {
            double[] mass = rates.mass(start).clone();
            List<double[]> ahead = douglas(axes, factors, mass, from, to, dt);
            if (!linear) {
                correct(rates, axes, factors, ahead, mass, start, to, dt);
            }
        }
        Vectors.add(u, 1, change);
    }

    private void moveBoundary(double[] vector) {
        for (int m = 0; m < fixed.length; m++) {
            vector[fixed[m]] = boundaryChange[m];
        }
    }

    /**
     * Douglas's stages: an Euler step, and then the trapezoidal rule along each axis. A side's data change in the stage of its own
     * axis, whose factor is as stiff as they are. Returns each axis's force at the later time.
     */
    private List<double[]> douglas(
            List<Direction> axes, List<Direction.Factors> factors, double[] mass, double from, double to, double dt) {
        List<double[]> now = axes.stream().map(axis -> force(axis, from, u)).toList();
        List<double[]> ahead = new ArrayList<>();
        Vectors.clear(change);
        now.forEach(force -> addRate(change, dt, force, mass));
        moveBoundary(change);
        for (int d = 0; d < axes.size(); d++) {
            boolean moves = axes.get(d).rates.usesTime();
            ahead.add(moves ? force(axes.get(d), to, u) : now.get(d));
            if (moves) {
                Vectors.combine(now.get(d), 1, ahead.get(d), -1, now.get(d));
                addRate(change, dt / 2, now.get(d), mass);
            }
            factors.get(d).solve(change);
        }
        return ahead;
    }

    /** Nonlinear and coupled terms are not all in the factors, so a second sweep adds what each axis's linearization missed. */
    private void correct(
            Rates rates,
            List<Direction> axes,
            List<Direction.Factors> factors,
            List<double[]> ahead,
            double[] mass,
            State start,
            double to,
            double dt) {
        double[] heat = new double[u.length];
        double[] predicted = change.clone();
        Vectors.multiply(heat, change, mass);
        enthalpy.store(start, heat, predicted);
        Vectors.add(predicted, 1, u);
        double[] correction = new double[u.length];
        for (int d = 0; d < axes.size(); d++) {
            double[] missed = force(axes.get(d), to, predicted);
            Vectors.add(missed, -1, ahead.get(d));
            addRate(correction, dt / 2, missed, mass);
            Vectors.copy(missed, change);
            factors.get(d).applyImplicitPart(missed);
            Vectors.add(correction, 1, missed);
            factors.get(d).solve(correction);
        }
        Vectors.add(change, 1, correction);
        Vectors.multiply(heat, change, mass);
        Vectors.combine(predicted, 0.5, predicted, 0.5, u);
        Vectors.clear(change);
        addRate(change, 1, heat, rates.mass(State.at(start.time(), 0, predicted)));
        enthalpy.store(start, heat, change);
    }

    private double[] force(Direction axis, double time, double[] state) {
        double[] force = new double[u.length];
        axis.rates.force(State.at(time, 0, state), force);
        return force;
    }

    private static void addRate(double[] out, double scale, double[] force, double[] mass) {
        Parallel.range(out.length, 1, (from, to) -> {
            for (int at = from; at < to; at++) {
                out[at] += scale * force[at] / mass[at];
            }
        });
    }
}
