package dev.residuum.core.plan.report;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Judge;
import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.plan.Ledger;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Looks for a mode that a steady operator nearly annihilates, by inverse iteration on its equilibrated matrix. */
public final class Singularity {
    /** Beyond so many unknowns further solves cost too much, and only the answer itself is looked at. */
    public static final int MOST_UNKNOWNS = 150_000;

    private static final int ITERATIONS = 3;
    /** An eigenvalue of the equilibrated matrix that is zero to working precision. */
    private static final double ZERO = 2e-14;

    private Singularity() {}

    /** Warns if there is such a mode. The set-up is for the judge's matrix. */
    public static void check(
            Judge judge, Supplier<LinearMethod.SetUp> setUp, double[] answer, boolean resonates, Ledger ledger) {
        double[] start = answer.clone();
        Vectors.clear(start, judge.matrix().fixed());
        double[] mode = start.length > MOST_UNKNOWNS ? start : ledger.checking(() -> lowestMode(judge, setUp.get()));
        double eigenvalue = mode.length == 0 ? 0 : eigenvalue(judge, mode);
        if (eigenvalue < ZERO) {
            ledger.warn(
                    "The operator is singular to working precision, so the solution is not unique or has no correct digits. Look for a resonance, or for a field whose level no side fixes where the flow comes in.");
        } else if (resonates && eigenvalue < Math.pow(negativeReaction(judge, mode), 2)) {
            ledger.warn(
                    "The operator is singular to within the grid's own error: the reaction is at or near a resonance, so the size of the answer is not to be trusted. Use more points, or move away from the resonance.");
        }
    }

    private static double[] lowestMode(Judge judge, LinearMethod.SetUp setUp) {
        double[] mode =
                new SplittableRandom(1).doubles(judge.matrix().size(), -0.5, 1).toArray();
        Vectors.clear(mode, judge.matrix().fixed());
        double[] b = new double[mode.length];
        for (int iteration = 0; iteration < ITERATIONS && Vectors.norm(mode) > 0; iteration++) {
            Vectors.multiply(b, mode, judge.sizes());
            Vectors.scale(b, 1 / Vectors.norm(mode), b);
            Vectors.clear(mode);
            Outcome outcome = setUp.solve(b, mode, 0.1 / Math.sqrt(b.length));
            if (outcome.reason() == Reason.SINGULAR) {
                return new double[0];
            }
            if (!outcome.succeeded()) {
                break;
            }
        }
        return mode;
    }

    /** The negative reaction over the rows' size, where the mode lives. Its square is about the relative error of the eigenvalue that it cancels. */
    private static double negativeReaction(Judge judge, double[] mode) {
        if (!(judge.matrix() instanceof Stencil stencil)) {
            return 0;
        }
        int nx = stencil.shape().nx();
        double size = Vectors.norm(mode);
        double sum = 0;
        for (int r = 0; r < stencil.shape().rows(); r++) {
            double[] excess = stencil.excess(r);
            for (int i = 0; i < nx; i++) {
                sum += excess[i] < 0
                        ? -excess[i] / judge.sizes()[r * nx + i] * Math.pow(mode[r * nx + i] / size, 2)
                        : 0;
            }
        }
        return sum;
    }

    /**
     * A bound on the least eigenvalue. Each field is measured in its own units: either all the fields' rows cancel, or one
     * field's do without the others.
     */
    private static double eigenvalue(Judge judge, double[] mode) {
        double[] image = new double[mode.length];
        judge.matrix().apply(mode, image);
        double[] scaled = judge.equilibrated(image);
        DoubleSummaryStatistics ratios = IntStream.range(0, judge.fields())
                .mapToDouble(f -> judge.norm(scaled, f) / judge.norm(mode, f))
                .filter(Double::isFinite)
                .summaryStatistics();
        double alone = IntStream.range(0, judge.fields())
                .mapToDouble(f -> judge.norm(judge.equilibrated(judge.terms(mode)), f) / judge.norm(mode, f))
                .filter(Double::isFinite)
                .min()
                .orElse(Double.NaN);
        return ratios.getCount() == 0 ? Double.NaN : Math.min(alone, ratios.getMax());
    }
}
