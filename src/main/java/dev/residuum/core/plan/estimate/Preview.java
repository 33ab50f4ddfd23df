package dev.residuum.core.plan.estimate;

import dev.residuum.core.discretization.CoefficientException;
import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.MatrixAssembly.Linearization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.plan.SchemeCatalogue;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.time.parabolic.StageSolvers;
import java.util.List;
import java.util.function.DoubleSupplier;

/** Looks at a problem on a grid that is small enough to sample while a client waits. */
public final class Preview {
    private static final int COEFFICIENT_NODES = 70_000;
    private static final int LIMIT_NODES = 300_000;

    /** A node of a shape in three dimensions takes about so many times as long. */
    private static final int SHAPED_SOLID = 8;

    private Preview() {}

    /**
     * Evaluates all that does not depend on the solution. A large grid is thinned for this, and its points are then not the
     * job's own: a wrong sign there is wrong anyway, but a pole may be one that the real grid misses.
     */
    public static void checkCoefficients(Problem problem) {
        if (problem.givenGrid() == null
                || problem.equation() instanceof Equation.ShallowWater
                || problem.equation() instanceof Equation.LawSystem) {
            return;
        }
        Grid grid = problem.grid()
                .thinned((double) COEFFICIENT_NODES
                        / problem.equation().fields().size()
                        / (problem.grid().inside() != null && problem.grid().dimensions() == 3 ? SHAPED_SOLID : 1)
                        / (problem.discretization().elements()
                                ? 8 * problem.discretization().degree()
                                : 1));
        refuseFaults(grid.nodeCount() == problem.grid().nodeCount(), () -> {
            Discretization discretization = new Discretization(problem.on(grid));
            State state = State.at(0, problem.parameter(), discretization.initial(problem.parameter()));
            if (!problem.usesUnknowns() && (problem.time() == null || !problem.usesTime())) {
                discretization
                        .terms(Role.equation())
                        .matrix(Linearization.PICARD)
                        .assemble(state, problem.time() == null ? 0 : 1);
                discretization.terms(Role.steady()).data().vector().add(state, 1, new double[discretization.size()]);
            }
            return 0;
        });
    }

    /**
     * The stability limit at the start, or NaN if it cannot be told. Of a large grid a corner is taken, with the true
     * spacing: that is exact for constant coefficients, and otherwise the run may yet find a shorter limit.
     */
    public static double stabilityLimit(Problem problem) {
        Grid grid = problem.grid();
        int side = (int)
                Math.pow((double) LIMIT_NODES / problem.equation().fields().size(), 1.0 / grid.dimensions());
        Grid corner = grid.nodeCount() * problem.equation().fields().size() <= LIMIT_NODES
                ? grid
                : grid.withAxes(axis -> axis.start(side / 8 * 2));
        StageSolvers unused = new StageSolvers(
                (matrix, nullSpace) -> {
                    throw new IllegalStateException("a preview solves nothing");
                },
                (system, u) -> {
                    throw new IllegalStateException("a preview solves nothing");
                },
                false);
        return refuseFaults(
                corner.nodeCount() == grid.nodeCount(),
                () -> SchemeCatalogue.of(problem)
                        .factory()
                        .apply(problem.on(corner), unused)
                        .limit(0));
    }

    private static double refuseFaults(boolean ownGrid, DoubleSupplier look) {
        try {
            return look.getAsDouble();
        } catch (CoefficientException wrong) {
            if (ownGrid || wrong.reason() != Reason.NON_FINITE) {
                throw new InvalidProblemException(List.of(wrong.fault()));
            }
        } catch (InvalidProblemException invalid) {
            if (ownGrid || invalid.faults().get(0).pointer().equals("/time/scheme")) {
                throw invalid;
            }
        } catch (Halt overflow) {
            if (overflow.isInterruption()) {
                throw overflow;
            }
            throw new InvalidProblemException("/equation", overflow.explanation());
        }
        return Double.NaN;
    }
}
