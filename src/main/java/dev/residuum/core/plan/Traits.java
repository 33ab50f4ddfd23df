package dev.residuum.core.plan;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Coordinates;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Sampler;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.grid.Side;
import dev.residuum.core.linear.SparseMatrix;
import dev.residuum.core.linear.direct.Orderings;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.DiscretizationOptions;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.Value;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What can be told of a problem's matrices before any is assembled.
 *
 * @param dimensions 0 for a matrix without a grid
 * @param size the length of a vector
 * @param entries in a typical row
 * @param constant the coefficients are numbers and the grid is even, so the stencil takes no memory
 * @param transformable constant, on a box whose sides are each Dirichlet, Neumann or periodic
 * @param varyingAxis the only axis along which the operator may vary, or −1 if there is none such
 * @param smooth nothing suggests that the tuned multigrid levels will not do
 */
public record Traits(
        int dimensions,
        int fields,
        double size,
        double entries,
        double bandwidth,
        boolean symmetric,
        boolean mayBeIndefinite,
        boolean zeroDiagonal,
        boolean star,
        boolean tridiagonal,
        boolean constant,
        boolean transformable,
        int varyingAxis,
        boolean smooth) {

    public static Traits of(Problem problem) {
        return problem.equation() instanceof Equation.LinearSystem system
                ? of(system.matrix())
                : of(problem, problem.grid(), problem.equation().fields());
    }

    private static Traits of(SparseMatrix matrix) {
        double[] diagonal = matrix.diagonal();
        boolean oneSign = Arrays.stream(diagonal).allMatch(d -> d > 0)
                || Arrays.stream(diagonal).allMatch(d -> d < 0);
        int band = Orderings.bandwidth(matrix, Orderings.inverse(Orderings.narrowest(matrix)));
        return new Traits(
                0,
                1,
                matrix.size(),
                matrix.entries() / (double) matrix.size(),
                band,
                matrix.isSymmetric(),
                !oneSign,
                Arrays.stream(diagonal).anyMatch(d -> d == 0),
                false,
                matrix.isTridiagonal(),
                false,
                false,
                -1,
                false);
    }

    private static Traits of(Problem problem, Grid grid, List<Field> fields) {
        int axes = grid.dimensions();
        Field first = fields.get(0);
        DiscretizationOptions options = problem.discretization();
        List<Value> values = problem.equation().values().toList();
        boolean gradients = options.discontinuityCapturing()
                || values.stream().anyMatch(value -> value.expr().usesAny(Slots::isSlope))
                || fields.stream().anyMatch(field -> readsAlongEdge(field, fields.size()));
        boolean nonlinear = problem.usesUnknowns();
        boolean single = fields.size() == 1;
        boolean symmetric = single
                && !first.convects()
                && first.coupling().isData()
                && !gradients
                && !(options.group() && nonlinear)
                && first.diffusivity().stream().noneMatch(Value::usesUnknowns)
                && first.boundary()
                        .pieces()
                        .noneMatch(piece -> piece.condition() instanceof Condition.Dirichlet dirichlet
                                && dirichlet.value().usesUnknowns());
        boolean differences = !options.elements() || (axes == 1 && options.degree() == 1);
        boolean star = differences && (!gradients || axes == 1);
        List<Expr> coefficients =
                fields.stream().flatMap(Field::coefficients).map(Value::expr).toList();
        boolean simple = single && !nonlinear && !options.elements() && grid.inside() == null;
        int[] varying = IntStream.range(0, axes)
                .filter(d -> !grid.axis(d).isUniform()
                        || grid.metric(d) != Coordinates.CARTESIAN
                        || !first.velocity().get(d).expr().isZero()
                        || coefficients.stream().anyMatch(expr -> expr.uses(d))
                        || !hasPlainSides(first.boundary(), d))
                .toArray();
        boolean separable = simple
                && varying.length <= 1
                && first.boundary().sides().entrySet().stream()
                        .allMatch(side -> isEven(side.getKey(), side.getValue(), axes));
        boolean positive =
                first.diffusivity().stream().noneMatch(value -> value.expr().isZero());
        boolean constant = !nonlinear
                && grid.isUniform()
                && grid.inside() == null
                && coefficients.stream().noneMatch(expr -> expr.uses(1) || expr.uses(2));
        boolean smooth = symmetric
                && star
                && positive
                && grid.isPlain()
                && !grid.shape().anyPeriodic()
                && coefficients.stream().noneMatch(Expr::mayJump)
                && variesSlowly(first.diffusivity().get(0).expr(), grid)
                && first.boundary().sides().values().stream().allMatch(pieces -> pieces.size() == 1)
                && first.diffusivity().stream()
                        .map(Value::expr)
                        .allMatch(k -> k.equals(first.diffusivity().get(0).expr())
                                || (k.isConstant()
                                        && first.diffusivity().get(0).expr().isConstant()));
        double entries = (star ? 2 * axes + 1 : Math.pow(2 * options.degree() + 1, axes))
                * (single ? 1 : 1 + (fields.size() - 1) / 2.0);
        double longest = grid.axes().stream().mapToInt(Axis::size).max().orElseThrow();
        double band = (grid.nodeCount() / longest + 1)
                * fields.size()
                * options.degree()
                * (grid.shape().anyPeriodic() ? 2 : 1)
                * (star ? 1 : 2);
        return new Traits(
                axes,
                fields.size(),
                grid.nodeCount() * fields.size(),
                entries,
                band,
                symmetric,
                nonlinear || mayBeNegative(first.reaction().expr(), grid),
                false,
                star,
                single && axes == 1 && differences,
                constant && axes > 1,
                separable && positive && varying.length == 0,
                separable && positive ? (varying.length == 0 ? 0 : varying[0]) : -1,
                smooth);
    }

    /** Whether nothing suggests that multigrid by aggregation will not do. */
    boolean suitAggregation(Problem problem) {
        Grid grid = problem.grid();
        DoubleSummaryStatistics spacings =
                grid.axes().stream().mapToDouble(Axis::smallestSpacing).summaryStatistics();
        return symmetric
                && star
                && grid.isUniform()
                && !grid.shape().anyPeriodic()
                && spacings.getMax() < 1.8 * spacings.getMin()
                && problem.equation().fields().get(0).diffusivity().stream()
                                .map(Value::expr)
                                .distinct()
                                .count()
                        == 1;
    }

    /** Whether a condition on the edge takes slopes from the solution: a Neumann one with a diffusivity by axis, or any flux in a system. */
    private static boolean readsAlongEdge(Field field, int fields) {
        boolean byAxis =
                field.diffusivity().stream().map(Value::expr).distinct().count() > 1;
        return field.boundary().on(Side.EDGE).stream()
                .map(Boundary.Piece::condition)
                .anyMatch(condition -> fields > 1
                        ? !(condition instanceof Condition.Dirichlet)
                        : byAxis && condition instanceof Condition.Neumann);
    }

    /** Whether both sides of an axis are Dirichlet, or leave the operator as a Neumann side does. */
    private static boolean hasPlainSides(Boundary boundary, int axis) {
        return Stream.of(Side.of(axis, -1), Side.of(axis, 1))
                .flatMap(side -> boundary.on(side).stream())
                .noneMatch(piece -> piece.condition() instanceof Condition.Robin);
    }

    /** Whether a side does the same to the operator all along. */
    private static boolean isEven(Side side, List<Boundary.Piece> pieces, int axes) {
        if (pieces.stream().anyMatch(piece -> piece.condition() instanceof Condition.Robin)) {
            return pieces.size() == 1
                    && !pieces.get(0)
                            .condition()
                            .values()
                            .get(0)
                            .expr()
                            .usesAny(slot -> slot < axes && slot != side.axis());
        }
        return pieces.stream()
                        .map(piece -> piece.condition() instanceof Condition.Dirichlet)
                        .distinct()
                        .count()
                <= 1;
    }

    /** Whether a coefficient changes little between the nodes of a coarse grid. */
    private static boolean variesSlowly(Expr coefficient, Grid grid) {
        if (coefficient.isConstant() || coefficient.usesAny(Slots::isField)) {
            return true;
        }
        Grid coarse = grid.thinned(30_000);
        Shape shape = coarse.shape();
        double[] values = Sampler.sample(coarse, coefficient, 0);
        return IntStream.range(0, shape.dimensions())
                .allMatch(d -> IntStream.range(0, values.length - shape.stride(d))
                        .allMatch(node -> shape.index(node, d) == shape.size(d) - 1
                                || (values[node] < 1.6 * values[node + shape.stride(d)]
                                        && values[node + shape.stride(d)] < 1.6 * values[node])));
    }

    private static boolean mayBeNegative(Expr reaction, Grid grid) {
        return reaction.isConstant()
                ? reaction.value() < 0
                : reaction.usesAny(slot -> slot > 2)
                        || Arrays.stream(Sampler.sample(grid.thinned(20_000), reaction, 0))
                                .anyMatch(value -> value < 0);
    }
}
