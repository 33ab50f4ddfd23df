package dev.residuum.core.linear.multigrid;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.LinearSolver;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.Sweep;
import dev.residuum.core.linear.multigrid.CycleOptions.Cycle;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** V, W and F cycles and full multigrid over any list of levels, with a direct solve below the last. */
public final class Multigrid implements Sweep {
    private static final double SLOW = 0.55;

    private final Matrix matrix;
    private final List<Level> levels;
    private final Preconditioner coarsest;
    private final Cycle cycle;
    /** The right side and the solution of the grid below each level. */
    private final double[][] coarseB;

    private final double[][] coarseX;
    /** Whether W and F cycles branch below a level: only once the points have fallen by four, or the cost would grow. */
    private final boolean[] branches;

    Multigrid(Matrix matrix, List<Level> levels, Preconditioner coarsest, Cycle cycle) {
        this.matrix = matrix;
        this.levels = levels;
        this.coarsest = coarsest;
        this.cycle = cycle;
        coarseB =
                levels.stream().map(level -> new double[level.coarse().size()]).toArray(double[][]::new);
        coarseX =
                levels.stream().map(level -> new double[level.coarse().size()]).toArray(double[][]::new);
        branches = new boolean[levels.size()];
        for (int l = 0; l < levels.size() - 1; l++) {
            branches[l] = !levels.get(l).halves() || (l > 0 && !branches[l - 1]);
        }
    }

    /** What the finest level does. */
    public String description() {
        return levels.isEmpty()
                ? "a direct solve, as there is nothing to coarsen"
                : levels.get(0).description();
    }

    @Override
    public void forward(double[] b, double[] x) {
        try (Finest vectors = new Finest(b, x, false)) {
            visit(0, cycle, vectors.b, vectors.x, false);
        }
    }

    @Override
    public Preconditioner fromZero() {
        return (r, z) -> {
            Vectors.clear(z);
            try (Finest vectors = new Finest(r, z, true)) {
                visit(0, cycle, vectors.b, vectors.x, true);
            }
        };
    }

    /** The caller's vectors, in the finest level's order until they are closed. */
    private final class Finest implements AutoCloseable {
        final double[] b;
        final double[] x;
        private boolean arranged = true;

        Finest(double[] b, double[] x, boolean zero) {
            this.b = b;
            this.x = x;
            arrange(0, b);
            if (!zero) {
                arrange(0, x);
            }
        }

        void arranged(boolean wanted) {
            if (wanted && !arranged) {
                arrange(0, b);
                arrange(0, x);
            } else if (arranged && !wanted) {
                restore(0, b);
                restore(0, x);
            }
            arranged = wanted;
        }

        @Override
        public void close() {
            arranged(false);
        }
    }

    private void arrange(int l, double[] values) {
        if (l < levels.size()) {
            levels.get(l).arrange(values);
        }
    }

    private void restore(int l, double[] values) {
        if (l < levels.size()) {
            levels.get(l).restore(values);
        }
    }

    /**
     * The solver that repeats cycles; if {@code full}, its first iteration is a pass of full multigrid. Should the cycles
     * prove slow, it goes on with the hierarchy that {@code stronger} gives, if that gives one.
     */
    public LinearSolver solver(boolean full, Supplier<Optional<Multigrid>> stronger) {
        return (b, x, monitor) -> {
            monitor.patience(30);
            boolean zero = monitor.isAtZero();
            if (full && !zero) {
                start(b, x);
            }
            Multigrid replacement = null;
            try (Finest vectors = new Finest(b, x, zero)) {
                if (full && zero && !levels.isEmpty()) {
                    nest(0, b, x);
                }
                double residual = Double.POSITIVE_INFINITY;
                int slowCycles = 0;
                boolean goOn = true;
                while (goOn && replacement == null) {
                    double before = residual;
                    vectors.arranged(true);
                    residual = cycleAndMeasure(b, x);
                    slowCycles = residual > SLOW * before ? slowCycles + 1 : 0;
                    // The monitor reads x only for some criteria, and to tell whether rounding has stalled the
                    // iteration.
                    vectors.arranged(slowCycles == 0 && !monitor.needsIterate());
                    goOn = monitor.next(residual);
                    replacement = goOn && slowCycles == 3 ? stronger.get().orElse(null) : null;
                }
            }
            if (replacement != null) {
                replacement.solver(false, Optional::empty).iterate(b, x, monitor);
            }
        };
    }

    private double cycleAndMeasure(double[] b, double[] x) {
        if (levels.isEmpty()) {
            coarsest.apply(b, x);
            return matrix.residualNorm(b, x);
        }
        correct(0, cycle, b, x, false);
        return levels.get(0).ascendAndMeasure(matrix, b, x, coarseX[0]);
    }

    /** Moves x to the interpolated solution of the coarser grids, each solved from the one below by one cycle. */
    public void start(double[] b, double[] x) {
        if (levels.isEmpty()) {
            return;
        }

        double[] r = new double[x.length];
        double[] change = new double[x.length];
        matrix.residual(b, x, r);
        arrange(0, r);
        nest(0, r, change);
        restore(0, change);
        Vectors.add(x, 1, change);
    }

    private void nest(int l, double[] b, double[] x) {
        levels.get(l).restrict(b, coarseB[l]);
        arrange(l + 1, coarseB[l]);
        if (l + 1 < levels.size()) {
            nest(l + 1, coarseB[l], coarseX[l]);
        }
        visit(l + 1, cycle, coarseB[l], coarseX[l], false);
        restore(l + 1, coarseX[l]);
        levels.get(l).interpolate(b, x, coarseX[l]);
    }

    private void visit(int l, Cycle kind, double[] b, double[] x, boolean fromZero) {
        if (l == levels.size()) {
            coarsest.apply(b, x);
            return;
        }
        correct(l, kind, b, x, fromZero);
        levels.get(l).ascend(b, x, coarseX[l]);
    }

    private void correct(int l, Cycle kind, double[] b, double[] x, boolean fromZero) {
        levels.get(l).descend(b, x, coarseB[l], fromZero);
        arrange(l + 1, coarseB[l]);
        Vectors.clear(coarseX[l]);
        visit(l + 1, kind, coarseB[l], coarseX[l], true);
        if (kind != Cycle.V && branches[l]) {
            visit(l + 1, kind == Cycle.W ? Cycle.W : Cycle.V, coarseB[l], coarseX[l], false);
        }
        restore(l + 1, coarseX[l]);
    }
}
