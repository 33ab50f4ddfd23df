package dev.residuum.core.time.laws;

import dev.residuum.core.equation.Characteristics;
import dev.residuum.core.equation.Spectrum;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.problem.Equation;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A survey sees only the spread of the speeds along each axis. This tests all of them, in oblique directions too, at a few nodes. */
final class Hyperbolicity {
    private static final int NODES = 24;
    private static final double[][] DIRECTIONS = {{1, 0, 0}, {0, 1, 0}, {0.6, 0.7, 0.5}, {0.7, -0.6, 0.5}, {0, 0, 1}};

    private final Grid grid;
    private final int count;
    private final List<NodeKernel> jacobians;

    Hyperbolicity(Cells cells, Equation.LawSystem system, List<Characteristics> waves) {
        grid = cells.grid;
        count = system.fields().size();
        int nodes = cells.shape.nodes();
        List<NodeKernel.Point> points = IntStream.range(0, NODES)
                .map(k -> cells.absent.nextClearBit((int) (k * 0.6180339887 % 1 * nodes)))
                .filter(node -> node < nodes)
                .distinct()
                .mapToObj(node -> new NodeKernel.Point(node, cells.cut.place(node), new double[0], 1))
                .toList();
        jacobians = Arrays.stream(DIRECTIONS)
                .limit(cells.axes == 1 ? 1 : 2L + cells.axes)
                .map(direction -> IntStream.range(0, count * count)
                        .mapToObj(at -> IntStream.range(0, cells.axes)
                                .mapToObj(axis -> waves.get(axis)
                                        .jacobian(at / count, at % count)
                                        .times(direction[axis]))
                                .reduce(Expr.ZERO, Expr::plus)
                                .over(system.fields().get(at / count).capacity().expr()))
                        .toList())
                .map(entries -> new NodeKernel(entries, points, nodes))
                .toList();
    }

    void require(double time, double[] state) {
        for (NodeKernel jacobian : jacobians) {
            Map<Integer, double[][]> matrices = new TreeMap<>();
            jacobian.run(
                    time,
                    new double[][] {state},
                    (at, point, value) -> matrices.computeIfAbsent(point.node(), any -> new double[count][count])[
                            at / count][at % count] = value);
            matrices.forEach((node, matrix) -> {
                if (new Spectrum(matrix).hasComplexPair()) {
                    throw new Halt(
                            time == 0 ? Reason.INVALID : Reason.DIVERGED,
                            "The system is not hyperbolic at " + grid.describe(grid.point(node))
                                    + ": the Jacobian of its flux has complex eigenvalues, so short waves grow without bound. Check the signs of the fluxes, or add diffusion.");
                }
            });
        }
    }
}
