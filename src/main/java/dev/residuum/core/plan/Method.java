package dev.residuum.core.plan;

import dev.residuum.core.linear.LinearSolver;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.problem.SolverOptions.MethodName;
import java.util.List;
import java.util.function.Function;

/**
 * A catalogue entry. Validation, the memory estimate and the list of methods all come from it.
 *
 * @param options the keys of {@code solver} that it reads, besides the stopping rule
 * @param bytes its memory for each unknown, without the matrix and a preconditioner
 */
public record Method(
        MethodName name,
        Family family,
        String description,
        List<Need> needs,
        List<String> options,
        Bytes bytes,
        Function<Parts, LinearSolver> factory) {

    /** The kinds of linear method. */
    public enum Family {
        RELAXATION,
        KRYLOV,
        MULTIGRID,
        DIRECT
    }

    /** A memory estimate, in bytes for each unknown. */
    public interface Bytes {
        double of(Traits traits, SolverOptions options);
    }
}
