package dev.residuum.core.linear.multigrid;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Offset;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.SparseBuilder;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.direct.SparseLu;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Supplier;

/**
 * Solves exactly for the strip along the edge whose rows reach beyond their nearest neighbours, before and after a cycle that
 * knows only a compact neighbour of those rows. The strip has one dimension less than the grid, so its factors are cheap.
 */
public final class EdgeRelaxation implements Preconditioner {
    private static final int SMALL = 5000;

    private final Stencil matrix;
    private final Preconditioner cycle;
    private final int[] strip;
    private final Preconditioner factors;
    private final double[] residual;
    private final double[] change;
    private final double[] stripResidual;
    private final double[] stripChange;

    private EdgeRelaxation(Stencil matrix, Preconditioner cycle, int[] strip, long bytes) {
        this.matrix = matrix;
        this.cycle = cycle;
        this.strip = strip;
        SparseBuilder rows = new SparseBuilder(strip.length, strip.length, 9 * strip.length);
        for (int node : strip) {
            matrix.forEach(node, (i, j, a) -> {
                int place = Arrays.binarySearch(strip, j);
                if (place >= 0) {
                    rows.add(place, a);
                }
            });
            rows.endRow();
        }
        factors = SparseLu.of(rows.build(new BitSet()), bytes);
        residual = new double[matrix.size()];
        change = new double[matrix.size()];
        stripResidual = new double[strip.length];
        stripChange = new double[strip.length];
    }

    /** The cycle by itself, if the strip is empty, singular, or too large for so many bytes. On a small grid the strip is all there is. */
    public static Preconditioner around(Supplier<Preconditioner> cycle, Stencil matrix, long bytes) {
        BitSet strip = matrix.shape().widened(farRows(matrix));
        strip.andNot(matrix.fixed());
        try {
            return strip.isEmpty()
                    ? cycle.get()
                    : matrix.size() <= SMALL
                            ? SparseLu.of(matrix.sparse(), bytes)
                            : new EdgeRelaxation(
                                    matrix, cycle.get(), strip.stream().toArray(), bytes);
        } catch (Halt halt) {
            if (halt.isInterruption()) {
                throw halt;
            }
            return cycle.get();
        }
    }

    private static BitSet farRows(Stencil matrix) {
        BitSet far = new BitSet();
        Shape shape = matrix.shape();
        for (Offset offset : matrix.offsets()) {
            for (int r = 0; offset.reach() > 1 && r < shape.rows(); r++) {
                double[] coefficients = matrix.row(r, offset);
                for (int i = 0; i < coefficients.length; i++) {
                    if (coefficients[i] != 0) {
                        far.set(r * shape.nx() + i);
                    }
                }
            }
        }
        return far;
    }

    @Override
    public void apply(double[] r, double[] z) {
        Vectors.clear(z);
        relax(r, z);
        matrix.residual(r, z, residual);
        cycle.apply(residual, change);
        Vectors.add(z, 1, change);
        matrix.residual(r, z, residual);
        relax(residual, z);
    }

    private void relax(double[] left, double[] z) {
        Arrays.setAll(stripResidual, place -> left[strip[place]]);
        factors.apply(stripResidual, stripChange);
        for (int place = 0; place < strip.length; place++) {
            z[strip[place]] += stripChange[place];
        }
    }
}
