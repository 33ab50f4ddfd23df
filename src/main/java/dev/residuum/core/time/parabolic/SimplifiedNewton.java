package dev.residuum.core.time.parabolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.kernel.Extent;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.problem.Condition;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Newton's method with a Jacobian that is kept from stage to stage and from step to step, while the corrections shrink
 * quickly (Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.8).
 */
final class SimplifiedNewton {
    /** The part of a step's allowed error that a stage may keep. */
    private static final double SHARE = 0.005;

    private static final double LINEAR_SLACK = 1e-2;
    private static final int MOST_ITERATIONS = 8;

    /** With a limiter the Jacobian is never the true one, and corrections shrink slowly. */
    private static final int MOST_LIMITED_ITERATIONS = 25;

    /** Past this ratio of successive corrections the Jacobian is renewed. */
    private static final double SLOW = 0.15;

    private final Discretization discretization;
    private final Consumer<double[]> findResidual;
    private final double[] residual;
    private final double[] change;
    private final Effort effort;
    private final int nodes;
    private final int fields;

    /** Whether a field has no held node, and so a total that may have to be kept. */
    private final boolean closed;

    private boolean exact;
    /** Whether the next solve renews the Jacobian. */
    boolean stale;

    /** Finding the residual of a state leaves it in the given vector. */
    SimplifiedNewton(
            Discretization discretization,
            Consumer<double[]> findResidual,
            double[] residual,
            double[] change,
            Effort effort) {
        this.discretization = discretization;
        this.findResidual = findResidual;
        this.residual = residual;
        this.change = change;
        this.effort = effort;
        nodes = discretization.shape().nodes();
        fields = discretization.fields().size();
        closed = discretization.fields().stream()
                .anyMatch(field ->
                        field.boundary().pieces().noneMatch(piece -> piece.condition() instanceof Condition.Dirichlet));
    }

    /** The Jacobian is asked for as it is kept or, given true, anew at u. False if the corrections do not die away. */
    boolean solve(
            Function<Boolean, Linearized> jacobian,
            boolean constant,
            boolean limited,
            double[] u,
            double[] allowed,
            DoubleConsumer progress) {
        long setUps = effort.setUps;
        Linearized equations = jacobian.apply(stale);
        stale = false;
        double last = Double.NaN;
        double firstNorm = Double.NaN;
        for (int iteration = 0; iteration < (limited ? MOST_LIMITED_ITERATIONS : MOST_ITERATIONS); iteration++) {
            findResidual.accept(u);
            double norm = Vectors.norm(residual);
            firstNorm = iteration == 0 ? norm : firstNorm;
            if (norm == 0) {
                return true;
            }
            if (!correct(equations, u, LINEAR_SLACK).succeeded()) {
                return false;
            }
            progress.accept(norm / firstNorm);
            double size = IntStream.range(0, fields)
                    .mapToDouble(f ->
                            Extent.of(change, f * nodes, nodes, new BitSet()).size() / (SHARE * allowed[f]))
                    .max()
                    .orElseThrow();
            double rate = size / last;
            boolean slow = rate > SLOW && size > 0.1 && !constant;
            if (iteration > 0 && (size < 0.01 || (rate < 1 && size * rate / (1 - rate) <= 1))) {
                stale = slow && !limited;
                rebalance(equations, u);
                return true;
            }
            last = size;
            if (slow && effort.setUps == setUps && (!limited || rate > 0.7)) {
                equations = jacobian.apply(true);
                last = Double.NaN;
            } else if (rate >= 1 || Double.isNaN(size)) {
                break;
            }
        }
        stale = true;
        return false;
    }

    /** Adds the correction for the residual that was last found. */
    Outcome correct(Linearized equations, double[] u, double slack) {
        Vectors.clear(change);
        Outcome outcome = equations.setUp().solve(residual, change, slack);
        effort.solved(outcome);
        exact = outcome.residual() < 1e-11;
        Vectors.add(u, 1, change);
        return outcome;
    }

    /**
     * A rough linear solve leaves a residual whose sum is made or lost. Each field is moved by a multiple of the last
     * correction's magnitude, so that no sum is left; a constant would stir the places that nothing has reached.
     */
    void rebalance(Linearized equations, double[] u) {
        if (exact || !closed) {
            return;
        }
        double[] shape = new double[u.length];
        double[] image = new double[u.length];
        double[][] system = new double[fields][fields + 1];
        equations.jacobian().residual(residual, change, image);
        sumInto(system, fields, image);
        for (int f = 0; f < fields; f++) {
            Vectors.clear(shape);
            for (int at = f * nodes; at < (f + 1) * nodes; at++) {
                shape[at] = Math.abs(change[at]);
            }
            equations.jacobian().apply(shape, image);
            sumInto(system, f, image);
        }
        double[] multiples = eliminate(system);
        if (Vectors.maxAbs(multiples) < 0.5) {
            for (int f = 0; f < fields; f++) {
                for (int at = f * nodes; at < (f + 1) * nodes; at++) {
                    u[at] += multiples[f] * Math.abs(change[at]);
                }
            }
        }
    }

    private void sumInto(double[][] system, int column, double[] image) {
        Vectors.clear(image, discretization.fixed());
        for (int f = 0; f < fields; f++) {
            double sum = 0;
            for (int at = f * nodes; at < (f + 1) * nodes; at++) {
                sum += image[at];
            }
            system[f][column] = sum;
        }
    }

    /** Gauss and Jordan on rows whose last entry is the right side. A field that was not corrected has no pivot, and stays. */
    private static double[] eliminate(double[][] rows) {
        int n = rows.length;
        for (int pivot = 0; pivot < n; pivot++) {
            for (int row = 0; row < n && rows[pivot][pivot] != 0; row++) {
                if (row != pivot) {
                    Kernels.BEST.add(rows[row], 0, -rows[row][pivot] / rows[pivot][pivot], rows[pivot], 0, n + 1);
                }
            }
        }
        return IntStream.range(0, n)
                .mapToDouble(row -> rows[row][row] == 0 ? 0 : rows[row][n] / rows[row][row])
                .toArray();
    }
}
