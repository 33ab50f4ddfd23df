package dev.residuum.core.time.hyperbolic;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.NodeFormulas;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.grid.StencilInputs;
import dev.residuum.core.grid.StencilKernel;
import dev.residuum.core.kernel.Extent;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.problem.Value;
import dev.residuum.core.time.RightSide;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Euler steps with Godunov's flux in stencil kernels: one for the limited slopes, if there are any, and one for the nodes with
 * the law's other terms. A flux that is not quadratic has a third for the faces, so that each is worked out once.
 */
final class FusedGodunov {
    /** A flux with more turns or inflections than this within the range of u is left to {@link Transport}. */
    private static final int MOST_STATES = 4;

    /** The last kernel's vectors after the state: the start of the step, and the slopes or the fluxes. */
    private static final int START = 1;

    private static final int STORED = 2;

    /** What a stage gives. */
    enum Result {
        /** ∂u/∂t with the flux of first order. */
        TRANSPORT,
        /** The Euler step. */
        STEP,
        /** Two thirds of the Euler step and a third of the start. */
        AVERAGE
    }

    /** What sets the formulas of the faces: whether there are slopes, and for each axis the number of turns and then of inflections. */
    private record Key(boolean limited, List<Integer> counts) {}

    private final RightSide others;
    private final StencilInputs inputs;
    private final TimeOptions.@Nullable Limiter limiter;
    private final List<AxisFlux> axes;
    private final List<FluxShape> shapes;
    private final boolean quadratic;
    private final Map<Result, RightSide.Stage> stages = new EnumMap<>(Result.class);
    private final Map<Key, StencilKernel> slopeKernels = new HashMap<>();
    private final Map<Key, StencilKernel> faceKernels = new HashMap<>();

    /** An axis after another. */
    private final double[] slopes;

    private final double[] fluxes;

    /** Without a limiter there are no slopes. */
    FusedGodunov(
            Discretization discretization,
            Transport transport,
            List<Value> flux,
            TimeOptions.@Nullable Limiter limiter) {
        this.limiter = limiter;
        others = new RightSide(
                discretization,
                discretization.terms(Role.steady()).and(discretization.terms(Set.of(Role.EDGE_FLUX))),
                new double[discretization.size()]);
        inputs = others.inputs();
        axes = transport.faces.stream()
                .map(faces -> new AxisFlux(
                        inputs,
                        discretization.grid(),
                        faces,
                        flux.get(faces.axis).expr(),
                        node -> transport.isWall(faces, node)))
                .toList();
        shapes = flux.stream().map(component -> new FluxShape(component.expr())).toList();
        quadratic = shapes.stream().allMatch(FluxShape::isQuadratic);
        slopes = new double[limiter == null ? 0 : axes.size() * discretization.size()];
        fluxes = new double[quadratic ? 0 : axes.size() * discretization.size()];
    }

    static boolean takes(Discretization discretization, List<Value> flux, TimeOptions options) {
        return options.artificialViscosity() == 0
                && !discretization.options().elements()
                && flux.stream().allMatch(component -> new FluxShape(component.expr()).isKnown());
    }

    /** False if the flux is too tangled for a kernel, or the result is not finite: {@link Transport} then does it, or says why not. */
    boolean run(Result result, double time, double dt, double[] u, double[] start, double[] out) {
        Extent range = quadratic ? Extent.EMPTY : Extent.of(u);
        DoubleStream.Builder given = DoubleStream.builder().add(dt).add(range.range());
        List<Integer> counts = new ArrayList<>();
        for (FluxShape shape : shapes) {
            for (double[] states : List.of(
                    shape.isQuadratic() ? new double[0] : shape.turns(time, range),
                    shape.isQuadratic() || !limits(result) ? new double[0] : shape.inflections(time, range))) {
                counts.add(states.length);
                Arrays.stream(states).forEach(given);
            }
        }
        if (Collections.max(counts) > MOST_STATES) {
            return false;
        }
        double[] numbers = given.build().toArray();
        Key key = new Key(limits(result), counts);
        if (key.limited) {
            slopeKernels.computeIfAbsent(key, this::slopeKernel).run(time, numbers, new double[][] {u}, slopes);
        }
        if (!quadratic) {
            faceKernels.computeIfAbsent(key, this::faceKernel).run(time, numbers, new double[][] {u, slopes}, fluxes);
        }
        stages.computeIfAbsent(result, this::stage).run(time, numbers, out, u, start, quadratic ? slopes : fluxes);
        return (axes.stream().allMatch(AxisFlux::isPolynomial) && others.isConstant()) || Vectors.isFinite(out);
    }

    private boolean limits(Result result) {
        return limiter != null && result != Result.TRANSPORT;
    }

    /** The numbers of one of the lists of states, which follow the step and the range. */
    private List<Expr> states(Key key, int list) {
        int first = 2
                + key.counts.subList(0, list).stream().mapToInt(count -> count).sum();
        return IntStream.range(first, first + key.counts.get(list))
                .mapToObj(inputs::number)
                .toList();
    }

    private StencilKernel byAxis(IntFunction<Expr> formula) {
        return new StencilKernel(
                inputs,
                IntStream.range(0, axes.size()).boxed().collect(Collectors.toMap(axis -> axis, formula::apply)));
    }

    private StencilKernel slopeKernel(Key key) {
        return byAxis(axis ->
                axes.get(axis).halfSlope(Objects.requireNonNull(limiter), states(key, 2 * axis + 1), inputs.number(1)));
    }

    private StencilKernel faceKernel(Key key) {
        return byAxis(axis -> axes.get(axis)
                .through(
                        0,
                        key.limited ? axes.get(axis).stored(1) : steps -> Expr.ZERO,
                        shapes.get(axis),
                        states(key, 2 * axis)));
    }

    private Expr divergence(int index, Result result) {
        AxisFlux axis = axes.get(index);
        IntFunction<Expr> stored = axis.stored(NodeFormulas.PREPARED + STORED);
        return axis.divergence(
                !quadratic
                        ? stored
                        : face -> axis.through(
                                face, limits(result) ? stored : steps -> Expr.ZERO, shapes.get(index), List.of()));
    }

    private RightSide.Stage stage(Result result) {
        Expr divergence = IntStream.range(0, axes.size())
                .mapToObj(axis -> divergence(axis, result))
                .reduce(Expr.ZERO, Expr::plus);
        return others.stage((rate, vector, number) -> {
            Expr step = vector.apply(0).minus(number.apply(0).times(divergence.minus(rate)));
            return switch (result) {
                case TRANSPORT -> rate.minus(divergence);
                case STEP -> step;
                case AVERAGE ->
                    vector.apply(START).plus(step.minus(vector.apply(START)).times(2.0 / 3));
            };
        });
    }
}
