package dev.residuum.core.plan.run;

import dev.residuum.core.grid.Grid;
import dev.residuum.core.kernel.Extent;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.plan.Ledger;
import dev.residuum.core.plan.Limits;
import dev.residuum.core.plan.Traits;
import dev.residuum.core.plan.choice.Choice;
import dev.residuum.core.plan.choice.Fallbacks;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.problem.TimeOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** A run of a problem on a small grid, which only tells something about the real one. */
final class Trial {
    private static final int[] NODES = {65, 400, 1000};

    /** A look ahead takes so many steps, on a line of up to so many nodes or on the usual small grid. */
    private static final int STEPS_AHEAD = 100;

    private static final int LONGEST_LINE = 1000;

    private Trial() {}

    /** With a given step and snapshots, the last of which is the end. */
    static TransientRun of(Problem problem, double step, List<Double> times, Limits limits, Ledger aside) {
        return on(
                problem.grid().thinned(NODES[problem.grid().dimensions() - 1]),
                problem,
                Objects.requireNonNull(problem.time()).scheme(),
                step,
                times,
                limits,
                aside);
    }

    private static TransientRun on(
            Grid grid,
            Problem problem,
            TimeOptions.Scheme scheme,
            double step,
            List<Double> times,
            Limits limits,
            Ledger aside) {
        TimeOptions time = Objects.requireNonNull(problem.time());
        Problem trial = new Problem(
                null,
                grid,
                problem.equation(),
                new TimeOptions(
                        times.get(times.size() - 1),
                        step,
                        scheme,
                        time.tolerance(),
                        times,
                        true,
                        time.limiter(),
                        0,
                        List.of(),
                        time.flux()),
                problem.discretization(),
                SolverOptions.DEFAULT);
        Traits traits = Traits.of(trial);
        return new TransientRun(
                trial, new Fallbacks(Choice.of(trial, traits, true), traits, limits.memory(), aside), limits, aside);
    }

    /** Roughly the range that each field reaches; zeros if that cannot be found. */
    static double[] ranges(Problem problem, Limits limits, Ledger ledger) {
        double end = Objects.requireNonNull(problem.time()).end();
        Extent[] seen = new Extent[problem.equation().fields().size()];
        Arrays.fill(seen, Extent.EMPTY);
        try {
            Grid grid = problem.grid()
                    .thinned(Math.max(
                            problem.grid().dimensions() == 1 ? LONGEST_LINE : 0,
                            NODES[problem.grid().dimensions() - 1]));
            TransientRun run = on(
                    grid,
                    problem,
                    TimeOptions.Scheme.BACKWARD_EULER,
                    end / STEPS_AHEAD,
                    List.of(end),
                    limits,
                    ledger.aside(new Observer() {}));
            int nodes = grid.shape().nodes();
            run.watch(stepper -> Arrays.setAll(
                    seen,
                    f -> seen[f].union(Extent.of(
                            stepper.state(), f * nodes, nodes, stepper.domain().outside()))));
            run.advance();
            return Arrays.stream(seen).mapToDouble(Extent::range).toArray();
        } catch (Halt halt) {
            if (halt.isInterruption()) {
                throw halt;
            }
            return new double[seen.length];
        } catch (InvalidProblemException tooCoarse) {
            return new double[seen.length];
        }
    }
}
