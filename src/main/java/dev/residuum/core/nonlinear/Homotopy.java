package dev.residuum.core.nonlinear;

import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Outcome;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Newton's homotopy, r(u) = (1 − λ) r(u₀): the start u₀ solves it at λ = 0, and the wanted state at λ = 1. From rest, λ turns up
 * the sources and the boundary data together, as load steps do in structural analysis.
 */
public final class Homotopy implements NonlinearSystem {
    private final NonlinearSystem system;
    private final double[] startResidual;
    private double load;

    private Homotopy(NonlinearSystem system, double[] start) {
        this.system = system;
        startResidual = new double[start.length];
        system.residual(start, startResidual);
    }

    /** Walks u from the start to a solution with a method that converges from nearby. */
    public static Outcome walk(
            NonlinearSystem system, double[] u, BiFunction<NonlinearSystem, double[], Outcome> method) {
        Homotopy homotopy = new Homotopy(system, u);
        return Continuation.walk("load", 0, 1, u, (load, start, first) -> {
            homotopy.load = load;
            return method.apply(load == 1 ? system : homotopy, start);
        });
    }

    @Override
    public void residual(double[] u, double[] r) {
        system.residual(u, r);
        Vectors.add(r, load - 1, startResidual);
    }

    @Override
    public double rightSideNorm(double[] u, double[] work) {
        return system.rightSideNorm(u, work);
    }

    @Override
    public Matrix jacobian(double[] u) {
        return system.jacobian(u);
    }

    @Override
    public Matrix frozen(double[] u) {
        return system.frozen(u);
    }

    @Override
    public double[] volumes() {
        return system.volumes();
    }

    @Override
    public @Nullable Coarser coarser() {
        return null;
    }
}
