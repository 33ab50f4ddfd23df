package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.discretization.CoefficientException;
import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.discretization.Terms;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.kernel.Extent;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.problem.TimeOptions.Scheme;
import dev.residuum.core.problem.Value;
import dev.residuum.core.time.FieldStepper;
import dev.residuum.core.time.Rates;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The state and the step limit of ∂u/∂t + ∇·flux = source + ∇·(diffusivity ∇u), which a {@link LawScheme} advances. */
public final class ConservationLaw extends FieldStepper {
    private static final double GROWTH_PER_STEP = 0.05;

    /** While diffusion and the source take less than this part of the step limit, their Jacobian is assembled only now and then. */
    private static final double NEGLIGIBLE = 0.02;

    private static final int LIMITS_PER_NEGLIGIBLE_RATE = 32;

    private final LawScheme scheme;
    private final TimeOptions options;
    final Transport transport;
    /** Diffusion and the source. */
    private final Rates others;

    private final @Nullable Rates source;
    private final @Nullable Rates throughEdge;
    private final @Nullable FusedGodunov fused;
    private final boolean moves;

    double[] next;
    final double[] stage;
    final double[] rate;
    double[] older;
    double previousDt;
    private double otherRate = Double.NaN;
    private int limitsSinceOtherRate;
    private double courantRate;

    public ConservationLaw(Discretization discretization, List<Value> flux, Scheme scheme, TimeOptions options) {
        super(discretization);
        this.scheme = switch (scheme) {
            case FTCS -> new LawFtcs(this);
            case LAX -> new LaxFriedrichs(this);
            case LAX_WENDROFF -> new LaxWendroff(this);
            case LEAPFROG -> new LawLeapfrog(this);
            case MUSCL, UPWIND2 -> new LawRungeKutta(this, scheme);
            default -> new LawEuler(this, scheme);
        };
        this.options = options;
        source = discretization.fields().get(0).source().usesUnknowns()
                ? new Rates(discretization, discretization.terms(Set.of(Role.SOURCE)), false)
                : null;
        others = new Rates(discretization, discretization.terms(Role.steady()), true);
        Terms edge = discretization.terms(Set.of(Role.EDGE_FLUX));
        throughEdge = edge.isEmpty() ? null : new Rates(discretization, edge, true);
        transport = new Transport(
                discretization.grid(),
                Faces.of(discretization.cells(0), () -> others.mass(State.at(0, 0, u)), flux),
                flux,
                discretization.fields().get(0).boundary(),
                options);
        // Nodes without a cell are never read for anything, but must not widen the range.
        BitSet absent = discretization.cells(0).absent();
        double usual = u[absent.nextClearBit(0)];
        absent.stream().forEach(node -> u[node] = usual);
        moves = discretization.boundaryMoves();
        fused = (scheme == Scheme.MUSCL || scheme == Scheme.GODUNOV)
                        && FusedGodunov.takes(discretization, flux, options)
                ? new FusedGodunov(discretization, transport, flux, scheme == Scheme.MUSCL ? options.limiter() : null)
                : null;
        next = new double[u.length];
        stage = new double[u.length];
        rate = new double[u.length];
        older = new double[u.length];
    }

    /** A formula that has no value is named here, since the kernels do not look. */
    @Override
    public void start(double duration) {
        if (fused != null) {
            transport.fluxes.forEach(flux -> flux.atNodes(0, u, rate));
            addOthers(0, u, 0, stage);
        }
    }

    /** Runs a stage in a stencil kernel, if there is one for it. */
    boolean fuses(FusedGodunov.Result result, double time, double dt, double[] from, double[] to) {
        return fused != null && fused.run(result, time, dt, from, u, to);
    }

    @Override
    public boolean limitVaries() {
        return !others.isConstant()
                || options.artificialViscosity() > 0
                || transport.fluxes.stream().anyMatch(Flux::speedVaries);
    }

    @Override
    public int fewestSteps() {
        return others.isZero() ? 10 : 100;
    }

    @Override
    public double safety() {
        return 0.8;
    }

    /** Growth sets no limit on stability, but a step must be a small part of the time that it takes. */
    @Override
    public double accurateStep(double time, double duration) {
        return source == null
                ? Double.POSITIVE_INFINITY
                : GROWTH_PER_STEP
                        / Math.abs(source.reactionRates(State.at(time, 0, u)).getMin());
    }

    /** The speeds are those of all states within the present range, and of the boundary values that the step will bring. */
    @Override
    public double limit(double time) {
        Extent range = Extent.of(u);
        double limit = limit(time, range);
        if (moves || transport.fluxes.stream().anyMatch(Flux::speedVaries)) {
            double ahead = Math.min(
                    options.end(),
                    time + (options.step() != null ? options.step() : Math.min(limit, options.end() / 100)));
            if (moves) {
                Vectors.copy(stage, u);
                discretization.impose(stage, ahead, 0);
            }
            limit = Math.min(limit, limit(ahead, moves ? Extent.of(stage) : range));
        }
        return transport.hasWalls() ? limitAtWalls(time, limit) : limit;
    }

    /** What piles up against a wall, or drains from it, takes values that are nowhere else yet; the step must suit their speeds too. */
    private double limitAtWalls(double time, double longest) {
        if (transport.fluxes.stream().noneMatch(Flux::speedVaries)) {
            return longest;
        }
        if (!fuses(FusedGodunov.Result.TRANSPORT, time, 0, u, rate)) {
            Vectors.clear(rate);
            transport.faces.forEach(across -> transport.subtract(across, Scheme.GODUNOV, time, u, 1, rate));
            if (throughEdge != null) {
                throughEdge.evaluate(State.at(time, 0, u), 0, 1, 1, rate);
            }
        }
        for (double dt = Math.min(longest, options.end()); ; dt *= 0.8) {
            Vectors.combine(stage, 1, u, dt, rate);
            try {
                if (dt <= limit(time, Extent.of(stage)) * (1 + 1e-9)) {
                    return dt;
                }
            } catch (CoefficientException beyondItsRange) {
                if (dt < 1e-9 * Math.min(longest, options.end())) {
                    throw beyondItsRange;
                }
            }
        }
    }

    private double limit(double time, Extent range) {
        boolean due = otherRate > NEGLIGIBLE * courantRate || ++limitsSinceOtherRate >= LIMITS_PER_NEGLIGIBLE_RATE;
        if (Double.isNaN(otherRate) || (!others.isConstant() && due)) {
            limitsSinceOtherRate = 0;
            otherRate =
                    others.isZero() ? 0 : others.bounds(State.at(time, 0, u)).fastest() / 2;
        }
        double[] courant = transport.faces.stream()
                .mapToDouble(across -> transport.narrowing(across)
                        * transport.fluxes.get(across.axis).fastest(across, time, range.min(), range.max()))
                .toArray();
        courantRate = Arrays.stream(courant).sum();
        double spreading = otherRate
                + (options.artificialViscosity() == 0
                        ? 0
                        : transport.faces.stream()
                                .mapToDouble(across -> transport.viscousRate(across, u))
                                .sum());
        return 1 / scheme.fastestRate(time, courant, spreading);
    }

    @Override
    public void step(double time, double dt) {
        scheme.step(time, dt);
        previousDt = dt;
        discretization.impose(next, time + dt, 0);
        double[] free = older;
        older = u;
        u = next;
        next = free;
    }

    /** Leapfrog starts afresh. */
    @Override
    public void jump(double before, double after) {
        super.jump(before, after);
        previousDt = 0;
    }

    void addOthers(double time, double[] state, double scale, double[] out) {
        if (!others.isZero()) {
            others.evaluate(State.at(time, 0, state), 0, scale, 1, out);
        }
        if (throughEdge != null) {
            throughEdge.evaluate(State.at(time, 0, state), 0, scale, 1, out);
        }
        transport.subtractViscosity(state, scale, out);
    }

    @Override
    public void exchange(Archive archive) {
        archive.vector(u);
        archive.vector(older);
        previousDt = archive.number(previousDt);
        otherRate = archive.number(otherRate);
        limitsSinceOtherRate = archive.index(limitsSinceOtherRate);
        courantRate = archive.number(courantRate);
    }
}
