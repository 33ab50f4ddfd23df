package dev.residuum.core.grid;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Program;
import dev.residuum.core.formula.Slots;
import java.util.List;

/** A formula of place and time, compiled for single points. For one thread. */
public final class PointFormula {
    private final Program.Evaluator evaluator;

    public PointFormula(Expr formula) {
        evaluator = new Program(List.of(formula), slot -> false).evaluator(1);
    }

    public double at(double[] point, double time) {
        for (int d = 0; d < 3; d++) {
            evaluator.set(d, point[d]);
        }
        evaluator.set(Slots.TIME, time);
        evaluator.run(1);
        return evaluator.output(0)[0];
    }

    /** The value where the first field is u. */
    public double at(double[] point, double time, double u) {
        evaluator.set(Slots.value(0, Slots.Kind.STATE), u);
        return at(point, time);
    }

    public boolean holds(double[] point) {
        double value = at(point, 0);
        return value != 0 && !Double.isNaN(value);
    }
}
