package dev.residuum.core.plan.run;

import dev.residuum.core.discretization.Compatibility;
import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.State;
import dev.residuum.core.discretization.Volumes;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.NullSpace;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.plan.Ledger;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/** Solves a steady linear problem that fixes u only up to a constant, in some pieces of its domain. */
record FloatingSolve(Discretization discretization, boolean symmetric, LinearMethod method, Ledger ledger) {
    /** The right side is made compatible, if the data allow that. */
    Outcome solve(Matrix matrix, NullSpace nullSpace, double[] b, double[] u) {
        Volumes volumes = discretization.volumes(0);
        double[] diagonal = matrix.diagonal();
        nullSpace.pieces().stream()
                .flatMapToInt(Arrays::stream)
                .filter(node -> diagonal[node] == 0)
                .findFirst()
                .ifPresent(node -> {
                    throw new Halt(
                            Reason.SINGULAR,
                            "Nothing determines u at "
                                    + discretization
                                            .grid()
                                            .describe(discretization.grid().point(node))
                                    + ": neither diffusion nor flow reaches that node. Give it a diffusivity or a reaction, or an inflow side a Dirichlet value.");
                });
        ToDoubleFunction<int[]> imbalance =
                piece -> Arrays.stream(piece).mapToDouble(node -> b[node]).sum();
        if (!symmetric) {
            // With convection the cells do not count equally: a uniform source is found that has the same effect as the
            // data.
            LinearMethod.SetUp pinned = method.setUp(nullSpace.pinned(matrix), NullSpace.NONE);
            double[] uniform = new double[b.length];
            nullSpace.pieces().stream().flatMapToInt(Arrays::stream).forEach(node -> uniform[node] = volumes.of(node));
            double[][] responses = new double[2][b.length];
            for (int k = 0; k < 2; k++) {
                Outcome outcome = pinned.solve(k == 0 ? b : uniform, responses[k], 1e-13);
                if (!outcome.succeeded()) {
                    return outcome;
                }
            }
            imbalance = piece -> responses[0][NullSpace.pin(piece)]
                    / responses[1][NullSpace.pin(piece)]
                    * Arrays.stream(piece).mapToDouble(volumes::of).sum();
        }
        Compatibility compatibility = new Compatibility(discretization, State.at(0, 0, u));
        double before = Vectors.norm(b);
        for (int[] piece : nullSpace.pieces()) {
            double excess = imbalance.applyAsDouble(piece);
            compatibility.require(piece, excess);
            double volume = Arrays.stream(piece).mapToDouble(volumes::of).sum();
            Arrays.stream(piece).forEach(node -> b[node] -= excess * volumes.of(node) / volume);
        }
        if (Vectors.norm(b) < 1e-14 * before) {
            Vectors.clear(b);
        }
        ledger.warn("The conditions fix u only up to a constant"
                + (discretization.grid().inside() == null
                        ? ""
                        : " in " + nullSpace.pieces().size() + " piece(s) of the domain")
                + ", so the solution is not unique, and the one of zero mean is returned.");
        nullSpace.removeMeans(u, volumes::of);
        Outcome outcome = symmetric
                ? method.setUp(matrix, nullSpace).solve(b, u)
                : method.setUp(nullSpace.pinned(matrix), NullSpace.NONE).solve(b, u);
        nullSpace.removeMeans(u, volumes::of);
        return outcome;
    }
}
