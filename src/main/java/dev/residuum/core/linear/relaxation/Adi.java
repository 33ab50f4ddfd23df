package dev.residuum.core.linear.relaxation;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Offset;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.Stencils;
import dev.residuum.core.linear.Sweep;
import dev.residuum.core.linear.direct.Lines;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Alternating-direction iteration: Π (ρW + A(d)) W⁻¹ Δu = 2 ρ^(n−1) W⁻¹ r over the n axes, which is Peaceman–Rachford in
 * 2D and Douglas in 3D. W is the diagonal over 2n, so that ρ is the textbook parameter of the (−1, 2, −1) operator.
 */
public final class Adi implements Sweep {
    private final Stencil matrix;
    private final Stencil weight;
    private final double[] weights;
    private final double[] parameters;
    private final Map<Integer, List<Lines>> factors = new HashMap<>();
    private final double[] change;
    private int usable;
    private int next;
    private double atCycleStart = Double.POSITIVE_INFINITY;

    public Adi(Stencil matrix, double... parameters) {
        this.matrix = matrix;
        this.parameters = parameters;
        double share = 0.5 / matrix.shape().dimensions();
        weight = Stencils.map(
                List.of(matrix), (r, result) -> Vectors.scale(result.entry(r, Offset.CENTRE), share, matrix.row(r)[0]));
        weights = weight.diagonal();
        usable = parameters.length;
        change = new double[matrix.size()];
    }

    /** Wachspress's geometric cycle, from the top of the spectrum to its bottom. */
    public static double[] optimalCycle(Stencil matrix) {
        double least = 2 * OptimalOmega.gap(matrix);
        int count = (int) Math.max(2, Math.ceil(1 + Math.log(least / 4) / (2 * Math.log(Math.sqrt(2) - 1))));
        return IntStream.range(0, count)
                .mapToDouble(k -> 4 * Math.pow(least / 4, k / (count - 1.0)))
                .toArray();
    }

    @Override
    public void forward(double[] b, double[] x) {
        matrix.residual(b, x, change);
        if (next == 0 && usable > 1) {
            // A cycle is sure to converge only if the directions commute; one that loses ground drops its boldest
            // parameter.
            double norm = Vectors.norm(change);
            usable -= norm > atCycleStart && norm < 1e6 * atCycleStart ? 1 : 0;
            atCycleStart = norm;
        }
        double rho = parameters[next];
        List<Lines> directions = factors.computeIfAbsent(
                next,
                key -> IntStream.range(0, matrix.shape().dimensions())
                        .mapToObj(axis -> Lines.along(
                                Stencils.sum(
                                        rho,
                                        weight,
                                        1,
                                        Stencils.along(
                                                matrix,
                                                axis,
                                                1.0 / matrix.shape().dimensions())),
                                axis))
                        .toList());
        for (int axis = 0; axis < directions.size(); axis++) {
            if (axis > 0) {
                Vectors.multiply(change, change, weights);
            }
            directions.get(axis).solve(change);
        }
        Vectors.add(x, 2 * Math.pow(rho, directions.size() - 1), change);
        Vectors.clear(x, matrix.fixed());
        next = (next + 1) % usable;
    }
}
