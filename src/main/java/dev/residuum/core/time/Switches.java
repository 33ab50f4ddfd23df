package dev.residuum.core.time;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.PointFormula;
import dev.residuum.core.kernel.Checkpoint;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.Value;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The times at which a formula jumps, such as the two ends of {@code t > 60 && t < 62}. Chosen steps land on them. */
final class Switches {
    private static final int SAMPLES = 20_000;
    private static final int MOST_CONDITIONS = 200;

    private Switches() {}

    /** Each is the last time before its jump, so that a step which ends there sees only the old value. */
    static DoubleStream of(Problem problem, double end) {
        Stream<Expr> formulas = Stream.concat(
                problem.equation().values().map(Value::expr),
                problem.equation().fields().stream()
                        .flatMap(field -> field.boundary().pieces())
                        .map(Boundary.Piece::where));
        return formulas.flatMap(formula -> formula.switchesOf(Slots.TIME))
                .distinct()
                .limit(MOST_CONDITIONS)
                .flatMapToDouble(condition -> changes(new PointFormula(condition), end));
    }

    private static DoubleStream changes(PointFormula condition, double end) {
        double[] nowhere = new double[3];
        return IntStream.range(0, SAMPLES)
                .mapToDouble(k -> {
                    double before = end * k / SAMPLES;
                    double after = end * (k + 1) / SAMPLES;
                    double old = condition.at(nowhere, before);
                    Checkpoint.pass();
                    if (Double.compare(old, condition.at(nowhere, after)) == 0) {
                        return Double.NaN;
                    }
                    for (int halving = 0; halving < 30; halving++) {
                        double middle = (before + after) / 2;
                        if (Double.compare(old, condition.at(nowhere, middle)) == 0) {
                            before = middle;
                        } else {
                            after = middle;
                        }
                    }
                    return before - 1e-14 * end;
                })
                .filter(time -> time > 0);
    }
}
