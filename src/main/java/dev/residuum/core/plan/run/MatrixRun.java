package dev.residuum.core.plan.run;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.NullSpace;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.linear.StoppingRule;
import dev.residuum.core.plan.Ledger;
import dev.residuum.core.plan.Summary;
import dev.residuum.core.plan.report.Statistics;
import dev.residuum.core.plan.report.SteadyAnswer;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Observer.Output;
import java.util.List;

/** Solves a user's own linear system. */
public final class MatrixRun implements Run {
    private final Equation.LinearSystem system;
    private final StoppingRule rule;
    private final LinearMethod method;
    private final Ledger ledger;
    private final double[] x;

    public MatrixRun(Equation.LinearSystem system, StoppingRule rule, LinearMethod method, Ledger ledger) {
        this.rule = rule;
        this.system = system;
        this.method = method;
        this.ledger = ledger;
        x = system.initial().clone();
        ledger.unknowns(x.length);
    }

    @Override
    public Outcome solve() {
        Outcome outcome = method.setUp(system.matrix(), NullSpace.NONE).solve(system.rhs(), x);
        SteadyAnswer.warnOfResidual(outcome, rule, ledger);
        return outcome;
    }

    @Override
    public void report(Outcome outcome) {
        Output output = new Output("u", x, 0, x.length);
        ledger.snapshot(0, List.of(output));
        double[] exact = system.exact();
        Summary.ErrorNorms error = null;
        if (exact != null) {
            double[] difference = x.clone();
            Vectors.add(difference, -1, exact);
            error = new Summary.ErrorNorms(Vectors.maxAbs(difference), Vectors.norm(difference) / Math.sqrt(x.length));
        }
        ledger.field(
                "u",
                new Summary.FieldSummary(
                        -Statistics.extreme(output, -1), Statistics.extreme(output, 1), null, error, null, null));
    }
}
