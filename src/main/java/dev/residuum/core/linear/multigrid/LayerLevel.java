package dev.residuum.core.linear.multigrid;

import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Scratch;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.Stencils;

/**
 * The robust level: semicoarsening across the last axis, with whole lines or planes relaxed at once. It does not mind
 * anisotropy in any direction, jumps, holes or convection. A nonsymmetric operator restricts by its transpose's weights,
 * which keeps the coarse operators upwinded.
 */
final class LayerLevel implements Level {
    private final Layers layers;
    private final LayerWeights interpolation;
    private final LayerWeights restriction;
    private final Stencil coarse;
    private final CycleOptions options;
    /** Else the layers are swept in order, up and then down, which follows a flow in either direction. */
    private final boolean zebra;

    LayerLevel(Stencil matrix, boolean symmetric, CycleOptions options) {
        this.options = options;
        zebra = symmetric;
        layers = new Layers(matrix, symmetric, options.symmetric());
        double[] free = layers.free();
        interpolation = new LayerWeights(layers, free);
        restriction = symmetric
                ? interpolation
                : new LayerWeights(new Layers(Stencils.transposed(matrix), false, false), free);
        coarse = new LayerGalerkin(layers, restriction, interpolation, symmetric).product(free);
    }

    @Override
    public Stencil coarse() {
        return coarse;
    }

    @Override
    public void descend(double[] b, double[] x, double[] coarseB) {
        for (int sweep = 0; sweep < options.pre(1); sweep++) {
            if (zebra) {
                layers.relaxAlternate(0, b, x);
                layers.relaxAlternate(1, b, x);
            } else {
                layers.relaxInOrder(true, b, x);
            }
        }
        // Dropped rows that were just solved exactly have no residual to restrict.
        boolean solved = zebra && layers.axis == 1 && options.pre(1) > 0;
        gather((r, out, at) -> layers.matrix.combine(r, x, -1, b, r * layers.shape.nx(), out, at), !solved, coarseB);
    }

    @Override
    public void restrict(double[] b, double[] coarseB) {
        gather((r, out, at) -> System.arraycopy(b, r * layers.shape.nx(), out, at, layers.shape.nx()), true, coarseB);
    }

    private interface RowSource {
        void read(int row, double[] out, int at);
    }

    private void gather(RowSource source, boolean fromDropped, double[] coarseB) {
        int nx = layers.shape.nx();
        Parallel.range(coarse.shape().rows(), 4L * nx, (from, to) -> {
            double[] values = Scratch.row(0, nx);
            // The dropped row after one kept row is the one before the next.
            int inValues = -1;
            for (int r = from; r < to; r++) {
                int kept = layers.kept(r / layers.rows);
                int row = r % layers.rows;
                source.read(kept * layers.rows + row, coarseB, r * nx);
                for (int side = -1; fromDropped && side <= 1; side += 2) {
                    int layer = layers.shape.wrap(layers.axis, kept + side);
                    if (layer >= 0 && layer % 2 == 1) {
                        if (inValues != layer * layers.rows + row) {
                            inValues = layer * layers.rows + row;
                            source.read(inValues, values, 0);
                        }
                        Kernels.BEST.addProduct(
                                coarseB, r * nx, 1, restriction.toward(-side, layer, row), 0, values, 0, nx);
                    }
                }
            }
        });
        Vectors.clear(coarseB, coarse.fixed());
    }

    @Override
    public void ascend(double[] b, double[] x, double[] coarseX) {
        spread(x, coarseX, !(zebra && layers.axis == 1 && options.post(1) > 0));
        Vectors.clear(x, layers.matrix.fixed());
        for (int sweep = 0; sweep < options.post(1); sweep++) {
            if (zebra) {
                layers.relaxAlternate(1, b, x);
                layers.relaxAlternate(0, b, x);
            } else {
                layers.relaxInOrder(false, b, x);
            }
        }
        if (zebra && !options.symmetric() && options.post(1) > 0) {
            layers.relaxAlternate(1, b, x);
        }
        Vectors.clear(x, layers.matrix.fixed());
    }

    @Override
    public void interpolate(double[] b, double[] x, double[] coarseX) {
        Vectors.clear(x);
        spread(x, coarseX, true);
        Vectors.clear(x, layers.matrix.fixed());
        layers.relaxAlternate(1, b, x);
    }

    private void spread(double[] x, double[] coarseX, boolean toDropped) {
        int nx = layers.shape.nx();
        Parallel.range(layers.shape.rows(), nx, (from, to) -> {
            for (int r = from; r < to; r++) {
                int layer = r / layers.rows;
                int row = r % layers.rows;
                if (layer % 2 == 0) {
                    Kernels.BEST.add(x, r * nx, 1, coarseX, layers.parent(layer) * layers.size + row * nx, nx);
                }
                for (int side = -1; toDropped && layer % 2 == 1 && side <= 1; side += 2) {
                    int kept = layers.shape.wrap(layers.axis, layer + side);
                    if (kept >= 0) {
                        Kernels.BEST.addProduct(
                                x,
                                r * nx,
                                1,
                                interpolation.toward(side, layer, row),
                                0,
                                coarseX,
                                layers.parent(kept) * layers.size + row * nx,
                                nx);
                    }
                }
            }
        });
    }

    @Override
    public boolean halves() {
        return true;
    }

    @Override
    public String description() {
        return "semicoarsening with " + (layers.axis == 1 ? "line" : "plane")
                + " smoothing and operator-dependent interpolation";
    }
}
