package dev.residuum.core.grid;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Program;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.kernel.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A formula of place, time and the values of fields, compiled for all nodes of a grid, or all faces after them. */
public final class StateFormula {
    private final Shape shape;
    private final Program program;
    private final int[] fieldSlots;
    private final double[][] places = new double[3][];

    /** At the points midway to the next node along an axis or, if that is −1, at the nodes. */
    public StateFormula(Grid grid, Expr formula, int faceAxis) {
        shape = grid.shape();
        program = new Program(List.of(formula), slot -> slot == 0 || Slots.isField(slot));
        fieldSlots = Arrays.stream(program.slots()).filter(Slots::isField).toArray();
        Arrays.setAll(
                places,
                d -> IntStream.range(0, shape.size(d))
                        .mapToDouble(i -> grid.axis(d).node(i)
                                + (d == faceAxis ? grid.axis(d).spacing(i) / 2 : 0))
                        .toArray());
    }

    /** The vector u holds one field after another. */
    public void evaluate(double time, double parameter, double[] u, double[] out) {
        evaluate(time, parameter, u, (node, values, n) -> System.arraycopy(values, 0, out, node, n));
    }

    void evaluate(double time, double parameter, double[] u, Sampler.Rows receiver) {
        Parallel.range(shape.rows(), shape.nx(), (firstRow, lastRow) -> {
            Program.Evaluator evaluator = program.evaluator(shape.nx());
            evaluator.set(Slots.TIME, time);
            evaluator.set(Slots.PARAMETER, parameter);
            for (int from = 0; from < shape.nx(); from += evaluator.capacity()) {
                int n = Math.min(evaluator.capacity(), shape.nx() - from);
                evaluator.set(0, places[0], from, n);
                for (int row = firstRow; row < lastRow; row++) {
                    Checkpoint.pass();
                    evaluator.set(1, places[1][row % shape.ny()]);
                    evaluator.set(2, places[2][row / shape.ny()]);
                    for (int slot : fieldSlots) {
                        evaluator.set(slot, u, Slots.field(slot) * shape.nodes() + row * shape.nx() + from, n);
                    }
                    evaluator.run(n);
                    receiver.accept(row * shape.nx() + from, evaluator.output(0), n);
                }
            }
        });
    }

    /** The place that belongs to a node. */
    public double[] place(int node) {
        return new double[] {
            places[0][shape.index(node, 0)], places[1][shape.index(node, 1)], places[2][shape.index(node, 2)]
        };
    }
}
