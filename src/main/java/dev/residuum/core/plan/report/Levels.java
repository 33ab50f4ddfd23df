package dev.residuum.core.plan.report;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Judge;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Field;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;

/** The levels that linear fields are solved relative to, so that an offset costs neither digits nor accuracy. */
public final class Levels {
    /** A level is taken off only if that shrinks the right side so many times; textbook problems stay as they are. */
    private static final double WORTHWHILE = 4;

    private Levels() {}

    /** For each field, the constant that best explains its equilibrated right side, or zero. */
    public static double[] of(List<Field> fields, Judge judge, double[] b) {
        double[] levels = new double[fields.size()];
        // A field that is zero on some side is no further from zero than from itself.
        if (fields.stream()
                .allMatch(field -> field.boundary()
                        .pieces()
                        .anyMatch(piece -> piece.condition() instanceof Condition.Dirichlet held
                                && held.value().expr().isZero()))) {
            return levels;
        }
        double[] ones = new double[b.length];
        Arrays.fill(ones, 1);
        Vectors.clear(ones, judge.matrix().fixed());
        double[] response = judge.equilibrated(judge.terms(ones));
        double[] data = judge.equilibrated(b);
        int nodes = b.length / fields.size();
        Arrays.setAll(
                levels,
                f -> fit(
                        Arrays.copyOfRange(response, f * nodes, (f + 1) * nodes),
                        Arrays.copyOfRange(data, f * nodes, (f + 1) * nodes)));
        return levels;
    }

    /** Least squares, twice, since the second pass recovers the digits that the first one's sums lost. */
    private static double fit(double[] response, double[] data) {
        Arrays.setAll(response, i -> Math.abs(response[i]) < 1e-14 ? 0 : response[i]);
        double squares = Vectors.dot(response, response);
        double before = Vectors.norm(data);
        double level = 0;
        for (int pass = 0; pass < 2 && squares > 0; pass++) {
            double more = Vectors.dot(response, data) / squares;
            Vectors.add(data, -more, response);
            level += more;
        }
        // A round level leaves data that are flat exactly zero.
        return WORTHWHILE * Vectors.norm(data) < before && Double.isFinite(level)
                ? new BigDecimal(level).round(new MathContext(13)).doubleValue()
                : 0;
    }
}
