package dev.residuum.core.time;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.kernel.Extent;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** The error that each field may have in one step: the tolerance times its range. */
final class ErrorScale {
    /** The part of the range that a flat field will reach, below which nothing is followed. */
    private static final double FLOOR = 1e-5;

    private final Discretization discretization;
    private final double tolerance;
    private final int nodes;
    private final BitSet[] fixed;

    /** For each field: its values now, and all that it has had. */
    private Extent[] present;

    private final Extent[] history;
    private final double[] foreseen;

    private Extent[] tried;

    ErrorScale(Discretization discretization, double tolerance, double[] u) {
        this.discretization = discretization;
        this.tolerance = tolerance;
        nodes = discretization.shape().nodes();
        fixed = IntStream.range(0, discretization.fields().size())
                .mapToObj(f -> discretization.fixed().get(f * nodes, (f + 1) * nodes))
                .toArray(BitSet[]::new);
        present = extents(discretization, u);
        tried = present;
        history = present.clone();
        foreseen = new double[present.length];
    }

    static Extent[] extents(Discretization discretization, double[] u) {
        int nodes = discretization.shape().nodes();
        return IntStream.range(0, discretization.fields().size())
                .mapToObj(f ->
                        Extent.of(u, f * nodes, nodes, discretization.domain().outside()))
                .toArray(Extent[]::new);
    }

    /**
     * A field that starts flat has no range for an error to be relative to, and the tail of a pulse would be followed from
     * the smallest doubles up. The ranges that the fields will reach are asked for only then.
     */
    void foresee(Supplier<double[]> ranges) {
        if (IntStream.range(0, present.length).anyMatch(f -> isSeen(f) && present[f].range() == 0)) {
            double[] reached = ranges.get();
            Arrays.setAll(foreseen, f -> present[f].range() > 0 ? 0 : FLOOR * reached[f]);
        }
    }

    /** A hidden field is a derivative, whose ripples say nothing of the error that a user sees. */
    private boolean isSeen(int field) {
        return !discretization.fields().get(field).coupling().hidden();
    }

    /** What each field is allowed in the present state. */
    double[] allowed() {
        return IntStream.range(0, present.length)
                .mapToDouble(
                        f -> isSeen(f) ? allowed(f, present[f].range(), present[f].size()) : Double.POSITIVE_INFINITY)
                .toArray();
    }

    /** Where a field is nearly flat, a hundredth of its whole course so far stands in for its range. */
    private double allowed(int field, double scale, double size) {
        return tolerance * Math.max(scale, Math.max(0.01 * history[field].range(), foreseen[field]))
                + 16 * Math.ulp(size);
    }

    /** The error of a step to a new state over what is allowed, in the field where that is worst; NaN if either is not finite. */
    double ratio(double[] next, double[] error) {
        tried = extents(discretization, next);
        double worst = 0;
        for (int f = 0; f < tried.length; f++) {
            double size =
                    isSeen(f) ? Extent.of(error, f * nodes, nodes, fixed[f]).size() : 0;
            double scale = Math.max(
                    tried[f].range(),
                    Math.max(Math.abs(tried[f].max() - present[f].max()), Math.abs(tried[f].min() - present[f].min())));
            // What starts from nothing looks the same at every length of step, so its first trial sets a floor.
            if (foreseen[f] == 0
                    && history[f].range() == 0
                    && size <= 100 * scale
                    && scale < Double.POSITIVE_INFINITY) {
                foreseen[f] = FLOOR * Math.min(scale, present[f].size() > 0 ? present[f].size() : scale);
            }
            worst = Math.max(worst, Double.isFinite(scale) ? size / allowed(f, scale, tried[f].size()) : Double.NaN);
        }
        return worst;
    }

    /** The state that was last judged is the present one. */
    void accept() {
        present = tried;
        Arrays.setAll(history, f -> history[f].union(present[f]));
    }

    void exchange(Archive archive) {
        for (Extent[] extents : List.of(present, history)) {
            Arrays.setAll(extents, f -> new Extent(archive.number(extents[f].min()), archive.number(extents[f].max())));
        }
        archive.vector(foreseen);
    }
}
