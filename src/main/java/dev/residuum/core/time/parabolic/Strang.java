package dev.residuum.core.time.parabolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.MatrixAssembly;
import dev.residuum.core.discretization.MatrixAssembly.Linearization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.LinearMethod;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.NullSpace;
import dev.residuum.core.linear.Outcome;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.time.Enthalpy;
import dev.residuum.core.time.FieldStepper;
import dev.residuum.core.time.Rates;
import java.util.Arrays;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Strang's splitting: half a step of convection and source by third-order Runge–Kutta, TR-BDF2 for the rest, and the other
 * half. A field's source stays with its reaction if it has one, since the two may nearly cancel.
 *
 * <p>Transport would move u away from a Dirichlet value and diffusion would pull it back, which costs an order. So, after
 * Einkemmer and Ostermann, a smooth rate q that equals the transport's at such sides is taken from the one part and given to
 * the other.
 */
public final class Strang extends FieldStepper {
    private final Rates rates;
    private final Enthalpy enthalpy;
    private final ImplicitSteps diffusion;
    private final MatrixAssembly spreading;
    private final LinearMethod linear;
    private final double duration;
    private @Nullable Extension extension;
    /** The mass times q. */
    private final double[] handedOver;

    private final double[] force;
    private final double[] stage;
    private final double[] change;
    private final double[] heat;

    /**
     * (K + M / duration) q = anchoring × rate, for the diffusion matrix K.
     *
     * @param anchoring how strongly each node is tied to a side
     */
    private record Extension(double[] anchoring, LinearMethod.SetUp setUp) {}

    public Strang(Discretization discretization, StageSolvers solvers) {
        this(discretization, solvers, Double.POSITIVE_INFINITY);
    }

    /** Within a run of this duration, q reaches as far from the sides as diffusion does. */
    public Strang(Discretization discretization, StageSolvers solvers, double duration) {
        super(discretization);
        this.duration = duration;
        IntPredicate reacts =
                f -> !discretization.fields().get(f).reaction().expr().isZero();
        rates = new Rates(
                discretization,
                discretization
                        .terms(Set.of(Role.CONVECTION))
                        .and(discretization.terms(Set.of(Role.SOURCE)).ofFields(reacts.negate())),
                false);
        enthalpy = new Enthalpy(discretization, false);
        diffusion = new ImplicitSteps(
                discretization,
                any -> any.terms(Set.of(Role.STORAGE, Role.DIFFUSION, Role.REACTION, Role.INFLOW))
                        .and(any.terms(Set.of(Role.SOURCE)).ofFields(reacts)),
                solvers);
        spreading = discretization.terms(Set.of(Role.DIFFUSION, Role.INFLOW)).matrix(Linearization.PICARD);
        linear = solvers.linear();
        double[][] vectors = Vectors.allocate(5, u.length);
        handedOver = vectors[0];
        force = vectors[1];
        stage = vectors[2];
        change = vectors[3];
        heat = vectors[4];
    }

    @Override
    public int order() {
        return 2;
    }

    /** The Runge–Kutta method is stable within a half disc of radius √3. */
    @Override
    public double limit(double time) {
        return 2 * Math.sqrt(3) / rates.bounds(State.at(time, 0, u)).fastest();
    }

    @Override
    public boolean limitVaries() {
        return !rates.isConstant();
    }

    @Override
    public void step(double time, double dt) {
        handOver(State.at(time, 0, u), dt);
        transport(time, dt / 2);
        diffusion.trBdf2(u, time, dt, handedOver);
        transport(time + dt / 2, dt / 2);
    }

    private void handOver(State state, double dt) {
        Vectors.clear(handedOver);
        if (rates.isZero() || !isAnchored()) {
            return;
        }
        double[] mass = rates.mass(state);
        if (extension == null || !spreading.isConstant()) {
            Matrix matrix = spreading.assemble(state, 0);
            double[] anchoring = new double[u.length];
            Arrays.setAll(stage, at -> discretization.fixed().get(at) ? 0 : 1);
            matrix.apply(stage, anchoring);
            Vectors.scale(stage, 1 / Math.min(duration, 1e6 * dt), mass);
            extension = new Extension(anchoring, linear.setUp(matrix.plusDiagonal(stage), NullSpace.NONE));
        }
        rates.evaluate(state, 0, 1, 0, force);
        Vectors.multiply(force, force, extension.anchoring);
        Outcome outcome = extension.setUp.solve(force, handedOver, 1e-6);
        if (!outcome.succeeded()) {
            throw new Halt(outcome.reason(), outcome.message());
        }
        Vectors.multiply(handedOver, handedOver, mass);
    }

    private boolean isAnchored() {
        return discretization.fields().stream()
                .flatMap(field -> field.boundary().pieces())
                .anyMatch(piece -> piece.condition() instanceof Condition.Dirichlet
                        || piece.condition() instanceof Condition.Robin);
    }

    /** Shu and Osher's three stages, whose weights are 1/6, 1/6 and 2/3. */
    private void transport(double time, double dt) {
        Vectors.clear(change);
        Vectors.clear(heat);
        addStage(State.at(time, 0, u), dt / 6);
        Vectors.combine(stage, 1, u, 6, change);
        addStage(State.at(time + dt, 0, stage), dt / 6);
        Vectors.combine(stage, 1, u, 1.5, change);
        addStage(State.at(time + dt / 2, 0, stage), 2 * dt / 3);
        enthalpy.store(State.at(time + dt / 2, 0, u), heat, change);
        Vectors.add(u, 1, change);
    }

    private void addStage(State state, double weight) {
        rates.force(state, force);
        double[] mass = rates.mass(state);
        Parallel.range(u.length, 1, (from, to) -> {
            for (int at = from; at < to; at++) {
                double gain = weight * (force[at] - handedOver[at]);
                heat[at] += gain;
                change[at] += gain / mass[at];
            }
        });
    }

    @Override
    public boolean keepsSetUps() {
        return true;
    }

    @Override
    public void dropSetUps() {
        diffusion.solver.dropSetUps();
        extension = null;
    }
}
