package dev.residuum.core.equation;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Sampler;
import dev.residuum.core.kernel.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Places, times and states around a problem's start, on which identities between formulas are tried. */
record States(List<double[]> variables) {
    private static final int COUNT = 12;

    /** A field that starts at zero has no scale, so it is tried at many. */
    static States around(Grid grid, List<Expr> starts) {
        SplittableRandom random = new SplittableRandom(1);
        List<double[]> all = new ArrayList<>();
        for (int sample = 0; sample < COUNT; sample++) {
            double[] variables = new double[Slots.value(starts.size(), Slots.Kind.STATE)];
            for (int d = 0; d < grid.dimensions(); d++) {
                variables[d] =
                        random.nextDouble(grid.axis(d).from(), grid.axis(d).to());
            }
            double[] place = Arrays.copyOf(variables, 3);
            variables[Slots.TIME] = random.nextDouble();
            for (int field = 0; field < starts.size(); field++) {
                double start = starts.get(field).at(place);
                variables[Slots.value(field, Slots.Kind.STATE)] = random.nextDouble(0.8, 1.2)
                        * (Math.abs(start) > 0 ? start : Math.pow(10, sample - COUNT / 2.0));
            }
            all.add(variables);
        }
        return new States(all);
    }

    /** Whether two formulas agree wherever both have a value, and there is such a state. */
    boolean agree(Expr a, Expr b) {
        double[] misfits = variables.stream()
                .mapToDouble(state -> Math.abs(a.at(state) - b.at(state)) - 1e-9 * Math.abs(a.at(state)))
                .filter(Double::isFinite)
                .toArray();
        return misfits.length > 0 && Arrays.stream(misfits).allMatch(misfit -> misfit <= 0);
    }

    /** A matrix of formulas in each state in which it is finite. */
    List<double[][]> of(Expr[][] matrix) {
        return variables.stream()
                .map(state -> Arrays.stream(matrix)
                        .map(row -> Arrays.stream(row)
                                .mapToDouble(entry -> entry.at(state))
                                .toArray())
                        .toArray(double[][]::new))
                .filter(values -> Arrays.stream(values).allMatch(Vectors::isFinite))
                .toList();
    }

    /** The one sign of a formula of place throughout a domain; 0 if it has none, or is no such formula. */
    static int sign(Grid grid, Expr expr) {
        if (expr.usesAny(slot -> slot >= Slots.TIME)) {
            return 0;
        }
        Grid small = grid.thinned(20_000);
        double[] values = Sampler.sample(small, expr, 0);
        double[] inside = Sampler.sample(small, Objects.requireNonNullElse(grid.inside(), Expr.ONE), 0);
        double[] signs = IntStream.range(0, values.length)
                .filter(node -> Math.abs(inside[node]) > 0)
                .mapToDouble(node -> Math.signum(values[node]))
                .distinct()
                .toArray();
        return signs.length == 1 ? (int) signs[0] : 0;
    }
}
