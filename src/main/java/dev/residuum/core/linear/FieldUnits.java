package dev.residuum.core.linear;

import dev.residuum.core.kernel.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Units for the equations and the unknowns of coupled fields in which all are of about one size, so that a Krylov method's
 * norm sees each of them. They are powers of two, and so change no digit.
 */
public final class FieldUnits {
    /** Sizes within this factor of each other are left as they are. */
    private static final double ALIKE = 64;

    private final BlockMatrix matrix;
    private final int fields;
    private final int nodes;
    /** The typical size of a row of each block. */
    private final double[][] coupling;

    private double[] rows;
    private double[] columns;

    public FieldUnits(BlockMatrix matrix) {
        this.matrix = matrix;
        nodes = BlockMatrix.blocks(matrix).get(0).stencil().size();
        fields = matrix.size() / nodes;
        coupling = new double[fields][fields];
        BlockMatrix.blocks(matrix).forEach(block -> coupling[block.row()][block.column()] = typicalEntry(block));
        rows = new double[fields];
        Arrays.fill(rows, 1);
        columns = rows.clone();
    }

    /** The geometric mean of the rows' sizes, which a few penalty rows do not sway. */
    private double typicalEntry(BlockMatrix.Block block) {
        Stencil stencil = block.stencil();
        int nx = stencil.shape().nx();
        BitSet skipped = (BitSet) matrix.fixed().clone();
        matrix.borrowed().keySet().forEach(skipped::set);
        long exponents = 0;
        long counted = 0;
        for (int r = 0; r < stencil.shape().rows(); r++) {
            double[] sums = new double[nx];
            for (double[] coefficients : stencil.row(r)) {
                for (int i = 0; i < nx; i++) {
                    sums[i] += Math.abs(coefficients[i]);
                }
            }
            for (int i = 0; i < nx; i++) {
                if (sums[i] > 0 && !skipped.get(block.row() * nodes + r * nx + i)) {
                    exponents += Math.getExponent(sums[i]);
                    counted++;
                }
            }
        }
        return counted == 0 ? 0 : Math.pow(2, (double) exponents / counted);
    }

    /** Fits the units to a right side, unless the present ones will do; says whether they have changed. */
    public boolean fit(double[] b) {
        double[] equation = new double[fields];
        double[] byEquation = matrix.byEquation(b);
        Arrays.setAll(equation, f -> Vectors.maxAbs(Arrays.copyOfRange(byEquation, f * nodes, (f + 1) * nodes)));
        // A field is as large as its own right side makes it, or as another field drives it.
        double[] given = equation.clone();
        for (int pass = 0; pass < fields - 1; pass++) {
            double[] before = equation.clone();
            Arrays.setAll(
                    equation,
                    f -> Math.max(
                            given[f],
                            IntStream.range(0, fields)
                                    .filter(g -> g != f)
                                    .mapToDouble(g -> coupling[f][g] * before[g] / own(g))
                                    .max()
                                    .orElse(0)));
        }
        double largest = Arrays.stream(equation).max().orElseThrow();
        if (!(largest > 0 && Double.isFinite(largest))) {
            return false;
        }
        // A field that nothing drives stays zero, so its unit only has to keep its column harmless.
        double[] driven = equation.clone();
        Arrays.setAll(
                equation,
                f -> driven[f] > 0
                        ? driven[f]
                        : IntStream.range(0, fields)
                                .filter(g -> driven[g] > 0 && coupling[g][f] > 0)
                                .mapToDouble(g -> driven[g] * own(f) / coupling[g][f])
                                .min()
                                .orElse(largest));
        if (isAlike(f -> equation[f] * rows[f]) && isAlike(f -> equation[f] / own(f) / columns[f])) {
            return false;
        }
        rows = IntStream.range(0, fields)
                .mapToDouble(f -> 1 / powerOfTwo(equation[f]))
                .toArray();
        columns = IntStream.range(0, fields)
                .mapToDouble(f -> powerOfTwo(equation[f] / own(f)))
                .toArray();
        return true;
    }

    private double own(int field) {
        return coupling[field][field] > 0 ? coupling[field][field] : 1;
    }

    private boolean isAlike(IntToDoubleFunction size) {
        DoubleSummaryStatistics sizes =
                IntStream.range(0, fields).mapToDouble(size).summaryStatistics();
        return sizes.getMax() <= ALIKE * sizes.getMin();
    }

    /** Kept so far within the doubles that products of two do not leave them. */
    private static double powerOfTwo(double size) {
        return Math.scalb(1.0, Math.max(-400, Math.min(400, Math.getExponent(size))));
    }

    /** The matrix in these units. */
    public BlockMatrix matrix() {
        return new BlockMatrix(
                BlockMatrix.blocks(matrix).stream()
                        .map(block -> {
                            Map<Integer, Double> others = new HashMap<>();
                            matrix.borrowed().forEach((place, lender) -> {
                                if (place / nodes == block.row()) {
                                    others.put(place % nodes, rows[lender / nodes] / rows[block.row()]);
                                }
                            });
                            return new BlockMatrix.Block(
                                    block.row(),
                                    block.column(),
                                    Stencils.times(
                                            rows[block.row()] * columns[block.column()],
                                            others,
                                            block.stencil(),
                                            block.row() == block.column() ? 1 : 0));
                        })
                        .toList(),
                fields,
                matrix.fixed(),
                matrix.borrowed());
    }

    /** Has a system solved in these units, for vectors that are in the user's. */
    public Outcome solve(double[] b, double[] x, BiFunction<double[], double[], Outcome> inUnits) {
        double[] scaled = new double[b.length];
        Arrays.setAll(scaled, i -> b[i] * rows[i / nodes]);
        matrix.borrowed().forEach((place, lender) -> scaled[place] = b[place] * rows[lender / nodes]);
        Arrays.setAll(x, i -> x[i] / columns[i / nodes]);
        try {
            return inUnits.apply(scaled, x);
        } finally {
            Arrays.setAll(x, i -> x[i] * columns[i / nodes]);
        }
    }
}
