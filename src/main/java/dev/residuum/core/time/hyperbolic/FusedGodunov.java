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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Euler steps with Godunov's flux, with or without limited slopes, each in one stencil kernel with the law's other terms. */
final class FusedGodunov {
    /** A flux with more turns or inflections than this within the range of u is left to {@link Transport}. */
    private static final int MOST_STATES = 4;

    /** The kernels' vectors after the state. */
    private static final int START = 1;

    private static final int SLOPES = 2;

    /** What a stage gives. */
    enum Result {
        /** What the flux of first order adds to ∂u/∂t. */
        TRANSPORT,
        /** The Euler step. */
        STEP,
        /** Two thirds of the Euler step and a third of the start. */
        AVERAGE
    }

    /** All that sets a kernel's formulas: the result, and for each axis the number of turns and then of inflections. */
    private record Key(Result result, List<Integer> counts) {}

    private final RightSide others;
    private final StencilInputs inputs;
    private final TimeOptions.@Nullable Limiter limiter;
    private final List<AxisFlux> axes;
    private final List<FluxShape> shapes;
    private final Map<Key, RightSide.Stage> stages = new HashMap<>();
    private final Map<List<Integer>, StencilKernel> slopeKernels = new HashMap<>();
    private double[] slopes = {};

    /** Without a limiter there are no slopes. */
    FusedGodunov(
            Discretization discretization,
            Transport transport,
            List<Value> flux,
            TimeOptions.@Nullable Limiter limiter) {
        this.limiter = limiter;
        others = new RightSide(discretization, discretization.terms(Role.steady()), new double[discretization.size()]);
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
    }

    static boolean takes(Discretization discretization, List<Value> flux, TimeOptions options) {
        return options.artificialViscosity() == 0
                && !discretization.options().elements()
                && flux.stream().allMatch(component -> new FluxShape(component.expr()).isKnown());
    }

    /** False if the flux is too tangled for a kernel, or the result is not finite: {@link Transport} then does it, or says why not. */
    boolean run(Result result, double time, double dt, double[] u, double[] start, double[] out) {
        Extent range = shapes.stream().allMatch(FluxShape::isQuadratic) ? Extent.EMPTY : Extent.of(u);
        DoubleStream.Builder given = DoubleStream.builder().add(dt).add(range.range());
        List<Integer> counts = new ArrayList<>();
        boolean limited = limiter != null && result != Result.TRANSPORT;
        for (FluxShape shape : shapes) {
            for (double[] states : List.of(
                    shape.isQuadratic() ? new double[0] : shape.turns(time, range),
                    shape.isQuadratic() || !limited ? new double[0] : shape.inflections(time, range))) {
                counts.add(states.length);
                Arrays.stream(states).forEach(given);
            }
        }
        if (Collections.max(counts) > MOST_STATES) {
            return false;
        }
        double[] numbers = given.build().toArray();
        if (inflects(counts)) {
            slopes = slopes.length > 0 ? slopes : new double[axes.size() * u.length];
            slopeKernels.computeIfAbsent(counts, this::slopeKernel).run(time, numbers, new double[][] {u}, slopes);
        }
        stages.computeIfAbsent(new Key(result, counts), this::stage).run(time, numbers, out, u, start, slopes);
        return (axes.stream().allMatch(AxisFlux::isPolynomial) && others.isConstant()) || Vectors.isFinite(out);
    }

    private static boolean inflects(List<Integer> counts) {
        return IntStream.range(0, counts.size() / 2).anyMatch(axis -> counts.get(2 * axis + 1) > 0);
    }

    /** The numbers of one of the lists of states, which follow the step and the range. */
    private List<Expr> states(List<Integer> counts, int list) {
        int first =
                2 + counts.subList(0, list).stream().mapToInt(count -> count).sum();
        return IntStream.range(first, first + counts.get(list))
                .mapToObj(inputs::number)
                .toList();
    }

    private StencilKernel slopeKernel(List<Integer> counts) {
        Map<Integer, Expr> byAxis = new HashMap<>();
        for (int axis = 0; axis < axes.size(); axis++) {
            byAxis.put(
                    axis,
                    axes.get(axis)
                            .halfSlope(
                                    Objects.requireNonNull(limiter), states(counts, 2 * axis + 1), inputs.number(1)));
        }
        return new StencilKernel(inputs, byAxis);
    }

    private RightSide.Stage stage(Key key) {
        Expr divergence = IntStream.range(0, axes.size())
                .mapToObj(axis -> axes.get(axis)
                        .divergence(
                                halfSlopes(key, axes.get(axis)),
                                shapes.get(axis).isQuadratic()
                                        ? shapes.get(axis).vertex()
                                        : states(key.counts, 2 * axis)))
                .reduce(Expr.ZERO, Expr::plus);
        return others.stage((rate, vector, number) -> {
            Expr step = vector.apply(0).plus(number.apply(0).times(rate.minus(divergence)));
            return switch (key.result) {
                case TRANSPORT -> divergence.negate();
                case STEP -> step;
                case AVERAGE ->
                    vector.apply(START).plus(step.minus(vector.apply(START)).times(2.0 / 3));
            };
        });
    }

    private IntFunction<Expr> halfSlopes(Key key, AxisFlux axis) {
        TimeOptions.Limiter used = limiter;
        if (used == null || key.result == Result.TRANSPORT) {
            return steps -> Expr.ZERO;
        }
        return inflects(key.counts)
                ? axis.storedSlopes(NodeFormulas.PREPARED + SLOPES)
                : steps -> axis.halfSlope(used, steps);
    }
}
