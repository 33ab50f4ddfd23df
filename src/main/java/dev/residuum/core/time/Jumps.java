package dev.residuum.core.time;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Shape;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the faces across an axis at which the coefficients of some formulas change abruptly. A face has the number of the node before it. */
public record Jumps(Shape shape, int axis, Function<Expr, double[]> sampler) {
    /** A jump is more than this part of the value. Lesser ones do less harm than dropping the slopes beside them would. */
    private static final double LEAST = 0.05;

    /** And it is more than so many times the change across one of the faces next to it. */
    private static final double STANDS_OUT = 4;

    /** Where a coefficient steps. */
    public BitSet steps(Stream<Expr> formulas) {
        return find(formulas, values -> node -> {
            double left = values[node];
            double right = at(values, node, 1);
            double jump = Math.abs(right - left);
            return jump > LEAST * Math.abs(left)
                    && (jump > STANDS_OUT * Math.abs(left - at(values, node, -1))
                            || jump > STANDS_OUT * Math.abs(at(values, node, 2) - right));
        });
    }

    /** Where one has a spike, as the derivative of a step does. */
    public BitSet spikes(Stream<Expr> formulas) {
        return find(
                formulas,
                values -> node -> Math.abs(values[node]) + Math.abs(at(values, node, 1))
                        > STANDS_OUT * (Math.abs(at(values, node, -1)) + Math.abs(at(values, node, 2))));
    }

    private BitSet find(Stream<Expr> formulas, Function<double[], IntPredicate> test) {
        List<Expr> parts = formulas.flatMap(formula -> formula.partsIn(slot -> slot < Slots.TIME).stream())
                .filter(part -> part.uses(axis) && part.mayJump())
                .distinct()
                .toList();
        BitSet faces = new BitSet();
        for (Expr part : parts) {
            IntStream.range(0, shape.nodes())
                    .filter(test.apply(sampler.apply(part)))
                    .forEach(faces::set);
        }
        return faces;
    }

    private double at(double[] values, int node, int steps) {
        int other = shape.neighbour(node, axis, steps);
        return other < 0 ? Double.NaN : values[other];
    }
}
