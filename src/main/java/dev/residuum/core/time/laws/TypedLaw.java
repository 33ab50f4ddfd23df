package dev.residuum.core.time.laws;

import dev.residuum.core.discretization.NodeValues;
import dev.residuum.core.equation.Characteristics;
import dev.residuum.core.equation.Storage;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Program;
import dev.residuum.core.formula.Quotients;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Side;
import dev.residuum.core.grid.StencilInputs;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.core.problem.TimeOptions.Scheme;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A system that is known only by the formulas of its fluxes and sources. */
final class TypedLaw implements Law {

    private final Equation.LawSystem system;
    private final Cells cells;
    private final int count;
    private final double[] initial;

    private final List<TypedFaces> faces = new ArrayList<>();
    private final List<InterfaceFluxes> interfaces = new ArrayList<>();
    private final TypedSides sides;
    private final Storage storage;
    private final @Nullable Recovery recovery;
    private final int[] emptied;
    /** What the faces want of the survey, after a place for the rate. */
    private final List<Expr> kept = new ArrayList<>(List.of(Expr.ZERO));

    private final Program.Evaluator shown;
    private final BitSet conservedAsShown = new BitSet();
    private final Hyperbolicity hyperbolicity;

    TypedLaw(Grid grid, Equation.LawSystem system, Scheme scheme, TimeOptions options) {
        this.system = system;
        count = system.fields().size();
        Cells plain = new Cells(grid, system.fields().get(0), cut -> new BitSet());
        cells = new Cells(
                plain,
                IntStream.range(0, plain.axes)
                        .mapToObj(axis -> InterfaceFluxes.faces(plain, system, axis))
                        .toList());
        storage = new Storage(system.stored());
        List<Characteristics> waves = system.axes().stream()
                .map(fluxes -> new Characteristics(grid, system.fields(), fluxes.carried(), storage))
                .toList();
        Reconstruction reconstruction = new Reconstruction(
                cells,
                scheme,
                options.limiter(),
                system.fields().stream()
                        .filter(field -> !field.source().expr().isZero())
                        .map(Field::boundary)
                        .toList());

        for (int axis = 0; axis < cells.axes; axis++) {
            faces.add(new TypedFaces(
                    system,
                    storage,
                    axis,
                    waves.get(axis),
                    reconstruction,
                    Objects.requireNonNullElse(options.flux(), TimeOptions.NumericalFlux.HLLEM),
                    kept));
            if (!cells.interfaces.get(axis).isEmpty()) {
                interfaces.add(new InterfaceFluxes(cells, system, axis, waves.get(axis), scheme != Scheme.UPWIND));
            }
        }

        sides = new TypedSides(system, cells.grid, faces);
        shown = new Program(system.shown(), slot -> false).evaluator(1);
        IntStream.range(0, count)
                .forEach(field -> conservedAsShown.set(
                        field, system.shown().get(field).equals(NodeKernel.value(Cells.STATE, field))));
        hyperbolicity = new Hyperbolicity(cells, system, waves);
        initial = new double[count * cells.shape.nodes()];
        for (int field = 0; field < count; field++) {
            double[] values =
                    NodeValues.sample(cells.cut, system.fields().get(field).initial(), 0, cells.absent);
            // Nodes without a cell take a state that every formula can be evaluated in.
            double usual = values[Math.min(values.length - 1, cells.absent.nextClearBit(0))];
            cells.absent.stream().forEach(node -> values[node] = usual);
            System.arraycopy(values, 0, initial, field * values.length, values.length);
        }
        emptied = storage.isPlain() ? new int[0] : sides.emptied();
        recovery = storage.isPlain()
                ? null
                : new Recovery(
                        cells,
                        storage,
                        count,
                        positive(Stream.concat(
                                storage.pivots().stream(),
                                system.stored().stream().flatMap(stored -> Quotients.divisors(stored).stream()))));
    }

    @Override
    public Cells cells() {
        return cells;
    }

    @Override
    public int count() {
        return count;
    }

    @Override
    public double[] initial() {
        return initial;
    }

    private Expr capacity(int field) {
        return system.fields().get(field).capacity().expr();
    }

    @Override
    public List<Expr> survey() {
        Expr rate = cells.placement().atNode(sourceRate());
        for (int axis = 0; axis < cells.axes; axis++) {
            Expr across = cells.inverseWidth(axis);
            Expr spacing = cells.inverseSpacing(axis).greater(across);
            rate = rate.plus(across.times(faces.get(axis)
                    .fan
                    .magnitude()
                    .plus(spacing.times(
                            cells.placement().atNode(diffusivity(axis)).times(2)))));
        }
        for (Expr guard : guards()) {
            rate = Expr.ZERO.ifBelow(cells.placement().atNode(guard), rate, Expr.constant(Double.NaN));
        }
        return Stream.concat(
                        Stream.of(cells.ifPresent(rate, Expr.ZERO)),
                        kept.stream().skip(1))
                .toList();
    }

    /** A bound on a matrix's eigenvalues that does not depend on the fields' units: |aᵢᵢ| + Σ √|aᵢⱼ aⱼᵢ|, with weights. */
    private Expr bound(BiFunction<Integer, Integer, Expr> derivative, double growth) {
        BiFunction<Integer, Integer, Expr> entry =
                (i, j) -> derivative.apply(i, j).over(capacity(i));
        Expr greatest = Expr.ZERO;
        for (int i = 0; i < count; i++) {
            Expr own = entry.apply(i, i);
            Expr sum = own.times(growth).greater(own.negate());
            for (int j = 0; j < count; j++) {
                Expr product = i == j ? Expr.ZERO : entry.apply(i, j).times(entry.apply(j, i));
                sum = sum.plus(Expr.call(Op.SQRT, product.greater(product.times(-growth * growth))));
            }
            greatest = greatest.greater(Expr.call(Op.FINITE, sum));
        }
        return greatest;
    }

    /** A decay limits the step by stability, and growth and oscillation, which do not die away, ten times as much by accuracy. */
    private Expr sourceRate() {
        return bound(
                (field, by) ->
                        storage.derivative(system.fields().get(field).source().expr(), by),
                10);
    }

    private Expr diffusivity(int axis) {
        return bound(
                (field, by) -> storage.bySlope(
                        system.axes().get(axis).viscous().get(field).expr(), by, axis),
                1);
    }

    /** What the fluxes divide by, such as a density, must keep its sign. Recovered fields must have values. */
    private List<Expr> guards() {
        List<Expr> divisors = positive(system.axes().stream()
                .flatMap(fluxes -> fluxes.carried().stream())
                .flatMap(flux -> Quotients.divisors(flux.expr()).stream()));
        return recovery == null
                ? divisors
                : Stream.concat(
                                divisors.stream(),
                                Stream.of(NodeKernel.value(Cells.STATE, 0).abs().plus(Expr.ONE)))
                        .toList();
    }

    /** Those of some formulas that name the fields, each with the sign that makes it positive at the start. */
    private List<Expr> positive(Stream<Expr> formulas) {
        int node = Math.min(cells.shape.nodes() - 1, cells.absent.nextClearBit(0));
        double[] variables = Arrays.copyOf(cells.grid.point(node), Slots.value(count, Slots.Kind.STATE));
        IntStream.range(0, count)
                .forEach(field ->
                        variables[Slots.value(field, Slots.Kind.STATE)] = initial[field * cells.shape.nodes() + node]);
        return formulas.filter(formula -> formula.usesAny(Slots::isField))
                .distinct()
                .map(formula -> formula.at(variables) < 0 ? formula.negate() : formula)
                .toList();
    }

    @Override
    public List<Expr> fluxes(int axis, Expr trust) {
        return faces.get(axis).fluxes(faces, trust);
    }

    @Override
    public Expr stored(int vector, int field) {
        return cells.placement().place(storage.of(field), -1, slot -> cells.at(vector, Slots.field(slot), 0, 0));
    }

    @Override
    public void finish(double time, double dt, double[] from, double @Nullable [] trust, double[] stored) {
        interfaces.forEach(fluxes -> fluxes.add(time, dt, from, trust, stored));
        if (recovery != null) {
            Arrays.stream(emptied).forEach(at -> stored[at] = 0);
            recovery.recover(stored, from);
        }
    }

    @Override
    public List<Expr> step(Expr dt, List<StencilInputs.Intermediate> fluxes) {
        return IntStream.range(0, count)
                .mapToObj(field -> {
                    Expr rate = Sources.atNodes(
                            cells, system.fields().get(field).source().expr());
                    Expr planar = system.axes().get(0).planar().get(field).expr();
                    rate = planar.isZero()
                            ? rate
                            : rate.plus(cells.placement().atNode(planar).times(cells.metric()));
                    for (int axis = 0; axis < cells.axes; axis++) {
                        if (faces.get(axis).moves(field)) {
                            rate = rate.minus(cells.weight(axis, 1)
                                    .times(fluxes.get(axis).at(field, axis, 0))
                                    .minus(cells.weight(axis, -1)
                                            .times(fluxes.get(axis).at(field, axis, -1))));
                        }
                    }
                    return stored(Cells.STATE, field)
                            .plus(dt.times(rate.times(cells.placement().atNode(Expr.ONE.over(capacity(field))))));
                })
                .toList();
    }

    @Override
    public List<Expr> held(Side side, int outline) {
        return sides.held(side, outline);
    }

    @Override
    public List<Expr> outflow(Side side, int outline, List<Expr> normal) {
        return sides.outflow(side, outline, normal);
    }

    @Override
    public Boundary boundary() {
        return system.fields().get(0).boundary();
    }

    @Override
    public List<String> names() {
        return system.names();
    }

    @Override
    public double shown(int field, int node, double[] state, double[] survey) {
        int nodes = cells.shape.nodes();
        if (conservedAsShown.get(field)) {
            return state[field * nodes + node];
        }
        for (int axis = 0; axis < cells.axes; axis++) {
            shown.set(axis, cells.coordinate(node, axis));
        }
        for (int each = 0; each < count; each++) {
            shown.set(Slots.value(each, Slots.Kind.STATE), state[each * nodes + node]);
        }
        shown.run(1);
        return shown.output(field)[0];
    }

    @Override
    public String inadmissible() {
        return "is not hyperbolic: its wave speeds are not real, as with a negative pressure, or what a flux divides by is zero, or a formula has no value. Check the signs of the fluxes and the start. For water that runs dry, use the type 'shallow-water'.";
    }

    @Override
    public void inspect(double time, double[] state) {
        hyperbolicity.require(time, state);
    }
}
