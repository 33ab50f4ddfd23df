package dev.residuum.core.grid;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Program;
import dev.residuum.core.formula.Slots;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/** A formula at a fixed list of points. What depends on their places alone is computed once. For one thread. */
public final class PointList {
    private final Program program;
    private final Program.Evaluator evaluator;
    private final int count;

    /** The known variables are given by slot, each as a function of the point's number. */
    public PointList(Expr formula, int count, IntFunction<IntToDoubleFunction> known) {
        this.count = count;
        program = new Program(List.of(formula), slot -> slot != Slots.TIME && slot != Slots.PARAMETER);
        evaluator = program.wideEvaluator(Math.max(1, count));
        for (int slot : program.slots()) {
            if (count > 0 && !Slots.isField(slot) && slot != Slots.TIME && slot != Slots.PARAMETER) {
                Arrays.setAll(evaluator.input(slot), known.apply(slot));
            }
        }
    }

    /** At some nodes of a grid. */
    public static PointList atNodes(Expr formula, Grid grid, int[] nodes) {
        Shape shape = grid.shape();
        return new PointList(
                formula,
                nodes.length,
                axis -> point -> axis < 3 ? grid.axis(axis).node(shape.index(nodes[point], axis)) : 0);
    }

    /** The fields' slots that the formula reads. */
    public int[] fieldSlots() {
        return Arrays.stream(program.slots()).filter(Slots::isField).toArray();
    }

    /** The values of such a slot, to be filled. */
    public double[] input(int slot) {
        return evaluator.input(slot);
    }

    /** The values, which must not be written to. */
    public double[] at(double time, double parameter) {
        evaluator.set(Slots.TIME, time);
        evaluator.set(Slots.PARAMETER, parameter);
        evaluator.run(Math.max(1, count));
        return evaluator.output(0);
    }

    /** The cost of all points, in additions. */
    public double cost() {
        return (double) count * (program.cost() + GATHERING);
    }

    /** What it takes to fetch a point's values and put its result in place. */
    private static final int GATHERING = 100;
}
