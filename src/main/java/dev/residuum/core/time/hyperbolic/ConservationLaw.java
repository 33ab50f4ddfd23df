package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.discretization.CoefficientException;
import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.grid.StateFormula;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.problem.TimeOptions.Scheme;
import dev.residuum.core.problem.Value;
import dev.residuum.core.time.FieldStepper;
import dev.residuum.core.time.Rates;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The explicit schemes for ∂u/∂t + ∇·flux = source + ∇·(diffusivity ∇u). */
public final class ConservationLaw extends FieldStepper {
    private static final double GROWTH_PER_STEP = 0.05;

    private final Scheme scheme;
    private final TimeOptions options;
    private final Transport transport;
    /** Diffusion and the source. */
    private final Rates others;

    private final @Nullable Rates source;
    private final double[] next;
    private final double[] stage;
    private final double[] rate;
    private final double[] older;
    private double lastLength;
    private double otherRate = Double.NaN;

    public ConservationLaw(Discretization whole, List<Value> flux, Scheme scheme, TimeOptions options) {
        super(whole);
        this.scheme = scheme;
        this.options = options;
        transport = new Transport(whole.grid(), flux, whole.fields().get(0).boundary(), options);
        source = whole.fields().get(0).source().usesUnknowns()
                ? new Rates(whole, whole.terms(Set.of(Role.SOURCE)), false)
                : null;
        others = new Rates(whole, whole.terms(Role.steady()), true);
        next = new double[u.length];
        stage = new double[u.length];
        rate = new double[u.length];
        older = new double[u.length];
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
        DoubleSummaryStatistics range = Arrays.stream(u).summaryStatistics();
        double limit = limit(time, range);
        if (whole.boundaryMoves() || transport.fluxes.stream().anyMatch(Flux::speedVaries)) {
            double ahead = Math.min(
                    options.end(),
                    time + (options.step() != null ? options.step() : Math.min(limit, options.end() / 100)));
            Vectors.copy(stage, u);
            whole.impose(stage, ahead, 0);
            limit = Math.min(limit, limit(ahead, Arrays.stream(stage).summaryStatistics()));
        }
        return transport.hasWalls() ? limitAtWalls(time, limit) : limit;
    }

    /** What piles up against a wall, or drains from it, takes values that are nowhere else yet; the step must suit their speeds too. */
    private double limitAtWalls(double time, double longest) {
        if (transport.fluxes.stream().noneMatch(Flux::speedVaries)) {
            return longest;
        }
        Vectors.clear(rate);
        transport.faces.forEach(across -> transport.subtract(across, Scheme.GODUNOV, time, u, 1, rate));
        for (double dt = Math.min(longest, options.end()); ; dt *= 0.8) {
            Vectors.combine(stage, 1, u, dt, rate);
            try {
                if (dt <= limit(time, Arrays.stream(stage).summaryStatistics()) * (1 + 1e-9)) {
                    return dt;
                }
            } catch (CoefficientException beyondItsRange) {
                if (dt < 1e-9 * Math.min(longest, options.end())) {
                    throw beyondItsRange;
                }
            }
        }
    }

    private double limit(double time, DoubleSummaryStatistics range) {
        if (Double.isNaN(otherRate) || !others.isConstant()) {
            otherRate =
                    others.isZero() ? 0 : others.bounds(State.at(time, 0, u)).fastest() / 2;
        }
        double[] courant = transport.faces.stream()
                .mapToDouble(across -> transport.narrowing(across)
                        * transport.fluxes.get(across.axis).fastest(across, time, range.getMin(), range.getMax()))
                .toArray();
        double spreading = otherRate
                + (options.artificialViscosity() == 0
                        ? 0
                        : transport.faces.stream()
                                .mapToDouble(across -> transport.viscousRate(across, u))
                                .sum());
        return 1
                / switch (scheme) {
                    case FTCS ->
                        Math.max(
                                spreading,
                                transport.faces.stream()
                                        .mapToDouble(across -> courant[across.axis] == 0
                                                ? 0
                                                : Math.pow(courant[across.axis] * across.smallest, 2)
                                                        / (2 * leastDiffusivity(across, time)))
                                        .sum());
                    case LAX ->
                        spreading
                                + courant.length * Arrays.stream(courant).max().orElseThrow();
                    case LAX_WENDROFF ->
                        spreading
                                + Math.pow(
                                        Arrays.stream(courant)
                                                .map(c -> Math.pow(c, 2.0 / 3))
                                                .sum(),
                                        1.5);
                    case LEAPFROG -> 2 * spreading + Arrays.stream(courant).sum();
                    default -> spreading + Arrays.stream(courant).sum();
                };
    }

    private double leastDiffusivity(Faces across, double time) {
        new StateFormula(
                        whole.grid(),
                        whole.fields().get(0).diffusivity().get(across.axis).expr(),
                        across.axis)
                .evaluate(time, 0, u, rate);
        return Math.max(0, Arrays.stream(rate).min().orElseThrow());
    }

    @Override
    public void step(double time, double length) {
        switch (scheme) {
            case MUSCL, UPWIND2 -> rungeKutta(time, length);
            case LAX_WENDROFF -> laxWendroff(time, length);
            case LEAPFROG -> {
                if (length == lastLength) {
                    leapfrog(time, length);
                } else {
                    laxWendroff(time, length);
                }
            }
            default -> euler(time, length, u, next);
        }
        lastLength = length;
        whole.impose(next, time + length, 0);
        Vectors.copy(older, u);
        Vectors.copy(u, next);
    }

    /** Leapfrog starts afresh. */
    @Override
    public void jump(double before, double after) {
        super.jump(before, after);
        lastLength = 0;
    }

    private void euler(double time, double length, double[] from, double[] to) {
        Vectors.copy(to, from);
        transport.faces.forEach(across -> transport.subtract(across, scheme, time, from, length, to));
        // Lax's averaging leaves the finest mode no room for more diffusion, so that acts on the averaged state.
        if (scheme == Scheme.LAX) {
            whole.impose(to, time + length, 0);
            Vectors.copy(stage, to);
        }
        addOthers(time, scheme == Scheme.LAX ? stage : from, length, to);
        whole.impose(to, time + length, 0);
    }

    private void addOthers(double time, double[] state, double scale, double[] out) {
        if (!others.isZero()) {
            others.evaluate(State.at(time, 0, state), 0, scale, 1, out);
        }
        transport.subtractViscosity(state, scale, out);
    }

    /** Three Euler steps of half the length, averaged with the start: second order, and as free of new extrema as each. */
    private void rungeKutta(double time, double length) {
        euler(time, length / 2, u, next);
        euler(time + length / 2, length / 2, next, stage);
        euler(time + length, length / 2, stage, next);
        Vectors.add(next, -1, u);
        Vectors.combine(next, 2.0 / 3, next, 1, u);
    }

    private void laxWendroff(double time, double length) {
        Vectors.clear(stage);
        addOthers(time, u, 1, stage);
        transport.faces.forEach(across -> transport.subtract(across, Scheme.FTCS, time, u, 1, stage));
        Vectors.clear(stage, whole.fixed());
        Vectors.copy(next, u);
        for (Faces across : transport.faces) {
            Vectors.copy(rate, stage);
            transport.subtract(across, Scheme.FTCS, time, u, -1, rate);
            // A held node has no rate of its own, and lends the face its neighbour's.
            across.forEach((node, before, after, i) -> {
                if (whole.fixed().get(node) && (before == node || after == node)) {
                    rate[node] = rate[before == node ? after : before];
                }
            });
            transport.subtractLaxWendroff(across, time, length, u, rate, next);
        }
        Vectors.combine(stage, 1, u, length / 2, stage);
        whole.impose(stage, time + length / 2, 0);
        addOthers(time + length / 2, stage, length, next);
    }

    /** Damping terms at the middle level would feed the false mode, so they act on the mean of the outer two. */
    private void leapfrog(double time, double length) {
        Vectors.copy(next, older);
        transport.faces.forEach(across -> transport.subtract(across, scheme, time, u, 2 * length, next));
        Vectors.copy(stage, next);
        addOthers(time, older, 2 * length, stage);
        Vectors.combine(stage, 0.5, stage, 0.5, older);
        whole.impose(stage, time, 0);
        addOthers(time, stage, 2 * length, next);
        // For the same reason a node on an open side steps from the middle level, upwind.
        for (Faces across :
                transport.faces.stream().filter(each -> !each.periodic).toList()) {
            Vectors.copy(rate, u);
            transport.faces.forEach(each -> transport.subtract(each, Scheme.UPWIND, time, u, length, rate));
            addOthers(time, u, length, rate);
            across.forEach((node, before, after, i) -> next[node] =
                    (before == node || after == node) && !transport.isWall(across, node) ? rate[node] : next[node]);
        }
    }
}
