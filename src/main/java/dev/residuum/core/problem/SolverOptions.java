package dev.residuum.core.problem;

import dev.residuum.core.formula.Names;
import dev.residuum.core.linear.StoppingRule;
import dev.residuum.core.linear.multigrid.CycleOptions;
import org.jspecify.annotations.Nullable;

/**
 * The linear method and its options; one that is absent is left to the method.
 *
 * @param parameter ρ of {@code adi}, or α of {@code sip}
 */
public record SolverOptions(
        MethodName method,
        StoppingRule rule,
        @Nullable Double omega,
        @Nullable Ordering ordering,
        @Nullable Double parameter,
        int restart,
        PreconditionerName preconditioner,
        MultigridOptions multigrid,
        NonlinearOptions nonlinear) {

    public static final SolverOptions DEFAULT = new SolverOptions(
            MethodName.AUTO,
            StoppingRule.residual(1e-8, 10_000),
            null,
            null,
            null,
            30,
            PreconditionerName.NONE,
            new MultigridOptions(CycleOptions.Cycle.V, null, null, null, Restriction.FULL),
            NonlinearOptions.DEFAULT);

    /** The linear methods. */
    public enum MethodName {
        AUTO,
        JACOBI,
        GAUSS_SEIDEL,
        SOR,
        SSOR,
        LINE_SOR,
        ADI,
        SIP,
        PSEUDO_TRANSIENT,
        STEEPEST_DESCENT,
        CG,
        CR,
        GCR,
        ORTHOMIN,
        MINRES,
        SYMMLQ,
        GMRES,
        BICGSTAB,
        CGS,
        MULTIGRID,
        FMG,
        AMG,
        THOMAS,
        BANDED_LU,
        LU,
        FFT,
        CYCLIC_REDUCTION
    }

    /** The preconditioners of Krylov methods. */
    public enum PreconditionerName {
        NONE,
        JACOBI,
        SSOR,
        ILU,
        MILU,
        RILU,
        MULTIGRID,
        AMG
    }

    /** The order in which a sweep visits the unknowns. */
    public enum Ordering {
        LEXICOGRAPHIC,
        RED_BLACK
    }

    /** How a residual is weighted on its way to the coarser grid. */
    public enum Restriction {
        FULL,
        HALF
    }

    /** The options of multigrid, alone or as a preconditioner. */
    public record MultigridOptions(
            CycleOptions.Cycle cycle,
            @Nullable MethodName smoother,
            @Nullable Integer preSweeps,
            @Nullable Integer postSweeps,
            Restriction restriction) {}

    public SolverOptions using(MethodName otherMethod, PreconditionerName otherPreconditioner) {
        return new SolverOptions(
                otherMethod, rule, omega, ordering, parameter, restart, otherPreconditioner, multigrid, nonlinear);
    }

    /** The method as a message names it. */
    public String label() {
        return "'" + Names.of(method) + "'"
                + (preconditioner == PreconditionerName.NONE ? "" : " with '" + Names.of(preconditioner) + "'");
    }

    public SolverOptions with(StoppingRule otherRule, NonlinearOptions otherNonlinear) {
        return new SolverOptions(
                method, otherRule, omega, ordering, parameter, restart, preconditioner, multigrid, otherNonlinear);
    }
}
