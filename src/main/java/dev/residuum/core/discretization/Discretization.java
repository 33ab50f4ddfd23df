package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.problem.DiscretizationOptions;
import dev.residuum.core.problem.DiscretizationOptions.Convection;
import dev.residuum.core.problem.Field;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.Problem;
import dev.residuum.core.problem.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Diffusing fields on a grid, as a sum of terms from which residuals and matrices are compiled. Each node's equation is
 * the balance of its cell, so a symmetric operator has a symmetric matrix and what leaves one cell enters the next.
 */
public final class Discretization {
    private final Domain domain;
    private final Shape shape;
    private final List<Field> fields;
    private final DiscretizationOptions options;
    private final Groups groups;
    private final List<HeldNodes> held = new ArrayList<>();
    private final List<CutCells> cells;
    private final Map<Integer, CutCells> measured = new ConcurrentHashMap<>();

    /** For a conservation law, its flux along each axis; else empty. */
    private final List<Value> flux;

    private final List<Quadrature> quadratures = new ArrayList<>();
    private final List<Term> terms = new ArrayList<>();
    private final BitSet fixed = new BitSet();
    private final BitSet constrained = new BitSet();
    private final Map<Integer, Integer> borrowed = new TreeMap<>();
    private final List<String> warnings = new ArrayList<>();

    public Discretization(Problem problem) {
        this(new Domain(problem.grid()), problem.equation().fields(), problem.discretization(), problem.parameter());
    }

    public Discretization(Domain domain, List<Field> fields, DiscretizationOptions asked, double parameter) {
        this(domain, fields, asked, parameter, List.of());
    }

    /** For a conservation law, whose flux through the edge and the cut faces has the role {@link Role#EDGE_FLUX}. */
    public Discretization(
            Domain domain, List<Field> fields, DiscretizationOptions asked, double parameter, List<Value> flux) {
        this.domain = domain;
        this.flux = flux;
        this.shape = domain.grid().shape();
        this.fields = fields;
        groups = new Groups(fields.size(), asked.group());
        cells = fields.stream().map(field -> new CutCells(domain, field)).toList();
        for (int f = 0; f < fields.size(); f++) {
            HeldNodes nodes = new HeldNodes(cells.get(f), fields.get(f).boundary());
            int start = f * shape.nodes();
            for (BitSet marked : List.of(nodes.nodes(), cells.get(f).absent())) {
                if (start == 0) {
                    fixed.or(marked);
                } else {
                    marked.stream().forEach(node -> fixed.set(start + node));
                }
            }
            nodes.dependent()
                    .forEach(patch -> Arrays.stream(patch.nodes()).forEach(node -> constrained.set(start + node)));
            for (HeldNodes.Loan loan : nodes.loans()) {
                Arrays.stream(loan.nodes())
                        .forEach(node -> borrowed.put(start + node, loan.lender() * shape.nodes() + node));
            }
            held.add(nodes);
            quadratures.add(new Quadrature(cells, f, asked.elements() ? asked.degree() : 0));
        }
        if (domain.outside().cardinality() == shape.nodes()) {
            throw new InvalidProblemException(
                    domain.grid().outlines().get(0).pointer(),
                    "No node lies within the domain. Check the formula, or use more points.");
        }
        options = asked.elements() && asked.convection() == Convection.AUTO
                ? asked.with(forElements(asked, parameter))
                : asked;
        for (int f = 0; f < fields.size(); f++) {
            terms.addAll(InteriorTerms.of(
                    new Coefficients(f, fields.get(f), groups::interpolated),
                    quadratures.get(f),
                    options,
                    grid(),
                    groups));
            terms.addAll(InteriorTerms.ofCutCells(coefficients(f), quadratures.get(f), options, grid()));
            terms.addAll(BoundaryTerms.of(coefficients(f), fields, held.get(f), quadratures.get(f), warnings::add));
            terms.addAll(EdgeTerms.of(coefficients(f), held.get(f), quadratures.get(f), options.convection()));
        }
        terms.addAll(EdgeFluxes.of(flux, held.get(0), quadratures.get(0)));
        terms.removeIf(Term::isZero);
    }

    /** Galerkin's method where it is sure not to oscillate; else edge-based transport, which quadratic elements lack. */
    private Convection forElements(DiscretizationOptions asked, double parameter) {
        if (hasSteadyFlow(fields) && new Diagnosis(this).peclet(State.at(0, parameter, new double[0])) <= 2) {
            return Convection.CENTERED;
        }
        if (asked.degree() == 2) {
            warnings.add(
                    "Quadratic elements have no monotone form, so 'supg' was used, which may overshoot at a layer that the grid does not resolve.");
        }
        return asked.degree() == 2 ? Convection.SUPG : Convection.AUTO;
    }

    /** Whether all that sets the Péclet number is free of the time and the unknowns. */
    static boolean hasSteadyFlow(List<Field> fields) {
        return fields.stream()
                .filter(Field::convects)
                .flatMap(field -> Stream.concat(
                        Stream.concat(
                                field.velocity().stream(), field.coupling().values()),
                        field.diffusivity().stream()))
                .noneMatch(value -> value.usesUnknowns() || value.expr().uses(Slots.TIME));
    }

    Coefficients coefficients(int field) {
        return new Coefficients(field, fields.get(field), expr -> expr);
    }

    public Domain domain() {
        return domain;
    }

    public Grid grid() {
        return domain.grid();
    }

    public Shape shape() {
        return shape;
    }

    public List<Field> fields() {
        return fields;
    }

    public DiscretizationOptions options() {
        return options;
    }

    /** The length of a vector of all fields. */
    public int size() {
        return fields.size() * shape.nodes();
    }

    /** The places in a vector that are no unknowns: Dirichlet nodes, and nodes outside the domain. */
    public BitSet fixed() {
        return fixed;
    }

    /** The places whose Dirichlet value depends on the unknowns. */
    public BitSet constrained() {
        return constrained;
    }

    /** For each place whose equation is that of another, fixed one: that other place. */
    Map<Integer, Integer> borrowed() {
        return borrowed;
    }

    Groups groups() {
        return groups;
    }

    HeldNodes held(int field) {
        return held.get(field);
    }

    public CutCells cells(int field) {
        return cells.get(field);
    }

    /** A field's cells with all of the edge measured, as reports need them. */
    CutCells measured(int field) {
        return measured.computeIfAbsent(field, any -> cells.get(field).measured());
    }

    /** The weights of a field's nodes and ghosts in its equations. */
    public Volumes volumes(int field) {
        return new Volumes(cells.get(field), List.of(), options.elements() ? options.degree() : 0);
    }

    /** The integral of each field that a user sees. */
    public List<Double> integrals(double[] u) {
        return IntStream.range(0, fields.size())
                .filter(f -> !fields.get(f).coupling().hidden())
                .mapToObj(f -> new Volumes(
                                cells.get(f), measured(f).excesses(), options.elements() ? options.degree() : 0)
                        .integral(u, f * shape.nodes()))
                .toList();
    }

    Quadrature quadrature(int field) {
        return quadratures.get(field);
    }

    int radius() {
        return options.elements() ? options.degree() : 1;
    }

    /** Whether the geometry and the kinds of condition are the same all along an axis. */
    boolean isAlikeAlong(int axis) {
        return grid().axis(axis).isUniform()
                && grid().inside() == null
                && constrained.isEmpty()
                && borrowed.isEmpty()
                && fields.stream()
                        .flatMap(field -> field.boundary().pieces())
                        .noneMatch(piece -> piece.where().uses(axis));
    }

    /** Fills a vector of zeros with the initial state, but for the Dirichlet values. */
    public void fillInitial(double[] u) {
        for (int f = 0; f < fields.size(); f++) {
            NodeValues.sample(
                    cells.get(f), fields.get(f).initial(), 0, held.get(f).nodes(), u, f * shape.nodes());
        }
    }

    /** The initial state, with the Dirichlet values at t = 0. */
    public double[] initial(double parameter) {
        double[] u = new double[size()];
        fillInitial(u);
        impose(u, 0, parameter);
        return u;
    }

    /** The fields of a vector as a user gets them; the vector itself is left as it is. */
    public List<Observer.Output> outputs(double[] u) {
        double[] values = domain.outside().isEmpty() ? u : u.clone();
        IntStream.range(0, fields.size())
                .forEach(f -> domain.outside().stream().forEach(node -> values[f * shape.nodes() + node] = Double.NaN));
        return IntStream.range(0, fields.size())
                .filter(f -> !fields.get(f).coupling().hidden())
                .mapToObj(f -> new Observer.Output(fields.get(f).name(), values, f * shape.nodes(), shape.nodes()))
                .toList();
    }

    /** Whether any equation holds the rate of a field; if none does, the field follows the others at once. */
    public boolean hasRate(int field) {
        return !fields.get(field).capacity().expr().isZero()
                || fields.stream()
                        .anyMatch(other -> other.coupling().storage().expr().uses(Slots.value(field, Slots.Kind.RATE)));
    }

    /** Whether any Dirichlet value changes in time. */
    public boolean boundaryMoves() {
        return held.stream()
                .flatMap(HeldNodes::given)
                .anyMatch(patch -> patch.value().expr().uses(Slots.TIME));
    }

    /** Writes the Dirichlet values at a time into a vector. */
    public void impose(double[] u, double time, double parameter) {
        for (int f = 0; f < fields.size(); f++) {
            held.get(f).impose(u, f * shape.nodes(), time, parameter);
        }
    }

    public Terms terms(Set<Role> roles) {
        return new Terms(this, terms.stream().filter(term -> roles.contains(term.role())));
    }

    /** Storage with a capacity of 1 on the nodes of every field, also of one that stores nothing. */
    public Terms unitStorage() {
        return new Terms(
                this,
                IntStream.range(0, fields.size())
                        .boxed()
                        .flatMap(f -> Stream.of(
                                        quadrature(f).nodes(), quadrature(f).ghosts())
                                .map(sites -> Term.of(
                                        f,
                                        Role.STORAGE,
                                        sites,
                                        Expr.variable(Slots.value(f, Slots.Kind.RATE)),
                                        null,
                                        -1))));
    }

    /**
     * Makes the nodes close to a pinning edge heavier, by as much as diffusion over that short way would shorten an explicit step. They follow
     * the edge's value so closely that the error stays of second order.
     */
    public void weighDown(double[] mass) {
        for (int f = 0; f < fields.size(); f++) {
            Map<Integer, double[]> stiffness = new HashMap<>();
            Coefficients c = coefficients(f);
            held.get(f).forEachLines((piece, way, lines) -> {
                int axis = way.axis();
                Expr speed = flux.isEmpty()
                        ? c.speed(axis)
                        : flux.get(axis).expr().derivative(Slots.value(0, Slots.Kind.STATE));
                Expr slowness = Expr.call(Op.ABS, speed).over(c.diffusivity.get(axis));
                for (Domain.Cut cut : c.diffusivity.get(axis).isZero()
                        ? List.<Domain.Cut>of()
                        : lines.stream().map(Junctions.Line::cut).toList()) {
                    double spacing = domain.spacing(cut.node(), axis, cut.outward());
                    double peclet = spacing * Coefficients.atStart(slowness, fields, cut.point());
                    stiffness.computeIfAbsent(cut.node(), node -> new double[] {1, 1, 1})[axis] +=
                            (Math.min(1e3, spacing / cut.distance()) / 4 - 0.5) / (1 + (peclet > 0 ? peclet / 2 : 0));
                }
            });
            int start = f * shape.nodes();
            stiffness.forEach((node, factors) -> mass[start + node] *=
                    Math.max(1, Arrays.stream(factors).max().orElseThrow()));
        }
    }

    /** What a user should know about the choices that were made here. */
    List<String> warnings() {
        return Stream.concat(
                        warnings.stream(),
                        IntStream.range(0, fields.size())
                                .mapToObj(f -> Unseen.in(measured(f)))
                                .flatMap(Collection::stream))
                .distinct()
                .toList();
    }
}
