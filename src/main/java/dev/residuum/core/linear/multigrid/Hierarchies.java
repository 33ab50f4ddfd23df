package dev.residuum.core.linear.multigrid;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.linear.SparseMatrix;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.Stencils;
import dev.residuum.core.linear.Sweep;
import dev.residuum.core.linear.direct.BandedLu;
import dev.residuum.core.linear.direct.SparseLu;
import dev.residuum.core.linear.direct.Tridiagonal;
import dev.residuum.core.linear.relaxation.Sor;
import dev.residuum.core.linear.relaxation.StripedGaussSeidel;
import dev.residuum.core.linear.sparse.RugeStueben;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Chooses, level by level, the cheapest way to coarsen that is sound for the operator at hand. */
public final class Hierarchies {
    private static final int SMALL = 30;
    private static final int NARROW = 36;
    private static final int NARROW_WITHOUT_ISLANDS = 4;
    private static final int LARGEST_DIRECT = 2000;

    private Hierarchies() {}

    /** Geometric multigrid. It halts with a breakdown if the operator proves to be indefinite. */
    public static Multigrid geometric(Stencil fine, CycleOptions options) {
        List<Level> levels = new ArrayList<>();
        Stencil matrix = fine;
        boolean textbook = options.smoother() != null || options.halfWeighting();
        StarLevel tuned = textbook ? null : StarLevel.ifSound(matrix, null, options);
        while (tuned != null) {
            levels.add(tuned);
            matrix = tuned.coarse();
            tuned = matrix.size() > SMALL ? StarLevel.ifSound(matrix, tuned, options) : null;
        }
        boolean line = matrix.shape().dimensions() == 1;
        while (matrix.radius() > 1 || ((textbook || line) && matrix.size() > SMALL)) {
            Level level = GeometricCoarsening.level(matrix, options);
            if (level == null) {
                break;
            }
            levels.add(level);
            matrix = (Stencil) level.coarse();
        }
        if (!textbook) {
            return layered(fine, levels, matrix, options, levels.isEmpty());
        }
        return new Multigrid(fine, levels, SparseLu.of(matrix.sparse(), Long.MAX_VALUE), options.cycle());
    }

    /** Completes a hierarchy by semicoarsening, down to a single line or a narrow band. */
    static Multigrid layered(
            Stencil fine, List<Level> levels, Stencil from, CycleOptions options, boolean bandedBelow) {
        Stencil matrix = from;
        boolean symmetric = options.findsSymmetric(matrix);
        while (matrix.shape().dimensions() > 1) {
            // The last levels would be too coarse to see holes and islands, and their band is narrow enough to factor.
            Shape shape = matrix.shape();
            if (bandedBelow
                    && shape.dimensions() == 2
                    && shape.ny()
                            <= Math.min(
                                    symmetric || Stencils.hasHoles(fine) ? NARROW : NARROW_WITHOUT_ISLANDS,
                                    fine.shape().ny() / 8)) {
                return new Multigrid(fine, levels, new BandedLu(matrix.sparse()), options.cycle());
            }
            LayerLevel level = new LayerLevel(matrix, symmetric, options);
            levels.add(level);
            matrix = level.coarse();
        }
        Tridiagonal line = Tridiagonal.ofRow(matrix, 0);
        if (symmetric && !line.isPositive()) {
            throw indefinite();
        }
        return new Multigrid(fine, levels, Tridiagonal.inverse(matrix), options.cycle());
    }

    static Halt indefinite() {
        return new Halt(
                Reason.BREAKDOWN,
                "The operator is indefinite, so multigrid alone cannot converge. Use 'auto', or 'minres' with the preconditioner 'multigrid'.");
    }

    /** Classical algebraic multigrid, with symmetric Gauss–Seidel smoothing unless told otherwise. A symmetric cycle sweeps forward on its way down and backward on its way up. */
    public static Multigrid algebraic(Matrix fine, CycleOptions options) {
        List<Level> levels = new ArrayList<>();
        SparseMatrix matrix = fine.sparse();
        Function<Matrix, Sweep> smoother = options.smoother() != null
                ? options.smoother()
                : level -> options.symmetric()
                        ? new StripedGaussSeidel(level.sparse())
                        : new StripedGaussSeidel(level.sparse()).symmetric();
        while (matrix.size() > SMALL) {
            SparseMatrix interpolation = RugeStueben.interpolation(matrix);
            if (interpolation.columns() == 0 || interpolation.columns() > 0.9 * matrix.size()) {
                break;
            }
            SparseMatrix restriction = interpolation.transposed();
            SparseMatrix coarse = restriction.times(matrix, interpolation);
            levels.add(new SparseLevel(
                    matrix,
                    smoother.apply(matrix),
                    restriction,
                    interpolation,
                    coarse,
                    options,
                    1,
                    "classical algebraic coarsening"));
            matrix = coarse;
        }
        // What will not coarsen has no strong couplings, so sweeps are enough for it.
        Preconditioner coarsest = matrix.size() <= LARGEST_DIRECT || levels.isEmpty()
                ? SparseLu.of(matrix.sparse(), 4000L * matrix.size() + 100_000_000)
                : new Sor(matrix, 1, false).symmetric().fromZero();
        return new Multigrid(fine, levels, coarsest, options.cycle());
    }
}
