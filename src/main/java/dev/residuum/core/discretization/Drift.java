package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.grid.Side;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.DiscretizationOptions.Convection;
import dev.residuum.core.problem.Field;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What a velocity does to an answer that a user may not have meant. */
public record Drift(Discretization discretization) {
    /** Added diffusion matters once it has moved this part of a field's variation. */
    private static final double MATTERS = 0.05;
    /** A layer at a Dirichlet side is thinner than a cell either way; so many cells from it are left out. */
    private static final int LAYER = 4;

    /** Whether flow comes in through a side that sets no value, or meets a wall: then little may fix a steady field's level. */
    public boolean isLooselyHeld(State state) {
        return IntStream.range(0, discretization.fields().size())
                .anyMatch(f -> discretization.fields().get(f).convects()
                        && (discretization.fields().get(f).boundary().has(Condition.Wall.class)
                                || discretization.grid().sides().stream()
                                        .anyMatch(side -> entering(
                                                        f,
                                                        side,
                                                        condition -> !(condition instanceof Condition.Dirichlet),
                                                        Expr.ONE,
                                                        state)
                                                > 0)));
    }

    /** The greatest inward speed times a weight, where a side has a condition of some kind; zero if it is only rounding. */
    private double entering(int field, Side side, Predicate<Condition> kind, Expr weight, State state) {
        List<Boundary.Piece> pieces = discretization.fields().get(field).boundary().on(side).stream()
                .filter(piece -> kind.test(piece.condition()))
                .toList();
        Coefficients c = discretization.coefficients(field);
        if (pieces.isEmpty()) {
            return 0;
        }
        if (side == Side.EDGE) {
            return enteringByEdge(field, -1, kind, weight, state);
        }
        Expr applies = pieces.stream().map(Boundary.Piece::where).reduce(Expr.ZERO, Expr::plus);
        Expr inward = c.speed(side.axis()).times(-side.outward());
        Diagnosis diagnosis = new Diagnosis(discretization);
        QuadraturePoints sites = discretization.quadrature(field).sideNodes(side);
        double fastest = diagnosis.largest(field, sites, applies.times(inward), state)[0];
        return fastest > 0 && fastest > 1e-9 * fastest(field, state)
                ? diagnosis
                        .largest(
                                field,
                                sites,
                                Expr.call(Op.LESS, Expr.constant(1e-3 * fastest), applies.times(inward))
                                        .times(weight),
                                state)[0]
                : 0;
    }

    /** On one outline, or for −1 on any. */
    private double enteringByEdge(int field, int outline, Predicate<Condition> kind, Expr weight, State state) {
        Coefficients c = discretization.coefficients(field);
        int nodes = discretization.shape().nodes();
        // The normal of a cut is known only to a few digits.
        double least = 1e-2 * fastest(field, state);
        EdgeConditions conditions = discretization.cells(field).conditions;
        return conditions.pieces.stream()
                .filter(piece -> kind.test(piece.condition()) && (outline < 0 || piece.outline() == outline))
                .flatMap(piece -> conditions.cuts(piece).stream())
                .mapToDouble(cut -> {
                    ToDoubleFunction<Expr> atCut = expr -> expr.substitute(slot -> Expr.constant(
                                    slot < 3
                                            ? cut.point()[slot]
                                            : slot == Slots.TIME
                                                    ? state.time()
                                                    : Slots.isField(slot) && !Slots.isSlope(slot)
                                                            ? state.u()[Slots.field(slot) * nodes + cut.node()]
                                                            : 0))
                            .value();
                    return atCut.applyAsDouble(c.sum(d -> c.speed(d).times(-cut.normal()[d]))) > least
                            ? atCut.applyAsDouble(weight)
                            : 0;
                })
                .max()
                .orElse(0);
    }

    private double fastest(int field, State state) {
        Coefficients c = discretization.coefficients(field);
        return new Diagnosis(discretization)
                .largest(
                        field,
                        discretization.quadrature(field).nodes(),
                        c.sum(d -> Expr.call(Op.ABS, c.speed(d))),
                        state)[0];
    }

    /** The warnings about a state that lasts so long; a steady one lasts for ever. */
    public List<String> warnings(State state, double duration) {
        Map<String, String> found = new LinkedHashMap<>();
        warnings(state, duration, found);
        return List.copyOf(found.values());
    }

    /** Adds the warnings whose subject has none yet. */
    public void warnings(State state, double duration, Map<String, String> bySubject) {
        warnings(state, duration, false, bySubject);
    }

    /** The same for a scheme that is {@code limited}, and so takes most of the added diffusion back. */
    public void warnings(State state, double duration, boolean limited, Map<String, String> bySubject) {
        for (int f = 0; f < discretization.fields().size(); f++) {
            Field field = discretization.fields().get(f);
            if (!field.convects()) {
                continue;
            }
            int nodes = discretization.shape().nodes();
            double size = Vectors.maxAbs(Arrays.copyOfRange(state.u(), f * nodes, (f + 1) * nodes));
            Expr magnitude = Expr.call(Op.ABS, discretization.coefficients(f).u);
            Map<String, Double> carried = new LinkedHashMap<>();
            for (Side side : discretization.grid().sides()) {
                if (side != Side.EDGE) {
                    carried.put(Names.of(side), entering(f, side, Drift::looksClosed, magnitude, state));
                }
            }
            for (int o = 0; o < discretization.grid().outlines().size(); o++) {
                carried.put(
                        discretization.grid().outlines().get(o).name(),
                        enteringByEdge(f, o, Drift::looksClosed, magnitude, state));
            }
            for (Map.Entry<String, Double> side : carried.entrySet()) {
                if (side.getValue() > 1e-2 * size) {
                    bySubject.putIfAbsent(
                            field.name() + " " + side.getKey(),
                            "The velocity carries '" + field.name() + "' in through '" + side.getKey()
                                    + "', because a zero 'flux' or 'neumann' stops only diffusion. Use 'wall' to let nothing through, 'dirichlet' to say what comes in, or 'open' to keep it as it is.");
                }
            }
            addedDiffusion(f, state, duration, limited)
                    .ifPresent(warning -> bySubject.putIfAbsent(field.name(), warning));
        }
    }

    private static boolean looksClosed(Condition condition) {
        return (condition instanceof Condition.Neumann || condition instanceof Condition.Flux)
                && condition.values().get(0).expr().isZero();
    }

    /** The added flux has a divergence, which acts on the field like a source for as long as the flow takes to carry it off. */
    private Optional<String> addedDiffusion(int field, State state, double duration, boolean limited) {
        Diagnosis diagnosis = new Diagnosis(discretization);
        Coefficients c = discretization.coefficients(field);
        Quadrature quadrature = discretization.quadrature(field);
        if (discretization.options().convection() != Convection.AUTO) {
            return Optional.empty();
        }
        double[] peclet = IntStream.range(0, c.axes)
                .mapToDouble(d -> diagnosis
                        .largest(field, quadrature.faces(d), c.drift(d).times(2).over(c.diffusivity.get(d)), state)[0])
                .toArray();
        if (!(Arrays.stream(peclet).max().orElseThrow() > 2.2)) {
            return Optional.empty();
        }
        double[] source = new double[discretization.size()];
        Terms smearing = limited
                ? Antidiffusion.remaining(discretization, field)
                : new Terms(
                        discretization,
                        IntStream.range(0, c.axes)
                                .mapToObj(d -> Term.flux(
                                        field,
                                        Role.CONVECTION,
                                        quadrature.faces(d),
                                        d,
                                        c.artificial(d, Convection.AUTO).times(c.slope(d)))));
        smearing.vector().add(state, 1, source);
        double crossing = IntStream.range(0, c.axes)
                .mapToDouble(d -> (discretization.grid().axis(d).to()
                                - discretization.grid().axis(d).from())
                        / diagnosis.largest(field, quadrature.faces(d), Expr.call(Op.ABS, c.speed(d)), state)[0])
                .filter(time -> time > 0)
                .min()
                .orElseThrow();
        double exposure = Double.isInfinite(duration)
                ? crossing
                : duration / diagnosis.largest(field, quadrature.nodes(), c.capacity, state)[0];
        boolean open = discretization.fields().get(field).boundary().has(Condition.Dirichlet.class);
        if (!((open ? Math.min(exposure, crossing) : exposure) * movedPart(field, state, source) > MATTERS)) {
            return Optional.empty();
        }
        double added = IntStream.range(0, c.axes)
                .mapToDouble(
                        d -> diagnosis.largest(field, quadrature.faces(d), c.artificial(d, Convection.AUTO), state)[0])
                .max()
                .orElseThrow();
        String remedy = Arrays.stream(peclet).anyMatch(number -> number > 1e9)
                ? "Where there is no diffusivity, more points only lessen it"
                        + (limited ? "." : "; a 'conservation-law' adds far less.")
                : "To add none, use "
                        + IntStream.range(0, c.axes)
                                .filter(d -> peclet[d] > 2)
                                .mapToObj(d -> (long) Math.ceil(
                                                discretization.grid().axis(d).intervals() * peclet[d] / 2 * (1 - 1e-9))
                                        + 1 + " points along " + Grid.AXIS_NAMES.get(d))
                                .collect(Collectors.joining(" and "))
                        + ".";
        return Optional.of("To stay free of oscillations, 'auto' convection added a diffusivity of up to "
                + Names.number(added, 3) + " to '"
                + discretization.fields().get(field).name()
                + (limited ? "' at its fronts and peaks, which smears them. " : "', which smears it. ") + remedy);
    }

    /** The integral of a source's magnitude, over that of the field's difference from its mean. */
    private double movedPart(int field, State state, double[] source) {
        Shape shape = discretization.shape();
        int first = field * shape.nodes();
        BitSet skipped = discretization.fixed().get(first, first + shape.nodes());
        for (int cells = 0; cells < LAYER; cells++) {
            for (int node : skipped.stream().toArray()) {
                for (int way = 0; way < 2 * shape.dimensions(); way++) {
                    int next = shape.neighbour(node, way / 2, 2 * (way % 2) - 1);
                    skipped.set(next < 0 ? node : next);
                }
            }
        }
        Volumes volumes = new Volumes(discretization.cells(field));
        double mean = volumes.integral(state.u(), first)
                / IntStream.range(0, shape.nodes()).mapToDouble(volumes::of).sum();
        double variation = IntStream.range(0, shape.nodes())
                .mapToDouble(
                        node -> volumes.of(node) * (Math.abs(state.u()[first + node] - mean) + 1e-6 * Math.abs(mean)))
                .sum();
        return IntStream.range(0, shape.nodes())
                        .filter(node -> !skipped.get(node))
                        .mapToDouble(node -> Math.abs(source[first + node]))
                        .sum()
                / variation;
    }
}
