package dev.residuum.core.time;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Coordinates;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Outline;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.Value;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The layers beyond a problem's {@code absorbing} sides. Every formula keeps in a layer the value that it has on the side.
 * Linear waves get an even layer that is perfectly matched. Finite volumes get one whose cells grow until their own damping
 * has taken up the waves (Appelö and Colonius, 2009).
 *
 * @param before the cells that are added at the low end of each axis
 * @param after and at the high end
 * @param matched whether the layers are perfectly matched ones
 */
public record Padding(Problem problem, List<Integer> before, List<Integer> after, boolean matched) {
    /** The logarithm of how much longer a growing layer's last cell is than its first. */
    private static final double GROWTH = 4;

    public static Padding of(Problem problem) {
        Equation equation = problem.equation();
        boolean matched = equation instanceof Equation.Wave
                || (equation instanceof Equation.ShallowWater water && !water.nonlinear());
        boolean solid = problem.grid().dimensions() == 3;
        int cells = matched
                ? (solid ? 20 : 32)
                : equation.type() == Equation.Type.SHALLOW_WATER || equation instanceof Equation.LawSystem
                        ? (solid ? 32 : 64)
                        : 0;
        IntFunction<List<Integer>> layers = outward -> IntStream.range(0, 3)
                .mapToObj(axis -> absorbs(problem, Side.of(axis, outward)) ? cells : 0)
                .toList();
        return new Padding(problem, layers.apply(-1), layers.apply(1), matched);
    }

    /** Whether a side absorbs all along, and for every field. */
    public static boolean absorbs(Problem problem, Side side) {
        return side != Side.EDGE
                && problem.equation().fields().stream()
                        .map(field -> field.boundary().on(side))
                        .allMatch(pieces -> !pieces.isEmpty()
                                && pieces.stream()
                                        .allMatch(piece ->
                                                piece.condition() instanceof Condition.Open open && open.absorbing()));
    }

    public boolean isEmpty() {
        return IntStream.range(0, 3).allMatch(axis -> cells(axis) == 0);
    }

    private int cells(int axis) {
        return before.get(axis) + after.get(axis);
    }

    /** The nodes with the layers, for each without. */
    public double enlargement() {
        return IntStream.range(0, 3)
                .mapToDouble(axis ->
                        1 + (double) cells(axis) / problem.grid().axis(axis).size())
                .reduce(1, (a, b) -> a * b);
    }

    /** How far into a layer an index of the padded axis lies, from 0 at the side to 1 at its end. */
    public double depth(int axis, double index) {
        double beyond = index - before.get(axis) - (problem.grid().axis(axis).size() - 1);
        return index < before.get(axis) && before.get(axis) > 0
                ? 1 - index / before.get(axis)
                : beyond > 0 && after.get(axis) > 0 ? beyond / after.get(axis) : 0;
    }

    /** The cells grow slowly at first, so that a wave which runs along the side is not disturbed. */
    private double stretch(int cell, int cells) {
        return matched ? 1 : Math.exp(GROWTH * Math.pow((double) cell / cells, 3));
    }

    private Axis axis(int index) {
        Axis given = problem.grid().axis(index);
        int low = before.get(index);
        int size = given.size();
        if (cells(index) == 0) {
            return given;
        }
        double[] places = new double[size + cells(index)];
        System.arraycopy(given.nodes(), 0, places, low, size);
        for (int i = 1; i <= low; i++) {
            places[low - i] = places[low - i + 1] - given.spacing(0) * stretch(i - 1, low);
        }
        for (int i = 0; i < after.get(index); i++) {
            places[low + size + i] =
                    places[low + size + i - 1] + given.spacing(size - 2) * stretch(i, after.get(index));
        }
        if (problem.grid().metric(index) != Coordinates.CARTESIAN && places[0] < 0) {
            throw new InvalidProblemException(
                    "/boundary/xmin",
                    "An absorbing layer within this radius would reach past the centre. Make the side 'open'.");
        }
        return given.isUniform() && matched
                ? Axis.uniform(places[0], places[places.length - 1], places.length, false)
                : Axis.through(places, false);
    }

    private Expr continued(Expr formula) {
        return formula.substitute(slot -> slot >= Slots.TIME || cells(slot) == 0
                ? Expr.variable(slot)
                : Expr.call(
                        Op.MAX,
                        Expr.constant(problem.grid().axis(slot).from()),
                        Expr.call(
                                Op.MIN, Expr.constant(problem.grid().axis(slot).to()), Expr.variable(slot))));
    }

    /** A matched layer ends in a wall. */
    private Field continued(Field field) {
        Field mapped = field.map(this::continued);
        return !matched
                ? mapped
                : mapped.withBoundary(mapped.boundary()
                        .withConditions(condition -> condition instanceof Condition.Open open && open.absorbing()
                                ? new Condition.Wall()
                                : condition));
    }

    private Equation equation() {
        if (problem.equation() instanceof Equation.Wave wave) {
            return new Equation.Wave(
                    continued(wave.field()),
                    wave.speed().map(this::continued),
                    wave.initialRate().map(this::continued),
                    wave.damping().map(this::continued));
        }
        if (problem.equation() instanceof Equation.ShallowWater water) {
            return new Equation.ShallowWater(
                    continued(water.field()),
                    water.depth().map(this::continued),
                    water.gravity(),
                    Value.map(water.initialVelocity(), this::continued),
                    water.nonlinear(),
                    water.manning().map(this::continued));
        }
        Equation.LawSystem system = (Equation.LawSystem) problem.equation();
        return new Equation.LawSystem(
                system.fields().stream().map(this::continued).toList(),
                system.axes().stream()
                        .map(fluxes -> fluxes.map(this::continued))
                        .toList(),
                system.shown(),
                system.stored().stream().map(this::continued).toList());
    }

    /** The stepper that a function makes of the problem with its layers, showing the user's grid alone. */
    public Stepper stepper(Function<Problem, Stepper> make) {
        if (isEmpty()) {
            return make.apply(problem);
        }
        Grid given = problem.grid();
        Grid grid = new Grid(
                        IntStream.range(0, given.dimensions())
                                .mapToObj(this::axis)
                                .toList(),
                        given.coordinates(),
                        null)
                .shaped(given.outlines().stream()
                        .map(outline -> new Outline(outline.name(), continued(outline.within())))
                        .toList());
        return new Cropped(
                make.apply(new Problem(
                        problem.name(), grid, equation(), problem.time(), problem.discretization(), problem.solver())),
                new Domain(given),
                before);
    }
}
