package dev.residuum.core.time.laws;

import dev.residuum.core.equation.Characteristics;
import dev.residuum.core.equation.Storage;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Quotients;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.StencilInputs;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.TimeOptions;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The fluxes of a {@link TypedLaw} through the faces across one axis. */
final class TypedFaces {
    /** A divergence of the flow that is this part of the speed of sound across a cell turns the antidiffusion off, against carbuncles. */
    private static final double COMPRESSION = 0.25;

    /** The greatest ratio of two neighbours' densities between which slopes are used. */
    private static final double STEEPEST = 3;

    /** The speeds at the node itself. */
    final Characteristics.Fan fan;

    private final Equation.LawSystem system;
    private final Storage storage;
    private final int axis;
    private final Characteristics waves;
    private final Reconstruction reconstruction;
    private final TimeOptions.NumericalFlux kind;
    private final Cells cells;
    private final List<Expr> carried;
    private final List<Expr> kept;
    private final List<Expr> atNodes;
    /** The speeds, with the slot of each field's rate standing for its capacity. */
    private final Characteristics.Fan symbolic;

    /** What the faces need of each node is added to the list of what the survey keeps. */
    TypedFaces(
            Equation.LawSystem system,
            Storage storage,
            int axis,
            Characteristics waves,
            Reconstruction reconstruction,
            TimeOptions.NumericalFlux kind,
            List<Expr> kept) {
        this.system = system;
        this.storage = storage;
        this.axis = axis;
        this.waves = waves;
        this.reconstruction = reconstruction;
        this.kind = kind;
        this.kept = kept;
        cells = reconstruction.cells();
        carried = system.axes().get(axis).carried().stream()
                .map(flux -> Quotients.byReciprocals(flux.expr()))
                .toList();
        symbolic = waves.fan(IntStream.range(0, carried.size())
                .mapToObj(field -> capacity(field).isConstant()
                        ? capacity(field)
                        : Expr.variable(Slots.value(field, Slots.Kind.RATE)))
                .toList());
        fan = nodeFan();
        atNodes = reconstruction.scheme() == TimeOptions.Scheme.WENO5
                ? carried.stream().map(cells.placement()::atNode).toList()
                : List.of();
        Stream.concat(Stream.of(fan.centre(), fan.radius()), atNodes.stream())
                .filter(formula -> !formula.isConstant())
                .forEach(kept::add);
    }

    /**
     * A face has the lesser of its nodes' capacities, and so must the speeds of its nodes. Where a state
     * between two nodes may be faster than both, those on the way to each face count too.
     */
    private Characteristics.Fan nodeFan() {

        BiFunction<Integer, Double, Characteristics.Fan> toward =
                (outward, part) -> symbolic.map(formula -> cells.placement().place(formula, -1, slot -> {
                    Expr own = cells.at(Cells.STATE, Slots.field(slot), axis, 0);
                    return Slots.isRate(slot)
                            ? cells.placement().least(capacity(Slots.field(slot)), axis, -1)
                            : part == 0
                                    ? own
                                    : own.plus(cells.ifJoined(
                                            axis,
                                            outward,
                                            cells.at(Cells.STATE, Slots.field(slot), axis, outward)
                                                    .minus(own)
                                                    .times(part),
                                            Expr.ZERO));
                }));
        Characteristics.Fan own = toward.apply(0, 0.0);
        return !waves.peaksBetweenStates()
                ? own
                : Stream.of(toward.apply(-1, 0.25), toward.apply(-1, 0.5), toward.apply(1, 0.25), toward.apply(1, 0.5))
                        .map(this::apart)
                        .reduce(own, Characteristics.Fan::union);
    }

    /** Speeds that hold the inverse of a store's Jacobian get a program of their own, since all together are too long to compile. */
    private Characteristics.Fan apart(Characteristics.Fan speeds) {
        if (storage.isPlain()) {
            return speeds;
        }
        StencilInputs.Intermediate both = cells.inputs.intermediate(List.of(speeds.centre(), speeds.radius()));
        return new Characteristics.Fan(both.at(0, axis, 0), both.at(1, axis, 0));
    }

    private Expr capacity(int field) {
        return system.fields().get(field).capacity().expr();
    }

    /** One of the surveyed formulas at a node nearby. */
    private Expr surveyed(Expr formula, int steps, int other, int more) {
        return formula.isConstant()
                ? formula
                : cells.at(Cells.SURVEY, kept.lastIndexOf(formula), axis, steps, other, more);
    }

    /** The greatest speed at a point of the boundary. */
    Expr speedAtSide() {
        return fan.map(formula ->
                        formula.isConstant() ? formula : NodeKernel.value(Cells.SURVEY, kept.lastIndexOf(formula)))
                .magnitude();
    }

    boolean moves(int field) {
        return !carried.get(field).isZero()
                || !system.axes().get(axis).viscous().get(field).expr().isZero();
    }

    List<Expr> fluxes(List<TypedFaces> all, Expr given) {
        int count = carried.size();
        Expr trust = given.times(awayFromInflections());
        List<Reconstruction.Pair> states = reconstruction.at(
                axis,
                IntStream.range(0, count)
                        .mapToObj(field -> new Reconstruction.Quantity(
                                Cells.STATE, field, system.fields().get(field).boundary()))
                        .toList(),
                trust.times(awayFromVacuum()));
        List<Reconstruction.Pair> fluxes =
                carried.stream().map(flux -> onBothSides(flux, states)).toList();
        List<Expr> jumps = system.stored().stream()
                .map(stored -> onBothSides(stored, states).jump())
                .toList();
        Characteristics.Fan before = fan.map(formula -> surveyed(formula, 0, 0, 0));
        Characteristics.Fan after = fan.map(formula -> surveyed(formula, 1, 0, 0));
        List<Expr> capacities = IntStream.range(0, count)
                .mapToObj(field -> cells.placement().least(capacity(field), axis, 0))
                .toList();
        // Speeds that may vanish at both nodes must hold those of the mean state, or the antidiffusion would have no
        // bound.
        Characteristics.Fan between = waves.hasThreeSpeeds()
                ? before
                : symbolic.map(formula -> cells.placement()
                        .place(
                                formula,
                                axis,
                                slot -> Slots.isRate(slot)
                                        ? capacities.get(Slots.field(slot))
                                        : states.get(Slots.field(slot)).mean()));
        Expr least = before.slowest().lesser(after.slowest());
        Expr greatest = before.fastest().greater(after.fastest());
        RiemannFan riemann = between.equals(before)
                ? RiemannFan.of(kind, least, greatest)
                : RiemannFan.of(
                        kind, between.slowest().lesser(least), between.fastest().greater(greatest));
        Expr weight = kind != TimeOptions.NumericalFlux.HLLEM
                ? Expr.ZERO
                : trust.times(
                        waves.hasThreeSpeeds()
                                ? riemann.antidiffusion(before.centre()
                                                .plus(after.centre())
                                                .times(0.5))
                                        .times(awayFromShocks(
                                                all, before.radius().lesser(after.radius())))
                                : riemann.safeAntidiffusion());
        // (A − slowest) times the jump of the state, with the jump of the flux for A's part.
        List<Expr> inner = IntStream.range(0, count)
                .mapToObj(field -> fluxes.get(field)
                        .jump()
                        .times(Expr.ONE.over(capacities.get(field)))
                        .minus(riemann.slowest().times(jumps.get(field))))
                .toList();
        return IntStream.range(0, count)
                .mapToObj(field -> {
                    Expr flux = fluxes.get(field).mean();
                    if (carried.get(field).usesAny(Slots::isField)) {
                        flux = riemann.hll(
                                        fluxes.get(field), capacities.get(field).times(jumps.get(field)))
                                .plus(weight.times(riemann.fastest()
                                        .times(capacities.get(field))
                                        .times(inner.get(field))
                                        .minus(jacobianTimes(field, states, inner))));
                    }
                    if (!atNodes.isEmpty()) {
                        flux = flux.plus(trust.times(
                                reconstruction.correction(axis, steps -> surveyed(atNodes.get(field), steps, 0, 0))));
                    }
                    return cells.ifJoined(axis, 1, flux, Expr.ZERO)
                            .minus(cells.ifOpen(axis, 1, viscous(field), Expr.ZERO));
                })
                .toList();
    }

    private Reconstruction.Pair onBothSides(Expr formula, List<Reconstruction.Pair> states) {
        return new Reconstruction.Pair(
                cells.placement()
                        .place(
                                formula,
                                axis,
                                slot -> states.get(Slots.field(slot)).left()),
                cells.placement()
                        .place(
                                formula,
                                axis,
                                slot -> states.get(Slots.field(slot)).right()));
    }

    /** A row of the Jacobian at the mean state, times a vector: the derivative of the flux in that direction. */
    private Expr jacobianTimes(int field, List<Reconstruction.Pair> states, List<Expr> vector) {
        List<Expr> direction = IntStream.range(0, vector.size())
                .mapToObj(each -> Expr.variable(Slots.value(each, Slots.Kind.RATE)))
                .toList();
        Expr moved = carried.get(field)
                .substitute(slot -> !Slots.isField(slot)
                        ? Expr.variable(slot)
                        : Expr.variable(slot)
                                .plus(Expr.variable(Slots.STEP).times(storage.change(Slots.field(slot), direction))));
        return cells.placement()
                .place(
                        Quotients.byReciprocals(moved.derivative(Slots.STEP).substitute(Slots.STEP, Expr.ZERO)),
                        axis,
                        slot -> Slots.isRate(slot)
                                ? vector.get(Slots.field(slot))
                                : states.get(Slots.field(slot)).mean());
    }

    /** Falls from 1 to 0 as the flow converges or spreads; the middle speeds are its velocity. */
    private Expr awayFromShocks(List<TypedFaces> all, Expr sound) {
        Expr divergence = surveyed(fan.centre(), 1, 0, 0).minus(surveyed(fan.centre(), 0, 0, 0));
        for (TypedFaces other : all) {
            if (other.axis != axis && other.waves.hasThreeSpeeds()) {
                IntFunction<Expr> row = more -> surveyed(other.fan.centre(), 0, other.axis, more)
                        .plus(surveyed(other.fan.centre(), 1, other.axis, more));
                divergence = divergence.plus(cells.ifOpen(
                                other.axis,
                                1,
                                cells.ifOpen(other.axis, -1, row.apply(1).minus(row.apply(-1)), Expr.ZERO),
                                Expr.ZERO)
                        .times(0.25));
            }
        }
        return Expr.ONE
                .minus(divergence.abs().over(sound.times(COMPRESSION).plus(Reconstruction.TINY)))
                .greater(Expr.ZERO);
    }

    /**
     * Where a field that the fluxes divide by, such as a density, falls steeply, separate slopes would give a face a velocity
     * that neither node has, and a thin film would run ahead at any speed.
     */
    private Expr awayFromVacuum() {
        Expr trust = Expr.ONE;
        for (int field = 0; field < carried.size(); field++) {
            int slot = Slots.value(field, Slots.Kind.STATE);
            if (carried.stream()
                    .flatMap(flux -> Quotients.divisors(flux).stream())
                    .anyMatch(divisor -> divisor.substitute(slot, Expr.ZERO).isZero())) {
                Expr before = cells.at(Cells.STATE, field, axis, 0);
                Expr after = cells.at(Cells.STATE, field, axis, 1);
                trust = after.minus(before)
                        .abs()
                        .times((STEEPEST + 1) / (STEEPEST - 1))
                        .ifBelow(after.plus(before).abs(), trust, Expr.ZERO);
            }
        }
        return trust;
    }

    /** Steep slopes across an inflection of a flux lead to a shock that the entropy condition forbids. */
    private Expr awayFromInflections() {
        Expr trust = Expr.ONE;
        for (Expr curvature : waves.curvatures()) {
            IntFunction<Expr> at = steps -> cells.placement()
                    .place(curvature, axis, slot -> cells.at(Cells.STATE, Slots.field(slot), axis, steps));
            trust = at.apply(-1).times(at.apply(2)).ifBelow(Expr.ZERO, Expr.ZERO, trust);
        }
        return trust;
    }

    private Expr viscous(int field) {
        return cells.placement()
                .place(system.axes().get(axis).viscous().get(field).expr(), axis, slot -> {
                    int of = Slots.field(slot);
                    Reconstruction.Pair nodes = Slots.isSlope(slot) && Slots.axis(slot) != axis
                            ? new Reconstruction.Pair(
                                    cells.slope(of, Slots.axis(slot), axis, 0),
                                    cells.slope(of, Slots.axis(slot), axis, 1))
                            : new Reconstruction.Pair(
                                    cells.at(Cells.STATE, of, axis, 0), cells.at(Cells.STATE, of, axis, 1));
                    return Slots.axis(slot) == axis ? nodes.jump().times(cells.inverseSpacing(axis)) : nodes.mean();
                });
    }
}
