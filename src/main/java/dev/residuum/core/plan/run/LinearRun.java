package dev.residuum.core.plan.run;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.Drift;
import dev.residuum.core.discretization.MatrixAssembly.Linearization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.BlockMatrix;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Judge;
import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.NullSpace;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.StoppingRule;
import dev.residuum.core.plan.Ledger;
import dev.residuum.core.plan.Traits;
import dev.residuum.core.plan.report.Levels;
import dev.residuum.core.plan.report.Singularity;
import dev.residuum.core.plan.report.SteadyAnswer;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.Value;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Solves a steady problem whose coefficients are free of the unknowns. */
public final class LinearRun implements Run {
    private final Problem problem;
    private final Traits traits;
    private final LinearMethod method;
    private final Ledger ledger;
    private final Discretization discretization;
    private final double[] u;
    private final double[] b;
    private final State state;
    private final SteadyAnswer answer;
    /** While it is being solved for, u is each field's difference from its level, and zero at fixed nodes. */
    private double[] levels;

    public LinearRun(Problem problem, Traits traits, LinearMethod method, Ledger ledger) {
        this.problem = problem;
        this.traits = traits;
        this.method = method;
        this.ledger = ledger;
        discretization = new Discretization(problem);
        double[][] vectors = Vectors.allocate(2, discretization.size());
        u = vectors[0];
        b = vectors[1];
        state = State.at(0, 0, u);
        answer = new SteadyAnswer(problem, discretization, b, ledger);
        levels = new double[discretization.fields().size()];
        ledger.unknowns(discretization.size() - discretization.fixed().cardinality());
    }

    @Override
    public Outcome solve() {
        StoppingRule rule = problem.solver().rule();
        boolean byResidual = rule.criterion() == StoppingRule.Criterion.RESIDUAL;
        Matrix matrix =
                discretization.terms(Role.steady()).matrix(Linearization.PICARD).assemble(state, 0);
        Judge judge = new Judge(matrix);
        formRightSide(matrix);
        levels = byResidual ? Levels.of(discretization.fields(), judge, b) : levels;
        if (!Vectors.isZero(levels)) {
            Vectors.clear(b);
            formRightSide(matrix);
        }
        start();
        boolean loose = new Drift(discretization).isLooselyHeld(state);
        if (matrix instanceof BlockMatrix coupled
                && BlockMatrix.diagonalBlocks(coupled).stream()
                        .anyMatch(block -> !NullSpace.of(block).isEmpty())) {
            throw new Halt(
                    Reason.SINGULAR,
                    "Nothing fixes the level of one of the fields. Give it a Dirichlet or Robin side or a reaction, or solve it as a problem of its own.");
        }
        NullSpace nullSpace =
                matrix instanceof Stencil stencil && (loose || mayFloat()) ? NullSpace.of(stencil) : NullSpace.NONE;
        if (!nullSpace.isEmpty()) {
            Outcome outcome = new FloatingSolve(discretization, traits.symmetric(), method, ledger)
                    .solve(matrix, nullSpace, b, u);
            nullSpace.pieces().stream().flatMapToInt(Arrays::stream).forEach(node -> u[node] -= levels[0]);
            SteadyAnswer.warnOfResidual(outcome, rule, ledger);
            return outcome;
        }
        boolean flat = Vectors.isZero(b);
        LinearMethod.SetUp setUp = method.setUp(matrix, nullSpace);
        Outcome outcome = setUp.solve(b, u);
        SteadyAnswer.warnOfResidual(outcome, rule, ledger);
        restoreLevels();
        if (outcome.succeeded() && byResidual && !flat) {
            outcome = answer.balanced(outcome, state, judge, () -> u, rule.tolerance(), () -> improve(judge, setUp));
        }
        if (outcome.succeeded() && (loose || traits.mayBeIndefinite())) {
            ledger.stopClock();
            Singularity.check(judge, () -> setUp, u, traits.mayBeIndefinite(), ledger);
        }
        return outcome;
    }

    /** Adds to b the data of the difference from the levels, with the Dirichlet values moved to it. */
    private void formRightSide(Matrix matrix) {
        discretization.terms(Role.steady()).atLevels(levels).vector().add(state, -1, b);
        discretization.impose(u, 0, 0);
        if (!Vectors.isZero(levels)) {
            discretization.fixed().stream()
                    .forEach(at -> u[at] -= levels[at / discretization.shape().nodes()]);
        }
        if (discretization.fixed().stream().anyMatch(at -> u[at] != 0)) {
            matrix.residual(matrix instanceof Stencil ? b : b.clone(), u, b);
        }
        Vectors.clear(b, discretization.fixed());
        Vectors.clear(u, discretization.fixed());
    }

    /** Without a first guess, a method that was named starts from zero, as in the textbooks, and one that was chosen from the level. */
    private void start() {
        discretization.fillInitial(u);
        shift(f -> ledger.mayChangeMethod()
                        && discretization.fields().get(f).initial().expr().isZero()
                ? 0
                : -levels[f]);
    }

    private void shift(IntToDoubleFunction byField) {
        int nodes = discretization.shape().nodes();
        for (int f = 0; f < levels.length; f++) {
            double amount = byField.applyAsDouble(f);
            for (int at = f * nodes; amount != 0 && at < (f + 1) * nodes; at++) {
                u[at] += discretization.fixed().get(at) ? 0 : amount;
            }
        }
    }

    private void restoreLevels() {
        shift(f -> levels[f]);
        Vectors.clear(levels);
        discretization.impose(u, 0, 0);
    }

    private void improve(Judge judge, LinearMethod.SetUp setUp) {
        double[] correction = new double[u.length];
        discretization.terms(Role.steady()).vector().residual(state, b);
        if (setUp.solve(Judge.unexplained(b, judge.rounding(u)), correction, 1e-4)
                        .residual()
                < 1) {
            Vectors.add(u, 1, correction);
        }
    }

    /** A box with a Dirichlet node and no gap in its diffusivity is anchored, and a large one is spared the search. */
    private boolean mayFloat() {
        boolean gapless = (traits.smooth() && discretization.size() >= 20_000)
                || (discretization.grid().inside() == null
                        && discretization.fields().get(0).diffusivity().stream()
                                .map(Value::expr)
                                .allMatch(k -> k.isConstant() && k.value() > 0));
        return !gapless || discretization.fixed().isEmpty();
    }

    @Override
    public void report(Outcome outcome) {
        restoreLevels();
        answer.report(state, outcome);
    }
}
