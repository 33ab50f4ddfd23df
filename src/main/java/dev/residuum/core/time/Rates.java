package dev.residuum.core.time;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.MatrixAssembly;
import dev.residuum.core.discretization.MatrixAssembly.Linearization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.discretization.Terms;
import dev.residuum.core.discretization.VectorAssembly;
import dev.residuum.core.grid.Wavefront;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.Stencils;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The time derivative that some terms give, with the mass lumped on the nodes. A linear operator that does not change is
 * turned into one stencil for each length of step, so that a step is a single pass.
 */
public final class Rates {
    private final Discretization discretization;
    private final VectorAssembly residual;
    private final MatrixAssembly jacobian;
    private final LumpedMass mass;
    private final boolean constant;
    private double[] work = new double[0];
    private @Nullable Frozen frozen;

    /** own I − scale M⁻¹ K, and M⁻¹ b unless that is zero. */
    private record Frozen(double own, double scale, Stencil update, Stencil operator, Stencil mass, double[] data) {
        void apply(int r, double[] u, double keep, double[] out) {
            int nx = update.shape().nx();
            update.applyOnto(r, u, keep, out);
            if (data.length > 0) {
                Kernels.BEST.add(out, r * nx, scale, data, r * nx, nx);
            }
        }
    }

    private final Terms terms;

    /** If {@code explicit}, the rates are for steps with a stability limit. */
    public Rates(Discretization discretization, Terms terms, boolean explicit) {
        this.discretization = discretization;
        this.terms = terms;

        residual = terms.vector();
        jacobian = terms.matrix(Linearization.NEWTON);
        mass = new LumpedMass(discretization, discretization.terms(Set.of(Role.STORAGE)), explicit);
        constant = !mass.varies() && terms.isAffine() && jacobian.isConstant();
    }

    /** Whether the operator is linear and the same at all times. */
    public boolean isConstant() {
        return constant;
    }

    public boolean isZero() {
        return residual.isZero();
    }

    /** Each node's volume times its capacity; 1 at fixed nodes. */
    public double[] mass(State state) {
        return mass.at(state);
    }

    /** out = the mass times ∂u/∂t; zero at fixed nodes. */
    public void force(State state, double[] out) {
        residual.residual(state, out);
        mass.shareWithCentre(out);
    }

    public boolean usesTime() {
        return terms.usesTime();
    }

    public Matrix jacobian(State state) {
        return jacobian.assemble(state, 0);
    }

    /** out = own u + scale ∂u/∂t + keep out. What it leaves at fixed nodes is for the caller to set, unless own + keep is 1. */
    public void evaluate(State state, double own, double scale, double keep, double[] out) {
        if (constant
                && discretization.fields().size() == 1
                && !mass.sharesCentre()
                && (frozen != null || !terms.usesTime())) {
            Frozen ready = freeze(state, own, scale);
            Parallel.range(discretization.shape().rows(), discretization.shape().nx(), (from, to) -> {
                for (int r = from; r < to; r++) {
                    ready.apply(r, state.u(), keep, out);
                }
            });
            if (own != 1 && keep != 0) {
                discretization.fixed().stream().forEach(at -> out[at] = state.u()[at]);
            }
            return;
        }
        work = work.length == 0 ? new double[out.length] : work;
        force(state, work);
        double[] weights = mass(state);
        double[] u = state.u();
        Parallel.range(out.length, 1, (from, to) -> {
            for (int i = from; i < to; i++) {
                out[i] = own * u[i] + scale * work[i] / weights[i] + (keep == 0 ? 0 : keep * out[i]);
            }
        });
    }

    /** Whether {@link #repeat} can be used. */
    public boolean repeats() {
        return frozen != null
                && !discretization.shape().periodicY()
                && !discretization.shape().periodicZ()
                && frozen.update.radius() <= 1;
    }

    /**
     * Evaluates from the state into the other vector and back again, an even number of times in all, in one pass through
     * memory. own + keep must be 1.
     */
    public void repeat(State state, double own, double scale, double keep, double[] other, int times) {
        Frozen ready = freeze(state, own, scale);
        double[][] vectors = {state.u(), other};
        Wavefront.run(discretization.shape(), times, (stage, r) -> {
            ready.apply(r, vectors[stage % 2], keep, vectors[1 - stage % 2]);
            return 0;
        });
    }

    /** Whether steps can be repeated decides where a run's leaps fall, so a run that goes on must know it as the first one did. */
    public void exchange(Archive archive, State state) {
        if (archive.flag(frozen != null) && frozen == null) {
            freeze(state, 1, 0);
        }
    }

    private Frozen freeze(State state, double own, double scale) {
        if (frozen == null) {
            Stencil operator = (Stencil) jacobian(state);
            double[] weights = mass(state);
            VectorAssembly given = terms.data().vector();
            double[] data = new double[given.isZero() ? 0 : weights.length];
            if (data.length > 0) {
                given.residual(state, data);
            }
            Arrays.setAll(data, at -> data[at] / weights[at]);
            frozen = new Frozen(
                    Double.NaN,
                    Double.NaN,
                    operator,
                    operator,
                    Stencils.diagonal(operator, weights, 0),
                    Vectors.maxAbs(data) == 0 ? new double[0] : data);
        }
        if (frozen.own != own || frozen.scale != scale) {
            frozen = new Frozen(
                    own,
                    scale,
                    Stencils.scaled(own, -scale, frozen.mass, frozen.operator),
                    frozen.operator,
                    frozen.mass,
                    frozen.data);
        }
        return frozen;
    }

    /**
     * Gershgorin's bound on the fastest rate of decay or oscillation; and the rate above which a forward Euler step
     * amplifies centered convection, which for constant coefficients is Σ velocity² / (2 diffusivity).
     */
    public record Bounds(double fastest, double convective) {}

    public Bounds bounds(State state) {
        return new Gershgorin(discretization, jacobian(state), mass(state)).bounds();
    }

    /** The least and the greatest rate at which the terms would make a flat disturbance of one field decay. */
    public DoubleSummaryStatistics reactionRates(State state) {
        double[] weights = mass(state);
        Stencil operator = (Stencil) jacobian(state);
        int nx = discretization.shape().nx();
        DoubleSummaryStatistics rates = new DoubleSummaryStatistics();
        rates.accept(0);
        for (int r = 0; r < discretization.shape().rows(); r++) {
            double[] excess = operator.excess(r);
            for (int i = 0; i < nx; i++) {
                rates.accept(discretization.fixed().get(r * nx + i) ? 0 : excess[i] / weights[r * nx + i]);
            }
        }
        return rates;
    }
}
