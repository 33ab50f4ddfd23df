package dev.residuum.core.linear.multigrid;

import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Scratch;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Stencil;
import java.util.Arrays;

/**
 * The robust level: semicoarsening across the last axis, with whole lines or planes relaxed at once. It does not mind
 * anisotropy in any direction, jumps, holes or convection. A nonsymmetric operator restricts by its transpose's weights,
 * which keeps the coarse operators upwinded.
 */
final class LayerLevel implements Level {
    private final Layers layers;
    private final LayerSweeps sweeps;
    private final LayerWeights interpolation;
    private final LayerWeights restriction;
    private final Stencil coarse;
    private final CycleOptions options;
    private final boolean zebra;

    LayerLevel(Stencil matrix, boolean symmetric, CycleOptions options) {
        this.options = options;
        zebra = symmetric;
        layers = new Layers(matrix, symmetric, options.symmetric());
        sweeps = new LayerSweeps(layers, zebra);
        double[] free = layers.free();
        interpolation = new LayerWeights(layers, free);
        restriction = symmetric ? interpolation : new LayerWeights(layers.transposedWhereDropped(), free);
        coarse = new LayerGalerkin(layers, restriction, interpolation, symmetric).product(free);
    }

    @Override
    public Stencil coarse() {
        return coarse;
    }

    @Override
    public void descend(double[] b, double[] x, double[] coarseB, boolean fromZero) {
        for (int sweep = 0; sweep < options.pre(1); sweep++) {
            sweeps.forward(b, x, fromZero && sweep == 0);
        }
        int nx = layers.shape.nx();
        boolean exact = layers.axis == 1 && options.pre(1) > 0;
        RowSource residual = (r, out, at) -> layers.matrix.combine(r, x, -1, b, r * nx, out, at);
        // A line was solved exactly, so its residual is what its neighbours have changed by since.
        RowSource since = (r, out, at) -> {
            Arrays.fill(out, at, at + nx, 0);
            layers.matrix.addProducts(r, sweeps.toward(r, false), -1, x, out, at);
        };
        gather(exact && fromZero && options.pre(1) == 1 ? since : residual, !(exact && zebra), coarseB);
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
            sweeps.backward(b, x);
        }
        if (zebra && !options.symmetric() && options.post(1) > 0) {
            sweeps.dropped(b, x);
        }
        Vectors.clear(x, layers.matrix.fixed());
    }

    @Override
    public void interpolate(double[] b, double[] x, double[] coarseX) {
        Vectors.clear(x);
        spread(x, coarseX, true);
        Vectors.clear(x, layers.matrix.fixed());
        sweeps.dropped(b, x);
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
