package dev.residuum.core.plan;

import dev.residuum.core.discretization.Balance;
import dev.residuum.core.discretization.Compatibility;
import dev.residuum.core.discretization.Diagnosis;
import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.MatrixAssembly.Linearization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.discretization.Volumes;
import dev.residuum.core.formula.Names;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.BlockMatrix;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.NullSpace;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.StoppingRule;
import dev.residuum.core.problem.Observer.Output;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.Value;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Solves a steady problem whose coefficients are free of the unknowns. */
final class LinearRun implements Run {
    private final Problem problem;
    private final Traits traits;
    private final LinearMethod method;
    private final Ledger ledger;
    private final Discretization whole;
    private final double[] u;
    private final double[] b;
    private final State state;

    LinearRun(Problem problem, Traits traits, LinearMethod method, Ledger ledger) {
        this.problem = problem;
        this.traits = traits;
        this.method = method;
        this.ledger = ledger;
        whole = new Discretization(problem);
        double[][] vectors = Vectors.allocate(2, whole.size());
        u = vectors[0];
        b = vectors[1];
        state = State.at(0, 0, u);
        ledger.unknowns(whole.size() - whole.fixed().cardinality());
    }

    @Override
    public Outcome solve() {
        Matrix matrix = whole.terms(Role.steady()).matrix(Linearization.PICARD).assemble(state, 0);
        whole.terms(Role.steady()).data().vector().add(state, -1, b);
        whole.impose(u, 0, 0);
        if (whole.fixed().stream().anyMatch(at -> u[at] != 0)) {
            double[] lifted = matrix instanceof Stencil ? b : b.clone();
            matrix.residual(lifted, u, b);
        }
        Vectors.clear(b, whole.fixed());
        Vectors.clear(u, whole.fixed());
        whole.fillInitial(u);
        if (matrix instanceof BlockMatrix coupled
                && BlockMatrix.diagonalBlocks(coupled).stream()
                        .anyMatch(block -> !NullSpace.of(block).isEmpty())) {
            throw new Halt(
                    Reason.SINGULAR,
                    "Nothing fixes the level of one of the fields. Give it a Dirichlet or Robin side or a reaction, or solve it as a problem of its own.");
        }
        NullSpace nullSpace = matrix instanceof Stencil stencil && mayFloat() ? NullSpace.of(stencil) : NullSpace.NONE;
        Outcome outcome =
                nullSpace.isEmpty() ? method.setUp(matrix, nullSpace).solve(b, u) : solveFloating(matrix, nullSpace);
        if (outcome.succeeded()
                && outcome.residual() > 1e-3
                && problem.solver().rule().criterion() != StoppingRule.Criterion.RESIDUAL) {
            ledger.warn("The criterion was met while the relative residual was still "
                    + Names.number(outcome.residual(), 3) + ", so the answer may be far from the solution.");
        }
        return outcome;
    }

    /** A box with a Dirichlet node and no gap in its diffusivity is anchored, and a large one is spared the search. */
    private boolean mayFloat() {
        boolean gapless = (traits.smooth() && whole.size() >= 20_000)
                || (whole.grid().inside() == null
                        && whole.fields().get(0).diffusivity().stream()
                                .map(Value::expr)
                                .allMatch(k -> k.isConstant() && k.value() > 0));
        return !gapless || whole.fixed().isEmpty();
    }

    private Outcome solveFloating(Matrix matrix, NullSpace nullSpace) {
        Volumes volumes = new Volumes(
                whole.domain(), whole.options().elements() ? whole.options().degree() : 0);
        double[] diagonal = matrix.diagonal();
        nullSpace.pieces().stream()
                .flatMapToInt(Arrays::stream)
                .filter(node -> diagonal[node] == 0)
                .findFirst()
                .ifPresent(node -> {
                    throw new Halt(
                            Reason.SINGULAR,
                            "Nothing determines u at "
                                    + whole.grid().describe(whole.grid().point(node))
                                    + ": neither diffusion nor flow reaches that node. Give it a diffusivity or a reaction, or an inflow side a Dirichlet value.");
                });
        ToDoubleFunction<int[]> imbalance =
                piece -> Arrays.stream(piece).mapToDouble(node -> b[node]).sum();
        if (!traits.symmetric()) {
            // With convection the cells do not count equally: a uniform source is found that has the same effect as the
            // data.
            LinearMethod.SetUp pinned = method.setUp(nullSpace.pinned(matrix), NullSpace.NONE);
            double[] uniform = new double[b.length];
            nullSpace.pieces().stream().flatMapToInt(Arrays::stream).forEach(node -> uniform[node] = volumes.of(node));
            double[][] responses = new double[2][b.length];
            for (int k = 0; k < 2; k++) {
                Outcome outcome = pinned.solve(k == 0 ? b : uniform, responses[k], 1e-13);
                if (!outcome.succeeded()) {
                    return outcome;
                }
            }
            imbalance = piece -> responses[0][NullSpace.pin(piece)]
                    / responses[1][NullSpace.pin(piece)]
                    * Arrays.stream(piece).mapToDouble(volumes::of).sum();
        }
        Compatibility compatibility = new Compatibility(whole, state);
        double before = Vectors.norm(b);
        for (int[] piece : nullSpace.pieces()) {
            double excess = imbalance.applyAsDouble(piece);
            compatibility.require(piece, excess);
            double volume = Arrays.stream(piece).mapToDouble(volumes::of).sum();
            Arrays.stream(piece).forEach(node -> b[node] -= excess * volumes.of(node) / volume);
        }
        if (Vectors.norm(b) < 1e-14 * before) {
            Vectors.clear(b);
        }
        ledger.warn("The conditions fix u only up to a constant"
                + (whole.grid().inside() == null
                        ? ""
                        : " in " + nullSpace.pieces().size() + " piece(s) of the domain")
                + ", so the solution of zero mean is returned.");
        Outcome outcome = traits.symmetric()
                ? method.setUp(matrix, nullSpace).solve(b, u)
                : method.setUp(nullSpace.pinned(matrix), NullSpace.NONE).solve(b, u);
        nullSpace.removeMeans(u, volumes::of);
        return outcome;
    }

    @Override
    public void report(Outcome outcome) {
        whole.impose(u, 0, 0);
        report(problem, whole, state, outcome, b, ledger);
    }

    /** Gives out a steady state, with its balance if it is a solution. The work vector is overwritten. */
    static void report(
            Problem problem, Discretization whole, State state, Outcome outcome, double[] work, Ledger ledger) {

        if (outcome.succeeded()) {
            new Diagnosis(whole).judge(state).forEach(ledger::warn);
        }
        List<Output> outputs = whole.outputs(state.u());
        Runnable sumUp = () -> Statistics.record(
                problem,
                whole.domain(),
                outputs,
                0,
                outcome.succeeded() ? Balance.of(whole, state, work) : List.of(),
                ledger);
        if (whole.size() > 100_000) {
            Parallel.alongside(() -> ledger.snapshot(0, outputs), sumUp);
        } else {
            ledger.snapshot(0, outputs);
            sumUp.run();
        }
    }
}
