package dev.residuum.core.plan.choice;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Coordinates;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.linear.BlockMatrix;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.plan.Traits;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.SolverOptions;
import dev.residuum.core.problem.SolverOptions.MethodName;
import dev.residuum.core.problem.SolverOptions.PreconditionerName;
import dev.residuum.core.problem.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The linear methods to try, in order, and why. Only {@code auto} has more than one. */
public record Choice(List<Attempt> attempts, String why) {
    /** A method, the iterations that it gets, and a test of the assembled matrix that it must pass to be tried. */
    public record Attempt(SolverOptions options, int iterations, Predicate<Matrix> suits) {}

    private static final int UNLIMITED = Integer.MAX_VALUE;

    /** If {@code inner}, the solves are those of Newton steps or time steps. */
    public static Choice of(Problem problem, Traits traits, boolean inner) {
        SolverOptions asked = problem.solver();
        Builder order = new Builder(asked);
        if (asked.method() != MethodName.AUTO) {
            return order.then(asked.method(), asked.preconditioner(), UNLIMITED).because("It was asked for.");
        }
        MethodName krylov =
                !traits.symmetric() ? MethodName.GMRES : traits.mayBeIndefinite() ? MethodName.MINRES : MethodName.CG;
        if (asked.preconditioner() != PreconditionerName.NONE) {
            return order.then(krylov, asked.preconditioner(), UNLIMITED)
                    .because(
                            "It is the Krylov method that suits the matrix and the preconditioner that was asked for.");
        }
        if (traits.dimensions() == 0) {
            return forMatrix(order, traits);
        }
        String seen = describe(problem, traits);
        if (!asked.multigrid().equals(SolverOptions.DEFAULT.multigrid()) && traits.fields() == 1) {
            return order.then(MethodName.MULTIGRID, UNLIMITED).because(seen + ", and multigrid options were given.");
        }
        if (traits.dimensions() == 1) {
            // A slope in a condition reaches a third node.
            if (traits.tridiagonal()
                    && problem.equation()
                            .fields()
                            .get(0)
                            .boundary()
                            .values()
                            .noneMatch(value -> value.expr().usesAny(Slots::isSlope))) {
                order.then(MethodName.THOMAS, 6);
            }
            return order.then(MethodName.BANDED_LU, UNLIMITED).because(seen + ", so elimination takes linear time.");
        }
        if (traits.transformable()
                && (!traits.smooth() || traits.mayBeIndefinite() || transformsQuickly(problem.grid()))) {
            return order.then(MethodName.FFT, UNLIMITED).because(seen + ", so fast transforms solve it directly.");
        }
        if (problem.time() != null && !problem.equation().isTightlyCoupled()) {
            order.attempts.add(new Attempt(
                    asked.using(traits.symmetric() ? MethodName.CG : MethodName.BICGSTAB, PreconditionerName.JACOBI),
                    60,
                    Choice::isDominant));
        }
        if (traits.smooth() && !traits.mayBeIndefinite() && !inner) {
            order.then(MethodName.FMG, 14);
        }
        order.then(traits.symmetric() ? MethodName.CG : MethodName.GMRES, PreconditionerName.MULTIGRID, 300);
        boolean small = traits.size() * traits.bandwidth() < 2e8;
        if (small) {
            order.then(MethodName.LU, UNLIMITED);
        }
        // A few negative eigenvalues cost MINRES little; with many, elimination is the quicker for as long as it takes
        // seconds.
        boolean moderate = !small
                && traits.symmetric()
                && traits.size() * traits.bandwidth() < (traits.dimensions() == 2 ? 1e10 : 2e9);
        if (moderate) {
            order.then(MethodName.MINRES, PreconditionerName.MULTIGRID, 60).then(MethodName.LU, UNLIMITED);
        }
        if (traits.symmetric()) {
            order.then(MethodName.MINRES, PreconditionerName.MULTIGRID, 3000);
        } else {
            order.then(MethodName.GMRES, PreconditionerName.ILU, 1000);
        }
        if (!small && !moderate) {
            order.then(MethodName.LU, UNLIMITED);
        }
        return order.because(seen
                + (traits.smooth() && !traits.mayBeIndefinite() && !inner
                        ? ", which is what full multigrid is fastest at."
                        : problem.time() != null
                                ? ", so a Krylov method solves each stage."
                                : ", so multigrid preconditions a Krylov method."));
    }

    private static Choice forMatrix(Builder order, Traits traits) {
        String seen = "The matrix has " + (long) traits.size() + " rows, is "
                + (traits.symmetric() ? "symmetric" : "not symmetric") + ", and has "
                + (traits.zeroDiagonal()
                        ? "zeros on its diagonal"
                        : traits.mayBeIndefinite() ? "both signs on its diagonal" : "a diagonal of one sign");
        boolean direct = traits.zeroDiagonal() || traits.size() * traits.bandwidth() * traits.bandwidth() < 3e9;
        if (direct) {
            order.then(MethodName.LU, UNLIMITED);
        }
        if (traits.symmetric() && !traits.mayBeIndefinite()) {
            order.then(MethodName.CG, PreconditionerName.AMG, 300);
        }
        if (!traits.zeroDiagonal()) {
            order.then(MethodName.BICGSTAB, PreconditionerName.ILU, 500);
        }
        if (!direct) {
            order.then(MethodName.LU, UNLIMITED);
        }
        order.then(traits.symmetric() ? MethodName.MINRES : MethodName.GMRES, 3000);
        return order.because(seen
                + (direct
                        ? ", so elimination comes first."
                        : ", and would fill too much for elimination to come first."));
    }

    /** A length with a large prime factor costs a transform several times as much, and then multigrid wins on a large grid. */
    private static boolean transformsQuickly(Grid grid) {
        return grid.nodeCount() < 100_000
                || grid.axes().stream()
                        .limit(grid.dimensions() - 1L)
                        .allMatch(axis -> Integer.bitCount(axis.intervals()) == 1);
    }

    /** After a short time step the diagonal outweighs the rest so much that a hierarchy would not repay its set-up. */
    private static boolean isDominant(Matrix matrix) {
        return BlockMatrix.diagonalBlocks(matrix).stream()
                .allMatch(block -> IntStream.range(0, block.shape().rows()).allMatch(r -> {
                    double[] excess = block.excess(r);
                    return IntStream.range(0, excess.length).allMatch(i -> excess[i] > 0.3 * block.row(r)[0][i]);
                }));
    }

    private static String describe(Problem problem, Traits traits) {
        Grid grid = problem.grid();
        List<Expr> coefficients = problem.equation().fields().stream()
                .flatMap(Field::coefficients)
                .map(Value::expr)
                .toList();
        List<String> seen = new ArrayList<>(List.of(
                traits.symmetric() ? "a symmetric operator" : "a nonsymmetric operator",
                coefficients.stream().allMatch(Expr::isConstant)
                        ? "constant coefficients"
                        : coefficients.stream().anyMatch(Expr::mayJump)
                                ? "coefficients that may jump"
                                : "smoothly varying coefficients"));
        BiConsumer<Boolean, String> also = (holds, what) -> {
            if (holds) {
                seen.add(what);
            }
        };
        also.accept(
                problem.equation().fields().stream()
                        .anyMatch(field -> field.diffusivity().stream()
                                        .map(Value::expr)
                                        .distinct()
                                        .count()
                                > 1),
                "anisotropy");
        also.accept(problem.equation().fields().stream().anyMatch(Field::convects), "convection");
        also.accept(traits.mayBeIndefinite() && !problem.usesUnknowns(), "a negative reaction");
        also.accept(traits.fields() > 1, "coupled fields");
        also.accept(!grid.isUniform(), "stretched axes");
        also.accept(grid.coordinates() != Coordinates.CARTESIAN, Names.of(grid.coordinates()) + " coordinates");
        also.accept(grid.shape().anyPeriodic(), "a periodic axis");
        return "The " + grid.dimensions() + "D problem has " + String.join(", ", seen) + " and "
                + (grid.inside() == null ? "a box for its domain" : "a shaped domain");
    }

    private static final class Builder {
        final SolverOptions asked;
        final List<Attempt> attempts = new ArrayList<>();

        Builder(SolverOptions asked) {
            this.asked = asked;
        }

        Builder then(MethodName method, int iterations) {
            return then(method, PreconditionerName.NONE, iterations);
        }

        Builder then(MethodName method, PreconditionerName preconditioner, int iterations) {
            attempts.add(new Attempt(asked.using(method, preconditioner), iterations, matrix -> true));
            return this;
        }

        Choice because(String why) {
            return new Choice(List.copyOf(attempts), why);
        }
    }
}
