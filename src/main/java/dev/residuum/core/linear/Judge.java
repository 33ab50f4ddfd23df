package dev.residuum.core.linear;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Scratch;
import dev.residuum.core.kernel.Vectors;
import java.util.Arrays;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Says whether a residual is small, for linear, nonlinear and time-stage solves alike. One norm over all rows is blind to a
 * small field beside a large one, and to ordinary rows beside a penalty. So each field is judged by itself, both as its rows
 * stand and with each divided by its size; and it is judged against the terms that the field's variation makes, which an
 * offset does not inflate.
 */
public final class Judge {
    /** The equilibrated residual guards against blindness, and may be this many times the plain one before it counts. */
    public static final double SLACK = 30;
    /** A row's residual carries a rounding error from each of its terms, and from the unknowns themselves. */
    private static final double ROUNDING = 4 * Math.ulp(1.0);

    private final Matrix matrix;
    private final int fields;
    private final int nodes;
    private double[] sizes = {};
    private @Nullable Boolean plain;

    public Judge(Matrix matrix) {
        this.matrix = matrix;
        nodes = matrix instanceof BlockMatrix
                ? BlockMatrix.blocks(matrix).get(0).stencil().size()
                : matrix.size();
        fields = matrix.size() / nodes;
    }

    public Matrix matrix() {
        return matrix;
    }

    public int fields() {
        return fields;
    }

    /** Whether there is one field and its rows are of about one size, so that the plain norm alone sees all. */
    public boolean isPlain() {
        if (plain == null) {
            plain = matrix instanceof Stencil stencil && spread(stencil) <= SLACK;
        }
        return plain;
    }

    /** The greatest diagonal entry of the rows that are not fixed, over the least. */
    private static double spread(Stencil stencil) {
        int nx = stencil.shape().nx();
        LongAccumulator least = new LongAccumulator(Math::min, Long.MAX_VALUE);
        double greatest = Parallel.max(stencil.shape().rows(), nx, (from, to) -> {
            // Without their sign, doubles order as their bits do, and integer comparisons are much cheaper.
            long low = Long.MAX_VALUE;
            long high = 0;
            for (int r = from; r < to; r++) {
                double[] centre = stencil.row(r)[0];
                boolean seen = r > from && centre == stencil.row(r - 1)[0];
                for (int start = 0, end; !seen && start < nx; start = end + 1) {
                    int fixed = stencil.fixed().nextSetBit(r * nx + start);
                    end = fixed < 0 ? nx : Math.min(nx, fixed - r * nx);
                    for (int i = start; i < end; i++) {
                        long bits = Double.doubleToRawLongBits(centre[i]) & Long.MAX_VALUE;
                        low = Math.min(low, bits);
                        high = Math.max(high, bits);
                    }
                }
            }
            least.accumulate(low);
            return Double.longBitsToDouble(high);
        });
        return greatest == 0 ? Double.POSITIVE_INFINITY : greatest / Double.longBitsToDouble(least.get());
    }

    /** The sum of the magnitudes in each row, within its own field. */
    public double[] sizes() {
        if (sizes.length == 0 && matrix instanceof Stencil stencil) {
            sizes = rowSizes(stencil);
        } else if (sizes.length == 0) {
            double[] ones = new double[matrix.size()];
            Arrays.fill(ones, 1);
            sizes = magnitudes(ones, true);
        }
        return sizes;
    }

    private static double[] rowSizes(Stencil stencil) {
        double[] sums = new double[stencil.size()];
        int nx = stencil.shape().nx();
        Parallel.range(stencil.shape().rows(), nx, (from, to) -> {
            double[] row = Scratch.row(0, nx);
            for (int r = from; r < to; r++) {
                System.arraycopy(stencil.sizes(r, row), 0, sums, r * nx, nx);
            }
        });
        return sums;
    }

    /** For each row, the residual that rounding explains where the unknowns are x. */
    public double[] rounding(double[] x) {
        double[] sums = magnitudes(x);
        Vectors.scale(sums, ROUNDING, sums);
        return sums;
    }

    /** |A| |x|. */
    public double[] magnitudes(double[] x) {
        return magnitudes(x, false);
    }

    private double[] magnitudes(double[] x, boolean ownField) {
        double[] sums = new double[x.length];
        if (matrix instanceof SparseMatrix sparse) {
            sparse.forEach((i, j, a) -> sums[i] += Math.abs(a * x[j]));
            return sums;
        }
        double[] absolute = new double[x.length];
        Parallel.range(x.length, 1, (from, to) -> {
            for (int i = from; i < to; i++) {
                absolute[i] = Math.abs(x[i]);
            }
        });
        for (BlockMatrix.Block block : BlockMatrix.blocks(matrix)) {
            if (!ownField || block.row() == block.column()) {
                addMagnitudes(block, absolute, sums);
            }
        }
        return sums;
    }

    private void addMagnitudes(BlockMatrix.Block block, double[] absolute, double[] sums) {
        Stencil stencil = block.stencil();
        Shape shape = stencil.shape();
        Parallel.range(shape.rows(), shape.nx(), (from, to) -> {
            double[] coefficients = new double[shape.nx()];
            for (int r = from; r < to; r++) {
                for (int entry = 0; entry < stencil.offsets().size(); entry++) {
                    Offset offset = stencil.offsets().get(entry);
                    int source = offset.rowFrom(shape, r);
                    double[] signed = stencil.row(r)[entry];
                    for (int i = 0; i < signed.length; i++) {
                        coefficients[i] = Math.abs(signed[i]);
                    }
                    if (source >= 0) {
                        offset.addProducts(
                                shape,
                                sums,
                                block.row() * nodes + r * shape.nx(),
                                1,
                                coefficients,
                                absolute,
                                block.column() * nodes + source * shape.nx());
                    }
                }
            }
        });
    }

    /** What is left of a residual once each row is excused its rounding. */
    public static double[] unexplained(double[] r, double[] rounding) {
        double[] rest = new double[r.length];
        Parallel.range(r.length, 1, (from, to) -> {
            for (int i = from; i < to; i++) {
                rest[i] = Math.abs(r[i]) <= rounding[i] ? 0 : r[i];
            }
        });
        return rest;
    }

    /** The terms that each field's variation makes in the field's own rows. The variation is zero at fixed nodes. */
    public double[] terms(double[] variation) {
        double[] terms = new double[variation.length];
        if (matrix instanceof BlockMatrix coupled) {
            coupled.applyWithinFields(variation, terms);
        } else {
            matrix.apply(variation, terms);
        }
        return terms;
    }

    /** The norm of one field of a vector. */
    public double norm(double[] values, int field) {
        return Vectors.norm(fields == 1 ? values : Arrays.copyOfRange(values, field * nodes, (field + 1) * nodes));
    }

    /** The size of a residual beside some terms, in the field where that is worst. It is to be held against a tolerance. */
    public double relative(double[] r, double[] terms) {
        double worst = worstRatio(r, terms);
        return isPlain() ? worst : Math.max(worst, worstEquilibratedRatio(r, terms) / SLACK);
    }

    private double worstEquilibratedRatio(double[] r, double[] terms) {
        if (matrix instanceof Stencil stencil) {
            double[] squares = equilibratedSquares(stencil, r, terms);
            if (Arrays.stream(squares).allMatch(sum -> sum > 1e-280 && sum < 1e280)) {
                return Math.sqrt(squares[0] / squares[1]);
            }
        }
        return worstRatio(equilibrated(r), equilibrated(terms));
    }

    /** The squared norms of some vectors with each row over its size, in one pass and without storing anything. */
    private static double[] equilibratedSquares(Stencil stencil, double[]... vectors) {
        int nx = stencil.shape().nx();
        double[][] byRow = new double[vectors.length][stencil.shape().rows()];
        Parallel.range(stencil.shape().rows(), nx, (from, to) -> {
            double[] inverse = Scratch.row(0, nx);
            double[] scaled = Scratch.row(1, nx);
            for (int r = from; r < to; r++) {
                stencil.sizes(r, inverse);
                for (int i = 0; i < nx; i++) {
                    inverse[i] = 1 / inverse[i];
                }
                for (int v = 0; v < vectors.length; v++) {
                    Kernels.BEST.multiply(scaled, 0, inverse, 0, vectors[v], r * nx, nx);
                    byRow[v][r] = Kernels.BEST.dot(scaled, scaled, 0, nx);
                }
            }
        });
        return Arrays.stream(byRow)
                .mapToDouble(sums -> Arrays.stream(sums).sum())
                .toArray();
    }

    private double worstRatio(double[] r, double[] terms) {
        return IntStream.range(0, fields)
                .mapToDouble(f -> {
                    double residual = norm(r, f);
                    return residual == 0 ? 0 : residual / norm(terms, f);
                })
                .max()
                .orElseThrow();
    }

    /** Each row over its size; zero for an empty row. */
    public double[] equilibrated(double[] values) {
        double[] rows = sizes();
        double[] scaled = new double[values.length];
        Parallel.range(scaled.length, 1, (from, to) -> {
            for (int i = from; i < to; i++) {
                scaled[i] = rows[i] > 0 ? values[i] / rows[i] : 0;
            }
        });
        return scaled;
    }
}
