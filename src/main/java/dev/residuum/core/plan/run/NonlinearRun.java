package dev.residuum.core.plan.run;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.Drift;
import dev.residuum.core.discretization.FieldSystem;
import dev.residuum.core.discretization.Volumes;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.linear.BlockMatrix;
import dev.residuum.core.linear.Judge;
import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.NullSpace;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.nonlinear.Continuation;
import dev.residuum.core.nonlinear.Newton;
import dev.residuum.core.nonlinear.NonlinearIteration;
import dev.residuum.core.plan.Ledger;
import dev.residuum.core.plan.choice.NonlinearChoice;
import dev.residuum.core.plan.report.Singularity;
import dev.residuum.core.plan.report.SteadyAnswer;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.NonlinearOptions;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.Value;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Solves a steady problem whose coefficients depend on the unknowns. */
public final class NonlinearRun implements Run {
    private final Problem problem;
    private final LinearMethod inner;
    private final Ledger ledger;
    private final Discretization discretization;
    private final FieldSystem system;
    private final double[] u;
    private final SteadyAnswer answer;

    public NonlinearRun(Problem problem, LinearMethod inner, Ledger ledger) {
        this.problem = problem;
        this.inner = inner;
        this.ledger = ledger;
        discretization = new Discretization(problem);
        system = FieldSystem.steady(discretization, problem.parameter());
        u = discretization.initial(problem.parameter());
        answer = new SteadyAnswer(problem, discretization, new double[u.length], ledger);
        ledger.unknowns(discretization.size() - discretization.fixed().cardinality());
    }

    @Override
    public Outcome solve() {
        NonlinearChoice choice = new NonlinearChoice(problem.solver(), inner, ledger);
        NonlinearOptions.Continuation walk = problem.solver().nonlinear().continuation();
        Outcome outcome = walk == null
                ? solveFromAfar(choice, u)
                : Continuation.walk(walk.parameter(), walk.from(), walk.to(), u, (parameter, start, first) -> {
                    system.setParameter(parameter, start);
                    return first ? solveFromAfar(choice, start) : choice.solveNear(system, start);
                });
        return outcome.succeeded() ? verified(outcome, choice) : outcome;
    }

    private Outcome solveFromAfar(NonlinearChoice choice, double[] start) {
        return problem.equation().isTightlyCoupled()
                ? choice.solveCoupled(system, start, this::startFromConstantDiffusivity)
                : choice.solve(system, start, this::startFromConstantDiffusivity);
    }

    private Outcome verified(Outcome outcome, NonlinearChoice choice) {
        ledger.stopClock();
        boolean floats = centre();
        Judge judge = new Judge(system.jacobian(u));
        Supplier<double[]> size = () -> {
            double[] start = discretization.initial(problem.parameter());
            Arrays.setAll(start, at -> Math.max(Math.abs(start[at]), Math.abs(u[at])));
            return start;
        };
        answer.balanced(
                outcome,
                system.state(u),
                judge,
                size,
                problem.solver().nonlinear().tolerance(),
                () -> choice.tighten(system, u));
        if (!floats
                && (u.length <= Singularity.MOST_UNKNOWNS / 4 || system.hasConstantJacobian())
                && mayBeSingular(judge)) {
            Singularity.check(
                    judge, () -> inner.setUp(judge.matrix(), NullSpace.NONE), u, system.hasConstantJacobian(), ledger);
        }
        return outcome;
    }

    /** Diffusion from a Dirichlet side is regular unless something in the equation feeds itself. */
    private boolean mayBeSingular(Judge judge) {
        return new Drift(discretization).isLooselyHeld(system.state(u))
                || !discretization.fields().stream().allMatch(NonlinearRun::isHeld)
                || (system.hasConstantJacobian()
                        && BlockMatrix.diagonalBlocks(judge.matrix()).stream()
                                .anyMatch(block -> IntStream.range(
                                                0, block.shape().rows())
                                        .anyMatch(r ->
                                                Arrays.stream(block.excess(r)).anyMatch(excess -> excess < 0))));
    }

    private static boolean isHeld(Field field) {
        return field.boundary().has(Condition.Dirichlet.class);
    }

    /** If no formula can tell u from u plus a constant, the level that the iteration happened on means nothing. */
    private boolean centre() {
        boolean seesLevel = discretization.fields().size() > 1
                || !discretization.fields().get(0).coupling().isEmpty()
                || isHeld(discretization.fields().get(0))
                || problem.equation().values().anyMatch(value -> value.expr().uses(Slots.value(0, Slots.Kind.STATE)));
        NullSpace nullSpace = seesLevel ? NullSpace.NONE : NullSpace.of((Stencil) system.frozen(u));
        if (!nullSpace.isEmpty()) {
            nullSpace.removeMeans(u, new Volumes(discretization.cells(0))::of);
            ledger.warn(
                    "The conditions fix u only up to a constant, so the solution is not unique, and the one of zero mean is returned.");
        }
        return !nullSpace.isEmpty();
    }

    /** A diffusivity that vanishes at the start, as the p-Laplacian's does, gives Newton nothing to go on. */
    private boolean startFromConstantDiffusivity(double[] start) {
        if (discretization.fields().stream()
                .flatMap(field -> field.diffusivity().stream())
                .noneMatch(Value::usesUnknowns)) {
            return false;
        }
        List<Field> tame = discretization.fields().stream()
                .map(field -> field.withDiffusivity(k -> k.usesUnknowns() ? Value.constant(1, k.pointer()) : k))
                .toList();
        FieldSystem simpler = FieldSystem.steady(
                new Discretization(discretization.domain(), tame, discretization.options(), problem.parameter()),
                system.state(start).parameter());
        NonlinearIteration.run(simpler, start, new Newton(inner, null), 1e-6, 3, ledger::nonlinearIteration);
        return true;
    }

    @Override
    public void report(Outcome outcome) {
        answer.report(system.state(u), outcome);
    }
}
