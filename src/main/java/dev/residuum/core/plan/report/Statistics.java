package dev.residuum.core.plan.report;

import dev.residuum.core.discretization.Balance;
import dev.residuum.core.discretization.Volumes;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Sampler;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.plan.Ledger;
import dev.residuum.core.plan.Summary.ErrorNorms;
import dev.residuum.core.plan.Summary.FieldSummary;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.Observer.Output;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.Value;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Sums up the fields at the end of a run. */
public final class Statistics {
    private Statistics() {}

    /** The balances, unless there are none, are those of the outputs in order. */
    public static void record(
            Problem problem, Domain domain, List<Output> outputs, double time, List<Balance> balances, Ledger ledger) {
        record(problem, domain, outputs, time, balances, List.of(), ledger);
    }

    /** The integrals of the first outputs are given, since they count ghosts too. */
    public static void record(
            Problem problem,
            Domain domain,
            List<Output> outputs,
            double time,
            List<Balance> balances,
            List<Double> integrals,
            Ledger ledger) {
        Volumes volumes = null;
        List<Field> fields = problem.equation().fields();
        for (int f = 0; f < outputs.size(); f++) {
            Output output = outputs.get(f);
            Value exact = f < fields.size() && !fields.get(f).coupling().hidden()
                    ? fields.get(f).exact()
                    : null;
            ErrorNorms error = exact == null ? null : error(domain.grid(), output, exact, time, ledger);
            Map<String, Double> inflow = f < balances.size() ? balances.get(f).named(domain.grid()) : null;
            double integral;
            if (f < integrals.size()) {
                integral = integrals.get(f);
            } else {
                volumes = volumes != null
                        ? volumes
                        : new Volumes(
                                domain,
                                problem.discretization().elements()
                                        ? problem.discretization().degree()
                                        : 0);
                integral = volumes.integral(output.values(), output.start());
            }
            ledger.field(
                    output.name(),
                    new FieldSummary(
                            -extreme(output, -1),
                            extreme(output, 1),
                            Double.isFinite(integral) ? integral : null,
                            error,
                            inflow,
                            f < balances.size() ? balances.get(f).production() : null));
        }
    }

    /** The largest of sign · value, leaving out NaN. */
    public static double extreme(Output output, double sign) {
        return Parallel.max(output.length(), 1, (from, to) -> {
            double best = -Double.MAX_VALUE;
            for (int i = output.start() + from; i < output.start() + to; i++) {
                if (sign * output.values()[i] > best) {
                    best = sign * output.values()[i];
                }
            }
            return best;
        });
    }

    private static @Nullable ErrorNorms error(Grid grid, Output output, Value exact, double time, Ledger ledger) {
        // The largest difference, the root of the sum of squares, the nodes compared, and those where there is no exact
        // value.
        double[] totals = new double[4];
        Sampler.sample(grid, exact.expr(), time, (node, values, n) -> {
            double[] differences = new double[n];
            int compared = 0;
            int undefined = 0;
            for (int i = 0; i < n; i++) {
                double value = output.values()[output.start() + node + i];
                if (Double.isFinite(value - values[i])) {
                    differences[compared++] = value - values[i];
                } else if (!Double.isNaN(value)) {
                    undefined++;
                }
            }
            synchronized (totals) {
                totals[0] = Math.max(totals[0], Vectors.maxAbs(differences));
                totals[1] = Math.hypot(totals[1], Vectors.norm(differences));
                totals[2] += compared;
                totals[3] += undefined;
            }
        });
        if (totals[3] > 0) {
            ledger.warn(exact.pointer() + " is not finite at " + (long) totals[3]
                    + " node(s), which the error leaves out.");
        }
        return totals[2] == 0 ? null : new ErrorNorms(totals[0], totals[1] / Math.sqrt(totals[2]));
    }
}
