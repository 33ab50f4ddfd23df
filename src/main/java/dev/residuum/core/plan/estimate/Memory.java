package dev.residuum.core.plan.estimate;

import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.linear.StoppingRule;
import dev.residuum.core.plan.Catalogue;
import dev.residuum.core.plan.Traits;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.SolverOptions;

/** Estimates of the heap that a run holds at its peak, in bytes for each unknown unless they say otherwise. */
public final class Memory {
    /** Compiled formulas, rows of working space, and the history. */
    private static final double FIXED_BYTES = 4e6;

    private Memory() {}

    /** A copy of the matrix in compressed rows, with its builder. */
    public static double rows(Traits traits) {
        return 12 * traits.entries() + 14;
    }

    public static double algebraic(Traits traits) {
        return (traits.dimensions() == 3 ? 9 : 6) * rows(traits) + 100;
    }

    public static double factors(Traits traits) {
        double side = traits.bandwidth();
        double fill = traits.dimensions() == 3
                ? 14 * Math.sqrt(side) * traits.fields()
                : 10 * Math.log(2 + side) / Math.log(2) * traits.fields();
        return 4 * rows(traits)
                + 200
                + (traits.symmetric() && traits.dimensions() > 0 ? 7 : 14)
                        * Math.min(Math.min(traits.size(), 3 * side), fill * (traits.star() ? 1 : 2));
    }

    public static double multigrid(Traits traits, SolverOptions options) {
        if (traits.fields() > 1) {
            // Whichever is more: a hierarchy for each field, or one of point blocks.
            return Math.max(
                    (traits.dimensions() == 3 ? 1000 : 290) * (traits.star() ? 1 : 1.5),
                    16 * traits.fields() * Math.pow(3, traits.dimensions()) + 100);
        }
        if (options.multigrid().smoother() != null
                || options.ordering() != null
                || options.multigrid().restriction() == SolverOptions.Restriction.HALF
                || traits.entries() > Math.pow(3, traits.dimensions()) * traits.fields()
                || (traits.dimensions() == 1 && !traits.smooth())) {
            return 6 * rows(traits) + 250;
        }
        if (traits.smooth()) {
            return traits.dimensions() == 1 ? 250 : traits.constant() ? 8 : 20 + 10 * traits.entries();
        }
        return (traits.dimensions() == 3 ? 560 : 160) * (traits.symmetric() ? 1 : 1.8);
    }

    private static double preconditioner(Traits traits, SolverOptions options) {
        return switch (options.preconditioner()) {
            case NONE -> 0;
            case JACOBI -> 8;
            case SSOR -> 2 * rows(traits) + 50;
            case ILU, MILU, RILU -> rows(traits) + 8 * traits.entries() + 12;
            case MULTIGRID -> multigrid(traits, options);
            case AMG -> algebraic(traits);
        };
    }

    /** The matrix and a linear method that is set up for it. */
    public static double linear(Traits traits, SolverOptions options) {
        double matrix = traits.dimensions() == 0 ? 2 * rows(traits) : traits.constant() ? 0 : 8 * traits.entries();
        double change = options.rule().criterion() == StoppingRule.Criterion.RESIDUAL ? 0 : 8;
        // Rows of unlike sizes are judged a second time, and coupled fields may be copied into units of their own.
        double judging = (traits.smooth() ? 0 : 32) + (traits.fields() > 1 ? 8 * traits.entries() : 0);
        return matrix
                + judging
                + change
                + Catalogue.of(options.method()).bytes().of(traits, options)
                + preconditioner(traits, options);
    }

    /** All the bytes of a run whose solver needs so many for each unknown. */
    public static double total(Problem problem, Traits traits, double solverBytes) {
        Grid grid = problem.givenGrid();
        // The quadrature rules are tables along each axis, which counts when there is only one.
        double rules = grid == null
                ? 0
                : grid.axes().stream().mapToDouble(Axis::size).sum()
                        * traits.fields()
                        * (problem.discretization().elements() ? 700 : 300);
        double masks = grid == null || grid.inside() == null ? 0 : 8 * (grid.dimensions() + 3);
        boolean mayFloat = grid != null
                && (!traits.smooth()
                        || problem.equation()
                                .fields()
                                .get(0)
                                .boundary()
                                .pieces()
                                .noneMatch(piece -> piece.condition() instanceof Condition.Dirichlet));
        boolean startsFromZero = problem.equation().fields().stream()
                .allMatch(field -> field.initial().expr().isZero());
        return FIXED_BYTES
                + rules
                + traits.size() * (16 + masks + (mayFloat ? 48 : 0) + (startsFromZero ? 0 : 24) + solverBytes);
    }
}
