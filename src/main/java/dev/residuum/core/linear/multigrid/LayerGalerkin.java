package dev.residuum.core.linear.multigrid;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.linear.Offset;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.StencilBuilder;
import java.util.Arrays;
import java.util.BitSet;

/** The coarse operator R A P of semicoarsening, computed a grid row at a time. */
record LayerGalerkin(Layers layers, LayerWeights restriction, LayerWeights interpolation, boolean symmetric) {

    /** The vector is {@link Layers#free}. */
    Stencil product(double[] free) {
        Shape fine = layers.shape;
        int nx = fine.nx();
        Shape coarse = fine.resized(layers.axis, (layers.count + 1) / 2);
        StencilBuilder result = new StencilBuilder(coarse, 1);

        Parallel.range(coarse.rows(), 40L * nx, (from, to) -> {
            double[] term = new double[nx];
            for (int r = from; r < to; r++) {
                int kept = layers.kept(r / layers.rows);
                int start = kept * layers.size + r % layers.rows * nx;
                addRow(result, r, kept, 0, Arrays.copyOfRange(free, start, start + nx), free, term);
                for (int side = -1; side <= 1; side += 2) {
                    int layer = fine.wrap(layers.axis, kept + side);
                    if (layer >= 0 && layer % 2 == 1) {
                        addRow(result, r, layer, side, restriction.toward(-side, layer, r % layers.rows), free, term);
                    }
                }
                if (!symmetric && layers.count > 2) {
                    lump(result, r);
                }
            }
        });
        BitSet fixed = new BitSet();
        layers.matrix.fixed().stream()
                .filter(node -> node / layers.size % 2 == 0)
                .map(node -> layers.parent(node / layers.size) * layers.size + node % layers.size)
                .filter(node -> result.entry(node / nx, Offset.CENTRE)[node % nx] == 0)
                .forEach(fixed::set);
        return result.build(fixed, 1, true);
    }

    /** Adds to a coarse grid row the weighted fine row that lies {@code side} layers from it. */
    private void addRow(
            StencilBuilder result, int coarseRow, int layer, int side, double[] weight, double[] free, double[] term) {
        Shape fine = layers.shape;
        int r = layer * layers.rows + coarseRow % layers.rows;
        for (int entry = 0; entry < layers.matrix.offsets().size(); entry++) {
            Offset offset = layers.matrix.offsets().get(entry);
            int target = offset.rowFrom(fine, r);
            if (target < 0) {
                continue;
            }
            int reach = side + offset.steps(layers.axis);
            int reached = target / layers.rows;
            Kernels.BEST.multiply(term, 0, weight, 0, layers.matrix.row(r)[entry], 0, term.length);
            if (reached % 2 == 0) {
                offset.addProducts(
                        fine, result.entry(coarseRow, landing(offset, reach)), 0, 1, term, free, target * fine.nx());
            }
            for (int onward = -1; reached % 2 == 1 && onward <= 1; onward += 2) {
                if (fine.wrap(layers.axis, reached + onward) >= 0) {
                    offset.addProducts(
                            fine,
                            result.entry(coarseRow, landing(offset, reach + onward)),
                            0,
                            1,
                            term,
                            interpolation.toward(onward, reached, target % layers.rows),
                            0);
                }
            }
        }
    }

    /** The coarse offset of a kept layer so many fine layers away; a single layer is its own neighbour. */
    private Offset landing(Offset offset, int reach) {
        return offset.with(layers.axis, layers.count <= 2 ? 0 : Integer.signum(reach));
    }

    /**
     * Convection along the layers couples a node to the corners in the next layer, and a sweep amplifies what oscillates
     * along them once those outweigh its own layer. So much of each corner as cancels a positive entry next to it is therefore extrapolated from the three other
     * nodes of its cell, which leaves the operator unchanged on linear functions.
     */
    private void lump(StencilBuilder result, int r) {

        double[] centre = result.entry(r, Offset.CENTRE);
        for (Offset along : layers.matrix.offsets()) {
            for (int side = -1; side <= 1 && along.steps(layers.axis) == 0 && !along.equals(Offset.CENTRE); side += 2) {
                double[] corner = result.entry(r, along.with(layers.axis, side));
                double[] beside = result.entry(r, along);
                double[] across = result.entry(r, Offset.along(layers.axis, side));
                for (int i = 0; i < centre.length; i++) {
                    double moved = Math.min(0, Math.max(corner[i], -across[i]));
                    corner[i] -= moved;
                    beside[i] += moved;
                    across[i] += moved;
                    centre[i] -= moved;
                }
            }
        }
    }
}
