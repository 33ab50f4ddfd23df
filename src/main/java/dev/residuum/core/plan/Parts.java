package dev.residuum.core.plan;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.BlockMatrix;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.LinearSolver;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.NullSpace;
import dev.residuum.core.linear.Preconditioner;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.Stencils;
import dev.residuum.core.linear.Sweep;
import dev.residuum.core.linear.multigrid.Aggregation;
import dev.residuum.core.linear.multigrid.CoupledMultigrid;
import dev.residuum.core.linear.multigrid.CycleOptions;
import dev.residuum.core.linear.multigrid.EdgeRelaxation;
import dev.residuum.core.linear.multigrid.Hierarchies;
import dev.residuum.core.linear.multigrid.Multigrid;
import dev.residuum.core.linear.relaxation.Jacobi;
import dev.residuum.core.linear.relaxation.OptimalOmega;
import dev.residuum.core.linear.relaxation.Sor;
import dev.residuum.core.linear.sparse.IncompleteLu;
import dev.residuum.core.plan.estimate.Memory;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.problem.SolverOptions.MethodName;
import dev.residuum.core.problem.SolverOptions.MultigridOptions;
import dev.residuum.core.problem.SolverOptions.Ordering;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

/**
 * What a catalogue entry makes its solver from.
 *
 * @param budget the bytes that factors may take
 */
public record Parts(
        Matrix matrix, NullSpace nullSpace, SolverOptions options, Traits traits, long budget, Ledger ledger) {

    Matrix pinned() {
        return nullSpace.pinned(matrix);
    }

    Matrix shifted() {
        return nullSpace.shifted(matrix);
    }

    Preconditioner separated(Function<Stencil, Preconditioner> method) {
        return nullSpace.around(method.apply((Stencil) shifted()), matrix.size());
    }

    private boolean needsSymmetry() {
        return Catalogue.of(options.method()).needs().contains(Need.SYMMETRY);
    }

    Preconditioner preconditioner() {
        Double omega = options.omega();
        return switch (options.preconditioner()) {
            case NONE -> nullSpace.around(Preconditioner.NONE, matrix.size());
            case JACOBI -> Jacobi.weighted(matrix, 1);
            case SSOR ->
                new Sor(
                                matrix,
                                ledger.omega(omega != null ? omega : OptimalOmega.ssor(matrix)),
                                options.ordering() == Ordering.RED_BLACK)
                        .symmetric()
                        .fromZero();
            case ILU -> incomplete(0);
            case MILU -> incomplete(1);
            case RILU -> incomplete(ledger.omega(omega != null ? omega : 0.95));
            case AMG -> nullSpace.around(algebraic().fromZero(), matrix.size());
            case MULTIGRID ->
                matrix instanceof BlockMatrix tight
                                && ledger.problem().equation().isTightlyCoupled()
                        ? together(tight)
                        : matrix instanceof BlockMatrix coupled
                                ? coupled.fieldByField(BlockMatrix.diagonalBlocks(coupled).stream()
                                        .map(this::definiteCycle)
                                        .toList())
                                : nullSpace.around(definiteCycle((Stencil) shifted()), matrix.size());
        };
    }

    private Preconditioner together(BlockMatrix coupled) {
        ledger.note("Multigrid took all fields together, with point-block smoothing.");
        return new CoupledMultigrid(coupled);
    }

    private Preconditioner incomplete(double omega) {
        return nullSpace.around(new IncompleteLu(pinned().sparse(), omega), matrix.size());
    }

    /** An operator that cycles could not converge on, being indefinite or not upwinded, is preconditioned by a neighbour. */
    private Preconditioner definiteCycle(Stencil stencil) {
        // In a shaped domain only a few rows on the edge reach far.
        if (stencil.radius() > 1
                && Objects.requireNonNull(ledger.problem().grid()).inside() != null) {
            return EdgeRelaxation.around(() -> compactCycle(stencil), stencil, budget / 4);
        }
        // In a run in time the set-up is repeated, and then aggregation is the cheaper for a smooth coefficient too.
        boolean rediscretizes =
                traits.smooth() && (traits.constant() || ledger.problem().time() == null);
        Preconditioner aggregation =
                traits.symmetric() && !rediscretizes && hasUsualCycle() ? Aggregation.ifSound(stencil) : null;
        if (aggregation != null) {
            ledger.note("Multigrid used red-black sweeps on aggregated cells, in single precision.");
            return aggregation;
        }
        Stencil stable = traits.symmetric() || stencil.radius() > 1 ? stencil : Stencils.upwinded(stencil);
        if (traits.mayBeIndefinite() && needsSymmetry() && options.method() != MethodName.CG) {
            return geometric(Stencils.madeDefinite(stable)).fromZero();
        }
        try {
            return geometric(stable).fromZero();
        } catch (Halt halt) {
            if (halt.isInterruption() || options.method() == MethodName.CG) {
                throw halt;
            }
            return geometric(Stencils.madeDefinite(stable)).fromZero();
        }
    }

    /** Semicoarsening slows down on finer grids where a condition carries values along a curved edge, and algebraic coarsening does not. */
    private Preconditioner compactCycle(Stencil stencil) {
        ledger.note("Multigrid used algebraic coarsening, with exact solves along the edge.");
        return Hierarchies.algebraic(Stencils.madeDefinite(Stencils.upwinded(Stencils.compact(stencil))), cycle())
                .fromZero();
    }

    private boolean hasUsualCycle() {
        return options.ordering() == null && options.multigrid().equals(SolverOptions.DEFAULT.multigrid());
    }

    Multigrid geometric() {
        return geometric((Stencil) shifted());
    }

    private Multigrid geometric(Stencil stencil) {
        Multigrid multigrid = Hierarchies.geometric(stencil, cycle());
        ledger.note("Multigrid used " + multigrid.description() + ".");
        return multigrid;
    }

    Multigrid algebraic() {
        return Hierarchies.algebraic(shifted(), cycle());
    }

    private CycleOptions cycle() {
        MultigridOptions asked = options.multigrid();
        MethodName smoother = asked.smoother() == null && options.ordering() == Ordering.LEXICOGRAPHIC
                ? MethodName.GAUSS_SEIDEL
                : asked.smoother();
        return new CycleOptions(
                asked.cycle(),
                asked.preSweeps(),
                asked.postSweeps(),
                asked.restriction() == SolverOptions.Restriction.HALF,
                smoother == null ? null : Sweeps.smoother(smoother, options, traits.dimensions()),
                needsSymmetry(),
                traits.symmetric());
    }

    /** Where islands of high diffusivity touch at corners, no regular coarse grid keeps them apart. A method or a cycle that the user named is left as it is. */
    private Optional<Multigrid> stronger() {
        if (!ledger.mayChangeMethod()) {
            ledger.note("Its cycles were slow; 'amg', or 'cg' with this preconditioner, may be much faster.");
        }
        if (!ledger.mayChangeMethod()
                || options.method() == MethodName.AMG
                || !hasUsualCycle()
                || !traits.symmetric()
                || traits.size() * Memory.algebraic(traits) > budget / 2.0) {
            return Optional.empty();
        }
        ledger.note("Its cycles were slow, so it went on with coarse points chosen from the matrix.");
        ledger.method(options.using(MethodName.AMG, SolverOptions.PreconditionerName.NONE));
        return Optional.of(algebraic());
    }

    /** A singular problem's hierarchy is built on a neighbouring matrix, so its cycles correct the true residual. */
    LinearSolver cycles(Multigrid multigrid, boolean full) {
        if (nullSpace.isEmpty()) {
            return multigrid.solver(full, this::stronger);
        }
        Preconditioner start = (r, z) -> {
            Vectors.clear(z);
            multigrid.start(r, z);
        };
        LinearSolver repeated = Sweep.correcting(matrix, nullSpace.around(multigrid.fromZero(), matrix.size()))
                .repeated(matrix);
        return (b, x, monitor) -> {
            if (full) {
                Sweep.correcting(matrix, nullSpace.around(start, matrix.size())).forward(b, x);
            }
            monitor.patience(30);
            repeated.iterate(b, x, monitor);
        };
    }
}
