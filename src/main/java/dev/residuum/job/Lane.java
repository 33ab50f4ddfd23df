package dev.residuum.job;

import dev.residuum.core.formula.Names;
import dev.residuum.core.plan.Catalogue;
import dev.residuum.core.plan.Method;
import dev.residuum.core.plan.Plan;
import dev.residuum.core.problem.AccuracyOptions;
import dev.residuum.core.problem.ModeOptions;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.problem.TimeOptions;

/** Quick jobs have threads and memory of their own, so that they never wait behind long ones. */
enum Lane {
    QUICK,
    LONG;

    /** Passes over a node, about a second's worth. */
    private static final double QUICK_WORK = 2e8;

    static Lane of(JobRecord job) {
        return job.lane().equals(Names.of(QUICK)) ? QUICK : LONG;
    }

    static Lane of(Plan plan, Settings settings) {
        return work(plan) <= QUICK_WORK && plan.memoryBytes() <= settings.quickBytes() / settings.threads(QUICK)
                ? QUICK
                : LONG;
    }

    /** A rough count of the passes over a node that a plan takes. */
    static double work(Plan plan) {
        TimeOptions time = plan.problem().time();
        SolverOptions solver = plan.problem().solver();
        boolean slowMethod = Catalogue.methods().stream()
                .anyMatch(method -> method.name() == solver.method() && method.family() != Method.Family.MULTIGRID);
        double solve = (slowMethod ? solver.rule().maxIterations() : 300) * (plan.nonlinearMethod() == null ? 1.0 : 20);
        Double step = plan.step();
        double passes = time == null ? solve : solve / 10 * (step == null ? 300 : time.end() / step);
        AccuracyOptions accuracy = plan.problem().accuracy();
        ModeOptions modes = plan.problem().modes();
        passes *= (accuracy == null ? 1 : accuracy.tolerance() == null ? 4 : Double.POSITIVE_INFINITY)
                * (modes == null ? 1 : 4 + modes.count());
        return plan.nodes() * passes;
    }
}
