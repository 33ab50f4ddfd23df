package dev.residuum.core.time;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.MatrixAssembly;
import dev.residuum.core.discretization.MatrixAssembly.Linearization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.discretization.Terms;
import dev.residuum.core.discretization.VectorAssembly;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.grid.Wavefront;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.BlockMatrix;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.linear.Stencils;
import dev.residuum.core.problem.InvalidProblemException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The time derivative that some terms give, with the mass lumped on the nodes. A linear operator that does not change is
 * turned into one stencil for each length of step, so that a step is a single pass.
 */
public final class Rates {
    private final Discretization whole;
    private final VectorAssembly residual;
    private final MatrixAssembly jacobian;
    private final VectorAssembly storage;
    private final boolean massVaries;
    private final boolean constant;
    private final boolean explicit;
    private final double[] mass;
    private boolean weighed;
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
    public Rates(Discretization whole, Terms terms, boolean explicit) {
        this.whole = whole;
        this.terms = terms;
        this.explicit = explicit;
        residual = terms.vector();
        jacobian = terms.matrix(Linearization.NEWTON);
        Terms stored = whole.terms(Set.of(Role.STORAGE));
        storage = stored.vector();
        massVaries = stored.usesTime() || !stored.isAffine();
        constant = !massVaries && terms.isAffine() && jacobian.isConstant();
        mass = new double[whole.size()];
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
        if (massVaries || !weighed) {
            double[] ones = new double[mass.length];
            Arrays.fill(ones, 1);
            Vectors.clear(mass);
            storage.add(state.withRate(ones), 1, mass);
            if (explicit) {
                whole.weighDown(mass);
            }
            whole.fixed().stream().forEach(at -> mass[at] = 1);
            IntStream.range(0, mass.length)
                    .filter(at -> !(mass[at] > 0))
                    .findFirst()
                    .ifPresent(at -> {
                        throw new InvalidProblemException(
                                "/time/scheme",
                                "This scheme divides by the capacity, which is not positive at "
                                        + whole.grid()
                                                .describe(whole.grid()
                                                        .point(at
                                                                % whole.shape().nodes()))
                                        + ". Use 'tr-bdf2' or 'backward-euler'.");
                    });
            weighed = true;
        }
        return mass;
    }

    public Matrix jacobian(State state) {
        return jacobian.assemble(state, 0);
    }

    /** out = own u + scale ∂u/∂t + keep out. What it leaves at fixed nodes is for the caller to set, unless own + keep is 1. */
    public void evaluate(State state, double own, double scale, double keep, double[] out) {
        if (constant && whole.fields().size() == 1 && (frozen != null || !terms.usesTime())) {
            Frozen ready = freeze(state, own, scale);
            Parallel.range(whole.shape().rows(), whole.shape().nx(), (from, to) -> {
                for (int r = from; r < to; r++) {
                    ready.apply(r, state.u(), keep, out);
                }
            });
            if (own != 1 && keep != 0) {
                whole.fixed().stream().forEach(at -> out[at] = state.u()[at]);
            }
            return;
        }
        work = work.length == 0 ? new double[out.length] : work;
        residual.residual(state, work);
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
                && !whole.shape().periodicY()
                && !whole.shape().periodicZ()
                && frozen.update.radius() <= 1;
    }

    /**
     * Evaluates from the state into the other vector and back again, an even number of times in all, in one pass through
     * memory. own + keep must be 1.
     */
    public void repeat(State state, double own, double scale, double keep, double[] other, int times) {
        Frozen ready = freeze(state, own, scale);
        double[][] vectors = {state.u(), other};
        Wavefront.run(whole.shape(), times, (stage, r) -> {
            ready.apply(r, vectors[stage % 2], keep, vectors[1 - stage % 2]);
            return 0;
        });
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
        List<BlockMatrix.Block> blocks = BlockMatrix.blocks(jacobian(state));
        double[] weights = mass(state);
        Shape shape = whole.shape();
        double[] largest = new double[2];
        for (int field = 0; field < whole.fields().size(); field++) {
            for (int r = 0; r < shape.rows(); r++) {
                double[] sums = new double[shape.nx()];
                double[] drift = new double[shape.nx()];
                for (BlockMatrix.Block block : blocks) {
                    if (block.row() == field) {
                        addMagnitudes(block, r, sums);
                    }
                    if (block.row() == field
                            && block.column() == field
                            && whole.fields().get(field).convects()) {
                        addDrift(block.stencil(), r, drift);
                    }
                }
                for (int i = 0, at = field * shape.nodes() + r * shape.nx(); i < sums.length; i++, at++) {
                    if (!whole.fixed().get(at)) {
                        largest[0] = Math.max(largest[0], sums[i] / weights[at]);
                        largest[1] = Math.max(largest[1], drift[i] / weights[at]);
                    }
                }
            }
        }
        return new Bounds(largest[0], largest[1]);
    }

    private static void addMagnitudes(BlockMatrix.Block block, int r, double[] sums) {
        double[][] row = block.stencil().row(r);
        for (int entry = 0; entry < row.length; entry++) {
            boolean signed = entry == 0 && block.row() == block.column();
            for (int i = 0; i < sums.length; i++) {
                sums[i] += signed ? Math.max(0, row[entry][i]) : Math.abs(row[entry][i]);
            }
        }
    }

    private static void addDrift(Stencil stencil, int r, double[] drift) {
        for (int axis = 0; axis < stencil.shape().dimensions(); axis++) {
            for (int i = 0; i < drift.length; i++) {
                double skew = 0;
                double spread = 0;
                double size = 0;
                for (int entry = 1; entry < stencil.offsets().size(); entry++) {
                    int steps = stencil.offsets().get(entry).steps(axis);
                    skew += steps * stencil.row(r)[entry][i];
                    spread -= steps * steps * stencil.row(r)[entry][i];
                    size += Math.abs(steps * stencil.row(r)[entry][i]);
                }
                // Where a side leaves one neighbour, the difference is one-sided and Gershgorin's bound is all there
                // is.
                int node = r * drift.length + i;
                boolean inner = stencil.shape().neighbour(node, axis, -1) >= 0
                        && stencil.shape().neighbour(node, axis, 1) >= 0;
                drift[i] += !inner || skew == 0
                        ? 0
                        : spread > 1e-12 * size ? skew * skew / spread : Double.POSITIVE_INFINITY;
            }
        }
    }
}
