package dev.residuum.core.linear;

import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Scratch;
import dev.residuum.core.kernel.StarRun;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * A matrix on a grid: each node is coupled to its neighbours at the same few offsets. Coefficients are kept a grid row
 * at a time and equal rows are one array, so a constant coefficient takes no memory to speak of.
 *
 * <p>The columns of fixed nodes are kept. They do nothing to a solver's vectors, which are zero there, and they carry
 * boundary values to the right side.
 */
public final class Stencil implements Matrix {
    private final Shape shape;
    private final List<Offset> offsets;
    private final double[][][] rows;
    private final BitSet fixed;
    private final double[] zeros;
    private final StarRun[][] stars;
    private final int[] allEntries;
    /** For each entry that reaches at most one step along x, all such entries toward the same grid row, from west to east. */
    private final int[][] triples;

    Stencil(Shape shape, List<Offset> offsets, double[][][] rows, BitSet fixed) {
        this.shape = shape;
        this.offsets = offsets;
        this.rows = rows;
        this.fixed = fixed;
        this.zeros = new double[shape.nx()];
        boolean star = offsets.stream().allMatch(o -> Math.abs(o.x()) + Math.abs(o.y()) + Math.abs(o.z()) <= 1);
        this.stars = new StarRun[star ? rows.length : 0][];
        Stars runs = new Stars(shape, offsets, zeros);
        Arrays.setAll(stars, r -> runs.of(r, rows[r]));
        allEntries = IntStream.range(0, offsets.size()).toArray();
        triples = offsets.stream()
                .map(offset -> IntStream.rangeClosed(-1, 1)
                        .map(x -> offsets.indexOf(offset.with(0, x)))
                        .filter(entry -> entry >= 0 && Math.abs(offset.x()) <= 1 && shape.nx() > 2)
                        .toArray())
                .toArray(int[][]::new);
    }

    public Shape shape() {
        return shape;
    }

    /** The centre comes first. */
    public List<Offset> offsets() {
        return offsets;
    }

    /** The coefficients of a grid row, an array for each offset. They are shared and must not be written to. */
    public double[][] row(int r) {
        return rows[r];
    }

    /** The coefficients of a grid row at one offset: zeros if the stencil has no such offset. */
    public double[] row(int r, Offset offset) {
        int entry = offsets.indexOf(offset);
        return entry < 0 ? zeros : rows[r][entry];
    }

    /** Whether nodes are coupled only to their nearest neighbours along the axes. */
    public boolean isStar() {
        return stars.length > 0;
    }

    /** A grid row of a star: its first point, its inner points and its last. Equal rows give the same array. */
    public StarRun[] star(int r) {
        return stars[r];
    }

    /** How far the stencil reaches along any axis. */
    public int radius() {
        return offsets.stream().mapToInt(Offset::reach).max().orElse(0);
    }

    @Override
    public BitSet fixed() {
        return fixed;
    }

    @Override
    public int size() {
        return shape.nodes();
    }

    /** Adds to out a multiple of what some entries of a grid row give to A x. Entries that differ only along x go together. */
    public void addProducts(int r, int[] entries, double scale, double[] x, double[] out, int outAt) {
        for (int entry : entries) {
            Offset offset = offsets.get(entry);
            int source = offset.rowFrom(shape, r);
            if (source >= 0 && triples[entry].length < 3) {
                offset.addProducts(shape, out, outAt, scale, rows[r][entry], x, source * shape.nx());
            } else if (source >= 0 && offset.x() == 0) {
                addTriple(rows[r], triples[entry], scale, x, source * shape.nx(), out, outAt);
            }
        }
    }

    /** One pass reads three rows of coefficients from memory faster than three passes do. */
    private void addTriple(double[][] row, int[] triple, double scale, double[] x, int at, double[] out, int outAt) {
        double[] west = row[triple[0]];
        double[] own = row[triple[1]];
        double[] east = row[triple[2]];
        int last = shape.nx() - 1;
        double before = shape.periodicX() ? west[0] * x[at + last] : 0;
        double after = shape.periodicX() ? east[last] * x[at] : 0;
        out[outAt] += (before + own[0] * x[at] + east[0] * x[at + 1]) * scale;
        Kernels.BEST.addThree(out, outAt, scale, west, own, east, x, at, 1, last);
        out[outAt + last] += (west[last] * x[at + last - 1] + own[last] * x[at + last] + after) * scale;
    }

    /** out = b + sign A x on one grid row. */
    public void combine(int r, double[] x, double sign, double[] b, int bAt, double[] out, int outAt) {
        if (isStar()) {
            combineStar(r, x, sign, 1, b, bAt, out, outAt);
            return;
        }
        System.arraycopy(b, bAt, out, outAt, shape.nx());
        addProducts(r, allEntries, sign, x, out, outAt);
    }

    private void combineStar(
            int r, double[] x, double sign, double keep, double[] b, int bAt, double[] out, int outAt) {
        for (StarRun run : stars[r]) {
            Kernels.BEST.combine(run, x, r * shape.nx(), sign, keep, b, bAt, out, outAt);
        }
    }

    @Override
    public void apply(double[] x, double[] y) {
        Parallel.range(rows.length, shape.nx(), (from, to) -> {
            for (int r = from; r < to; r++) {
                applyOnto(r, x, 0, y);
            }
        });
    }

    @Override
    public double applyAndDot(double[] x, double[] y) {
        return Parallel.sum(rows.length, shape.nx(), (from, to) -> {
            double sum = 0;
            for (int r = from; r < to; r++) {
                sum += applyWhereFree(r, x, y);
            }
            return sum;
        });
    }

    /** A solver's vector is zero at the fixed nodes, so those at the ends of a grid row, as around a shape, need no product. */
    private double applyWhereFree(int r, double[] x, double[] y) {
        int nx = shape.nx();
        int at = r * nx;
        BitSet held = fixed.get(at, at + nx);
        int first = Math.min(nx, held.nextClearBit(0));
        int end = Math.max(first, held.previousClearBit(nx - 1) + 1);
        if (!isStar() || first == 0 || (end == nx && first < nx)) {
            applyOnto(r, x, 0, y);
            return Kernels.BEST.dot(x, y, at, at + nx);
        }
        Arrays.fill(y, at, at + first, 0);
        Arrays.fill(y, at + end, at + nx, 0);
        if (first < end) {
            StarRun inner = stars[r][1];
            // Whole vectors are quicker than a remainder.
            int to = Math.min(nx - 1, first + (end - first + Kernels.BATCH - 1) / Kernels.BATCH * Kernels.BATCH);
            Kernels.BEST.combine(
                    new StarRun(inner.weights(), inner.reach(), first, to, inner.uniform(), inner.solid()),
                    x,
                    at,
                    1,
                    0,
                    zeros,
                    0,
                    y,
                    at);
        }
        return Kernels.BEST.dot(x, y, at + first, at + end);
    }

    /** y = A x + keep y, on one grid row. */
    public void applyOnto(int r, double[] x, double keep, double[] y) {
        int at = r * shape.nx();
        if (keep == 0) {
            combine(r, x, 1, zeros, 0, y, at);
        } else if (isStar()) {
            combineStar(r, x, 1, keep, y, at, y, at);
        } else {
            for (int i = at; i < at + shape.nx(); i++) {
                y[i] *= keep;
            }
            combine(r, x, 1, y, at, y, at);
        }
    }

    /** The residual may be b itself. */
    @Override
    public void residual(double[] b, double[] x, double[] residual) {
        Parallel.range(rows.length, shape.nx(), (from, to) -> {
            for (int r = from; r < to; r++) {
                combine(r, x, -1, b, r * shape.nx(), residual, r * shape.nx());
            }
        });
    }

    @Override
    public double residualNorm(double[] b, double[] x) {
        return norm((out, r) -> combine(r, x, -1, b, r * shape.nx(), out, 0));
    }

    /** Takes each node's own value for its neighbours', which is as good for judging rounding. */
    @Override
    public double magnitude(double[] x) {
        return norm((out, r) -> {
            sizes(r, out);
            for (int i = 0; i < out.length; i++) {
                out[i] *= x[r * out.length + i];
            }
        });
    }

    /** The sum of the magnitudes in each row of a grid row, into a given row. */
    double[] sizes(int r, double[] sums) {
        Arrays.fill(sums, 0);
        for (double[] coefficients : rows[r]) {
            for (int i = 0; i < sums.length; i++) {
                sums[i] += Math.abs(coefficients[i]);
            }
        }
        return sums;
    }

    private double norm(ObjIntConsumer<double[]> row) {
        return Math.sqrt(Parallel.sum(rows.length, shape.nx(), (from, to) -> {
            double[] out = Scratch.row(0, shape.nx());
            double squares = 0;
            for (int r = from; r < to; r++) {
                row.accept(out, r);
                squares += Kernels.BEST.dot(out, out, 0, shape.nx());
            }
            return squares;
        }));
    }

    @Override
    public double[] diagonal() {
        double[] diagonal = new double[size()];
        for (int r = 0; r < rows.length; r++) {
            System.arraycopy(rows[r][0], 0, diagonal, r * shape.nx(), shape.nx());
        }
        return diagonal;
    }

    /** The sum of each row of a grid row, fixed columns included: what diffusion and convection do not explain. */
    public double[] excess(int r) {
        return excess(r, new double[shape.nx()]);
    }

    /** As {@link #excess(int)}, into a given row. */
    public double[] excess(int r, double[] sums) {
        Arrays.fill(sums, 0);
        for (double[] coefficients : rows[r]) {
            Kernels.BEST.add(sums, 0, 1, coefficients, 0, sums.length);
        }
        double[] centre = rows[r][0];
        for (int i = 0; i < sums.length; i++) {
            sums[i] = Math.abs(sums[i]) < 1e-14 * Math.abs(centre[i]) ? 0 : sums[i];
        }
        return sums;
    }

    @Override
    public Stencil plusDiagonal(double[] extra) {
        StencilBuilder sum = new StencilBuilder(shape, radius());
        for (int r = 0; r < rows.length; r++) {
            for (int entry = 1; entry < offsets.size(); entry++) {
                sum.share(r, offsets.get(entry), rows[r][entry]);
            }
            double[] centre = rows[r][0].clone();
            Kernels.BEST.add(centre, 0, 1, extra, r * shape.nx(), shape.nx());
            sum.share(r, Offset.CENTRE, centre);
        }
        return sum.build(fixed);
    }

    /** Gives the entries of a node's row that are not zero. */
    public void forEach(int node, SparseMatrix.Entries receiver) {
        int r = node / shape.nx();
        int i = node - r * shape.nx();
        for (int entry = 0; entry < offsets.size(); entry++) {
            double coefficient = rows[r][entry][i];
            if (coefficient != 0) {
                int row = offsets.get(entry).rowFrom(shape, r);
                int column = shape.wrap(0, i + offsets.get(entry).x());
                if (row >= 0 && column >= 0) {
                    receiver.accept(node, row * shape.nx() + column, coefficient);
                }
            }
        }
    }

    @Override
    public SparseMatrix sparse() {
        return SparseBuilder.inParallel(size(), size(), (long) size() * Math.min(9, offsets.size()), RowReader::new)
                .withFixed(fixed);
    }

    /** Finds the neighbouring grid rows once for all the nodes of a row. */
    private final class RowReader implements SparseBuilder.Rows {
        private final int[] along = offsets.stream().mapToInt(Offset::x).toArray();
        private final int[] sources = new int[along.length];
        private int r = -1;

        @Override
        public void fill(int node, SparseBuilder row) {
            if (r < 0 || node >= (r + 1) * shape.nx()) {
                r = node / shape.nx();
                Arrays.setAll(sources, entry -> offsets.get(entry).rowFrom(shape, r));
            }
            int i = node - r * shape.nx();
            for (int entry = 0; entry < along.length; entry++) {
                int column = shape.wrap(0, i + along[entry]);
                int other = sources[entry] * shape.nx() + column;
                if (rows[r][entry][i] != 0
                        && sources[entry] >= 0
                        && column >= 0
                        && (other == node || !fixed.get(other))) {
                    row.add(other, rows[r][entry][i]);
                }
            }
        }
    }
}
