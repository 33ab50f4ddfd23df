package dev.residuum.core.discretization;

import dev.residuum.core.discretization.MatrixAssembly.Linearization;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.NodeRows;
import dev.residuum.core.grid.StencilInputs;
import dev.residuum.core.linear.BlockMatrix;
import dev.residuum.core.linear.Offset;
import dev.residuum.core.linear.Stencil;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The residual of one field's terms as a formula of each node's neighbours, for a {@link StencilKernel}. Linear terms are
 * assembled once, and the others are written out. Those of the boundary are summed beforehand, into a vector that the
 * formula reads.
 */
public final class NodeFormulas {
    /** The kernel's vectors: the state, and the sums that {@link #prepare} makes. */
    public static final int STATE = 0;

    public static final int PREPARED = 1;

    /** The doubles for each unknown up to which the parts of formulas that depend on place alone are kept. */
    public static final int MOST_KEPT = 10;

    /** What a point of a term that has no quick way costs, in additions. */
    private static final int ASSEMBLY_COST = 3000;

    private final Discretization discretization;
    private final StencilInputs inputs;
    private final int field;
    private final NodeRows factor;
    private final List<ListedTerm> listed = new ArrayList<>();
    private final VectorAssembly assembled;
    private final Expr residual;
    private final double cost;

    /** Each node's residual is multiplied by its factor, which is NaN at the fixed nodes. */
    public NodeFormulas(Discretization discretization, StencilInputs inputs, Terms terms, int field, NodeRows factor) {
        this.discretization = discretization;
        this.inputs = inputs;
        this.field = field;
        this.factor = factor;
        Terms own = terms.ofFields(f -> f == field);
        Expr sum = linear(own.where(this::isLinear));
        List<Term> others = new ArrayList<>();
        for (Term term : Term.merged(own.stream().filter(term -> !isLinear(term)))) {
            boolean grouped = term.integrand().stream()
                    .anyMatch(expr -> expr.usesAny(slot -> Slots.isField(slot)
                            && Slots.field(slot) >= discretization.fields().size()));
            if (!grouped && !term.sites().isBoundary()) {
                sum = sum.plus(new SiteFormula(discretization, inputs, term).times(factor.map(value -> -value)));
            } else if (!grouped && ListedTerm.takes(term)) {
                IntStream.range(0, 4)
                        .filter(part -> !term.integrand().get(part).isZero())
                        .forEach(part -> listed.add(new ListedTerm(term, part, discretization.shape())));
            } else {
                others.add(term);
            }
        }
        assembled = new Terms(discretization, others.stream()).vector();
        residual = isPrepared() ? sum.plus(inputs.coefficient(factor).times(inputs.at(PREPARED, field))) : sum;
        cost = listed.stream().mapToDouble(ListedTerm::cost).sum()
                + (double) ASSEMBLY_COST
                        * others.size()
                        * discretization.shape().rows();
    }

    private boolean isLinear(Term term) {
        Terms alone = new Terms(discretization, Stream.of(term));
        return alone.isAffine() && !alone.usesTime();
    }

    /** Neighbours count by their differences from the node, so that an offset of the field costs no digits. */
    private Expr linear(Terms terms) {
        State zero = State.at(0, 0, new double[discretization.size()]);
        Expr sum = Expr.ZERO;
        for (BlockMatrix.Block block :
                BlockMatrix.blocks(terms.matrix(Linearization.NEWTON).assemble(zero, 0))) {
            if (block.row() != field) {
                continue;
            }
            Stencil stencil = block.stencil();
            Expr centre = inputs.at(STATE, block.column());
            Map<Expr, Expr> byCoefficient = new LinkedHashMap<>();
            for (Offset offset : stencil.offsets().subList(1, stencil.offsets().size())) {
                byCoefficient.merge(
                        inputs.coefficient(factor.times((r, room) -> stencil.row(r, offset))),
                        centre.minus(inputs.at(STATE, block.column(), offset.x(), offset.y(), offset.z())),
                        Expr::plus);
            }
            sum = byCoefficient.entrySet().stream()
                    .map(alike -> alike.getKey().times(alike.getValue()))
                    .reduce(sum, Expr::plus);
            sum = sum.minus(inputs.coefficient(factor.times(stencil::excess)).times(centre));
        }
        VectorAssembly given = terms.data().vector();
        if (given.isZero()) {
            return sum;
        }
        double[] data = new double[discretization.size()];
        given.residual(zero, data);
        return sum.plus(inputs.coefficient(
                factor.times(NodeRows.of(data, field * discretization.shape().nodes()))));
    }

    public Expr residual() {
        return residual;
    }

    /** What the field's storage terms give for a rate of 1, times the factor. */
    public Expr storage() {
        return discretization.terms(Set.of(Role.STORAGE)).ofFields(f -> f == field).stream()
                .map(term ->
                        term.map(expr -> expr.substitute(slot -> Slots.isRate(slot) ? Expr.ONE : Expr.variable(slot))))
                .map(term -> term.sites().isBoundary()
                        ? ofGhosts(term)
                        : new SiteFormula(discretization, inputs, term).times(factor))
                .reduce(Expr.ZERO, Expr::plus);
    }

    /** A term of the ghosts' own values, times the factor. */
    private Expr ofGhosts(Term term) {
        Map<Integer, QuadraturePoints.Point> points = term.sites().listed(discretization.shape()).stream()
                .collect(Collectors.toMap(QuadraturePoints.Point::node, point -> point));
        Function<ToDoubleFunction<QuadraturePoints.Point>, NodeRows> rows = value -> NodeRows.of(
                discretization.shape(), node -> points.containsKey(node) ? value.applyAsDouble(points.get(node)) : 0);
        Expr weight = inputs.coefficient(factor.times(rows.apply(QuadraturePoints.Point::measure)));
        Expr density = term.integrand()
                .get(0)
                .substitute(slot -> slot < 3
                        ? inputs.coefficient(rows.apply(point -> point.place()[slot]))
                        : Slots.isSlope(slot)
                                ? Expr.ZERO
                                : Slots.isField(slot) ? inputs.at(STATE, Slots.field(slot)) : Expr.variable(slot));
        return Expr.call(Op.IF, weight, weight.times(density), Expr.ZERO);
    }

    /** Whether the formula reads the prepared vector. */
    public boolean isPrepared() {
        return !listed.isEmpty() || !assembled.isZero();
    }

    /** The cost of preparing, in additions. */
    public double cost() {
        return cost;
    }

    /** Makes this field's part of the prepared vector, which starts as zeros. */
    public void prepare(double time, double[] u, double[] prepared) {
        listed.forEach(term -> term.clear(prepared));
        if (!assembled.isZero()) {
            int nodes = discretization.shape().nodes();
            Arrays.fill(prepared, field * nodes, (field + 1) * nodes, 0);
            assembled.add(State.at(time, 0, u), -1, prepared);
        }
        listed.forEach(term -> term.subtract(time, u, prepared));
    }
}
