package dev.residuum.core.linear.multigrid;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.SparseMatrix;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.direct.SparseLu;
import org.jspecify.annotations.Nullable;

/**
 * Multigrid by aggregation, as a preconditioner for symmetric stars with shapes, holes and jumps but without anisotropy. Its coarse
 * operators are stars again and cost almost nothing to make. A constant is a poor interpolant over many levels, or across what lies
 * apart, so after a few levels the rest is left to elimination or to algebraic multigrid.
 */
public final class Aggregation implements Preconditioner {
    private static final int SMALLEST = 4000;

    /** In two and in three dimensions: the levels that leave under a five-hundredth of the nodes. */
    private static final int[] MOST_LEVELS = {5, 3};

    /** In two and in three dimensions, the most unknowns whose factors cost less than algebraic multigrid. */
    private static final int[] LARGEST_DIRECT = {40_000, 6000};

    private final AggregationLevel finest;
    /** What the matrix was multiplied by, to bring it into the range of single precision. */
    private final double unit;

    private Aggregation(AggregationLevel finest, double unit) {
        this.finest = finest;
        this.unit = unit;
    }

    /** The cycle for a symmetric matrix, or null if that needs a more robust one. */
    public static @Nullable Preconditioner ifSound(Stencil matrix) {
        Shape shape = matrix.shape();
        int node = matrix.fixed().nextClearBit(0);
        if (!matrix.isStar()
                || shape.anyPeriodic()
                || shape.dimensions() == 1
                || shape.nodes() < SMALLEST
                || node >= shape.nodes()) {
            return null;
        }
        double unit = 1 / matrix.row(node / shape.nx())[0][node % shape.nx()];
        Network network = unit > 0 ? Network.of(matrix, unit) : null;
        if (network == null || !new NetworkSurvey(network, true).isSound()) {
            return null;
        }
        return new Aggregation(level(network, MOST_LEVELS[network.axes - 2]), unit);
    }

    @Override
    public void apply(double[] r, double[] z) {
        applyAndDot(r, Vectors.norm(r), z);
    }

    @Override
    public double applyAndDot(double[] r, double norm, double[] z) {
        if (norm > Double.MIN_NORMAL && Double.isFinite(norm)) {
            return finest.apply(r, 1 / norm, z, unit * norm);
        }
        Vectors.scale(z, 0, r);
        return 0 * norm;
    }

    private static AggregationLevel level(Network network, int levels) {
        Network coarse = network.coarser();
        boolean goesOn = levels > 1
                && coarse.shape.nodes() >= SMALLEST
                && coarse.shape.dimensions() == network.axes
                && new NetworkSurvey(coarse, false).blocksHoldTogether();
        if (!goesOn) {
            return new AggregationLevel(network, coarse.shape, coarsest(coarse));
        }
        AggregationLevel next = level(coarse, levels - 1);
        return new AggregationLevel(network, coarse.shape, (r, z) -> next.apply(r, 1, z, 1));
    }

    private static Preconditioner coarsest(Network network) {
        int[] unknowns = network.unknowns();
        SparseMatrix matrix = network.sparse(unknowns);

        Preconditioner inverse = unknowns.length <= LARGEST_DIRECT[network.axes - 2]
                ? SparseLu.of(matrix, Long.MAX_VALUE)
                : Hierarchies.algebraic(
                                matrix, new CycleOptions(CycleOptions.Cycle.V, null, null, false, null, true, true))
                        .fromZero();
        double[] b = new double[unknowns.length];
        double[] x = new double[unknowns.length];
        return (r, z) -> {
            for (int u = 0; u < b.length; u++) {
                b[u] = r[unknowns[u]];
            }
            inverse.apply(b, x);
            for (int u = 0; u < x.length; u++) {
                z[unknowns[u]] = x[u];
            }
        };
    }
}
