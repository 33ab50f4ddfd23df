package dev.residuum.core.grid;

import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.formula.Expr;
import java.util.List;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.formula.Program;
import dev.residuum.core.formula.Slots;
/** Evaluates a formula of place and time at the nodes of a grid, a row at a time. */
public final class Sampler {
    /** Receives the values at the nodes from {@code node} up to {@code node + n}, on any thread. */
    public interface Rows { void accept(int node, double[] values, int n); }

    private Sampler() {}

    public static double[] sample(Grid grid, Expr formula, double time) {
        double[] values = new double[grid.shape().nodes()];
        if (!formula.isZero()) { sample(grid, formula, time, (node, row, n) -> System.arraycopy(row, 0, values, node, n)); }
        return values;
    }

    public static void sample(Grid grid, Expr formula, double time, Rows receiver) {
        Shape shape = grid.shape();
        Program program = new Program(List.of(formula), slot -> slot == 0);
        double[] x = grid.axis(0).nodes();
        Parallel.range(shape.rows(), shape.nx(), (firstRow, lastRow) -> {
            Program.Evaluator evaluator = program.evaluator(shape.nx());
            evaluator.set(Slots.TIME, time);
            for (int from = 0; from < shape.nx(); from += evaluator.capacity()) {
                int n = Math.min(evaluator.capacity(), shape.nx() - from);
                evaluator.set(0, x, from, n);
                for (int row = firstRow; row < lastRow; row++) {
                    Checkpoint.pass();
                    evaluator.set(1, grid.axis(1).node(row % shape.ny()));
                    evaluator.set(2, grid.axis(2).node(row / shape.ny()));
                    evaluator.run(n);
                    receiver.accept(row * shape.nx() + from, evaluator.output(0), n);
                }
            }
        });
    }
}
