package dev.residuum.core.linear.multigrid;

import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.Stencils;
import dev.residuum.core.linear.Sweep;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How a multigrid cycle runs.
 *
 * @param preSweeps null leaves the count to each level
 * @param smoother null leaves it to the hierarchy, which then also chooses how to coarsen
 * @param symmetric the sweeps after a correction mirror those before it, as CG needs
 * @param symmetricOperator the operator is known to be symmetric, which spares a look at it
 */
public record CycleOptions(
        Cycle cycle,
        @Nullable Integer preSweeps,
        @Nullable Integer postSweeps,
        boolean halfWeighting,
        @Nullable Function<Matrix, Sweep> smoother,
        boolean symmetric,
        boolean symmetricOperator) {

    /** How often a level visits the next. */
    public enum Cycle {
        V,
        W,
        F
    }

    int pre(int otherwise) {
        return preSweeps != null ? preSweeps : symmetric && postSweeps != null ? postSweeps : otherwise;
    }

    int post(int otherwise) {
        return postSweeps != null ? postSweeps : symmetric && preSweeps != null ? preSweeps : otherwise;
    }

    boolean findsSymmetric(Stencil matrix) {
        return symmetricOperator || Stencils.isSymmetric(matrix);
    }
}
