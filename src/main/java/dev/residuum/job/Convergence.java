package dev.residuum.job;

import dev.residuum.core.formula.Names;
import dev.residuum.core.grid.Coordinates;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.plan.accuracy.Richardson;
import dev.residuum.format.result.Blob;
import dev.residuum.format.result.GridFile;
import io.swagger.v3.oas.annotations.media.Schema;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What successive halvings of the grid say of the finest one's error.
 *
 * @param differences the largest difference between each level and the next, at the coarsest level's nodes
 * @param observedOrder from the last two differences
 * @param estimatedError Richardson's estimate of the largest error on the finest grid
 */
@Schema(name = "Refinement")
public record Convergence(
        List<Double> differences,
        @Nullable Double observedOrder,
        @Nullable Double estimatedError,
        boolean converging,
        String message) {
    /** Differences that fall more slowly than this say nothing of the limit. */
    private static final double LEAST_ORDER = 0.1;

    static Convergence unknown(String why) {
        return new Convergence(List.of(), null, null, false, why);
    }

    /** Compares the last snapshots of the levels, coarsest first. */
    static Convergence of(List<Path> levels, Blob.Opener opener) throws IOException {
        List<Double> differences = new ArrayList<>();
        double[] last = {};
        for (int level = 1; level < levels.size(); level++) {
            try (GridFile coarse = new GridFile(opener.open(levels.get(level - 1)));
                    GridFile fine = new GridFile(opener.open(levels.get(level)))) {
                if (fine.axes().get(0).intervals() != 2 * coarse.axes().get(0).intervals()) {
                    return unknown("A level has been deleted, so the others cannot be compared.");
                }
                last = compare(coarse, fine, 1 << (level - 1));
                differences.add(last[0]);
            }
        }
        if (last[1] <= 1e-13 * last[2]) {
            return new Convergence(
                    differences,
                    null,
                    last[1],
                    true,
                    "The levels agree to rounding, so the grid adds no error that they can show.");
        }
        if (differences.size() < 2) {
            return new Convergence(
                    differences, null, null, false, "Two levels give a difference but no order. Use at least three.");
        }
        double order = Richardson.order(last[0], differences.get(differences.size() - 2), 2, 2);
        if (!(order >= LEAST_ORDER) || Double.isInfinite(order)) {
            return new Convergence(
                    differences,
                    Double.isFinite(order) ? order : null,
                    null,
                    false,
                    "The levels do not converge: their differences do not fall. The grid may be too coarse, the solution may have a jump or a pole, or solver.tolerance may be the larger error.");
        }
        double error = last[1] * Richardson.share(2, order);
        return new Convergence(
                differences,
                order,
                error,
                true,
                "The differences fall with order " + Names.number(order, 3)
                        + ", which puts the finest grid's largest error near " + Names.number(error, 2) + ".");
    }

    /** The largest difference at every so-manyth node of the coarse grid, the largest at any, and the largest value. */
    private static double[] compare(GridFile coarse, GridFile fine, int stride) {
        Shape small = new Grid(coarse.axes(), Coordinates.CARTESIAN, null).shape();
        Shape large = new Grid(fine.axes(), Coordinates.CARTESIAN, null).shape();
        double[] largest = new double[3];
        for (String field : coarse.fields()) {
            IntToDoubleFunction before = coarse.field(field);
            IntToDoubleFunction after = fine.field(field);
            for (int node = 0; node < small.nodes(); node++) {
                int i = small.index(node, 0);
                int j = small.index(node, 1);
                int k = small.index(node, 2);
                double value = after.applyAsDouble(2 * i + large.nx() * large.row(2 * j, 2 * k));
                double difference = Math.abs(value - before.applyAsDouble(node));
                if (Double.isNaN(difference)) {
                    continue;
                }
                largest[0] = (i | j | k) % stride == 0 ? Math.max(largest[0], difference) : largest[0];
                largest[1] = Math.max(largest[1], difference);
                largest[2] = Math.max(largest[2], Math.abs(value));
            }
        }
        return largest;
    }
}
