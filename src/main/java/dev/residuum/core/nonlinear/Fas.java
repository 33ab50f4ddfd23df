package dev.residuum.core.nonlinear;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.SparseMatrix;
import dev.residuum.core.linear.direct.SparseLu;
import dev.residuum.core.linear.relaxation.Sor;
import java.util.HashMap;
import java.util.Map;

/**
 * Brandt's full approximation scheme, in V cycles: each coarser grid solves its own nonlinear equations, forced so that
 * the restricted fine state has the restricted fine residual.
 */
public final class Fas extends NonlinearMethod {
    private static final int SWEEPS = 3;

    private final Map<NonlinearSystem, SparseMatrix> restrictions = new HashMap<>();

    @Override
    void advance(Iterate iterate) {
        NonlinearSystem.Coarser coarser = iterate.system.coarser();
        if (coarser == null) {
            solveDirectly(iterate);
            return;
        }
        smooth(iterate);
        double[] start = coarser.sampling().apply(iterate.u);
        double[] forcing = new double[start.length];
        double[] own = new double[start.length];
        restrictions
                .computeIfAbsent(iterate.system, key -> coarser.interpolation().transposed())
                .apply(iterate.r, forcing);
        coarser.system().residual(start, own);
        Vectors.add(forcing, -1, own);
        Vectors.clear(forcing, coarser.fixed());
        Iterate coarse = new Iterate(coarser.system(), start.clone(), forcing);
        advance(coarse);
        Vectors.combine(own, 1, coarse.u, -1, start);
        coarser.interpolation().apply(own, iterate.step);
        iterate.take(1);
        smooth(iterate);
    }

    private static void smooth(Iterate iterate) {
        Sor sweeps = new Sor(iterate.forSweeps(false), 1, true);
        Vectors.clear(iterate.step);
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            sweeps.forward(iterate.r, iterate.step);
        }
        iterate.take(1);
    }

    private static void solveDirectly(Iterate iterate) {
        double goal = 1e-3 * iterate.norm;
        for (int steps = 0; steps < 10 && iterate.norm > goal; steps++) {
            Matrix jacobian = iterate.jacobian();
            iterate.linearized(jacobian);
            SparseLu.of(jacobian.sparse(), Long.MAX_VALUE).apply(iterate.r, iterate.step);
            if (!iterate.search(10)) {
                return;
            }
        }
    }

    @Override
    int patience() {
        return 10;
    }
}
