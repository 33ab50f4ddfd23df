package dev.residuum.core.grid;

import dev.residuum.core.formula.Expr;

/** Evaluates a formula of place and time at the nodes of a grid, a row at a time. */
public final class Sampler {
    /** Receives the values at the nodes from {@code node} up to {@code node + n}, on any thread. */
    public interface Rows {
        void accept(int node, double[] values, int n);
    }

    private Sampler() {}

    public static double[] sample(Grid grid, Expr formula, double time) {
        double[] values = new double[grid.shape().nodes()];
        if (!formula.isZero()) {
            sample(grid, formula, time, (node, row, n) -> System.arraycopy(row, 0, values, node, n));
        }
        return values;
    }

    public static void sample(Grid grid, Expr formula, double time, Rows receiver) {
        new StateFormula(grid, formula, -1).evaluate(time, 0, new double[0], receiver);
    }
}
