package dev.residuum.core.time;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.NodeFormulas;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.discretization.Terms;
import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.NodeRows;
import dev.residuum.core.grid.StencilInputs;
import dev.residuum.core.grid.StencilKernel;
import dev.residuum.core.kernel.LoopCompiler;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.problem.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rates F(t, u) of a discretization in {@link ExplicitForm}, as stencil kernels into which a scheme fuses its own
 * arithmetic. The rate of a fixed node is zero. Fields without a rate are worked out in the state itself, first.
 */
public final class RightSide {
    /** What a stage writes for each field that has a rate. Vector 0 is the state that the rate is taken at. */
    public interface Form {
        Expr of(Expr rate, IntFunction<Expr> vector, IntFunction<Expr> number);
    }

    /** A form, compiled. */
    public interface Stage {
        /** The result must be none of the vectors. */
        void run(double time, double[] numbers, double[] out, double[]... vectors);
    }

    /** In the cost model: a fused addition, an interpreted one, and what it takes to start a pass. */
    private static final double ADDITION_NANOS = 0.03;

    private static final double INTERPRETED_NANOS = 0.15;
    private static final double PASS_NANOS = 2000;

    /** Below so many nodes a run is mostly over before its loops are compiled. */
    private static final int COMPILED_NODES = 10_000;

    /** The vectors of a stage on so many unknowns no longer stay in cache, and it takes so much longer. */
    private static final int CACHED_UNKNOWNS = 600_000;

    private static final double UNCACHED = 1.5;

    private static final double[] NONE = {};

    private record Definition(NodeFormulas formulas, StencilKernel kernel) {}

    private final Discretization discretization;
    private final ExplicitForm form;
    private final Terms terms;
    private final StencilInputs inputs;
    private final List<Definition> definitions = new ArrayList<>();
    private final List<NodeFormulas> advanced = new ArrayList<>();
    private final Map<Integer, Expr> rates = new TreeMap<>();
    private final double[] prepared;
    private final boolean moves;
    private final boolean constant;
    private final Stage plain;
    private final int additions;

    /** The terms are all but those of storage. It is refused if a capacity is not positive. */
    public RightSide(Discretization discretization, Terms terms, double[] start) {
        this.discretization = discretization;
        this.terms = terms;
        inputs = new StencilInputs(discretization.shape());
        moves = discretization.boundaryMoves();
        List<Field> fields = discretization.fields();
        form = ExplicitForm.of(fields).orElseThrow();
        // The equations whose capacity can be divided by once and for all.
        IntPredicate weighed = row -> form.rows().get(row) == row
                && !form.definitions().contains(row)
                && !fields.get(row).capacity().usesUnknowns()
                && !fields.get(row).capacity().expr().uses(Slots.TIME);
        Terms storage = discretization.terms(Set.of(Role.STORAGE));
        double[] mass = new LumpedMass(
                        discretization,
                        storage.ofFields(weighed)
                                .and(discretization.unitStorage().ofFields(weighed.negate())),
                        true)
                .at(State.at(0, 0, start));
        Vectors.invert(mass);
        discretization.fixed().stream().forEach(at -> mass[at] = Double.NaN);
        for (int f : Stream.concat(
                        form.definitions().stream(),
                        IntStream.range(0, fields.size()).boxed())
                .distinct()
                .toList()) {
            int row = form.rows().get(f);
            add(f, row, NodeRows.of(mass, row * discretization.shape().nodes()), weighed.test(row));
        }
        boolean prepares = Stream.concat(advanced.stream(), definitions.stream().map(Definition::formulas))
                .anyMatch(NodeFormulas::isPrepared);
        prepared = prepares ? new double[start.length] : NONE;
        constant = terms.isAffine() && !terms.hasMovingCoefficients() && storage.isAffine() && !storage.usesTime();
        plain = stage((rate, vector, number) -> rate);
        additions = new StencilKernel(inputs, rates).cost()
                + definitions.stream()
                        .mapToInt(definition -> definition.kernel.cost())
                        .sum();
    }

    private void add(int field, int row, NodeRows factor, boolean weighed) {
        NodeFormulas formulas = new NodeFormulas(
                discretization,
                inputs,
                form.definitions().contains(field) ? terms.isolating(field) : terms,
                row,
                factor);
        Expr fixed =
                Expr.call(Op.EQUAL, inputs.coefficient(factor.map(value -> Double.isNaN(value) ? 0 : 1)), Expr.ZERO);
        Expr residual = formulas.residual();
        if (form.definitions().contains(field)) {
            Expr own = inputs.at(NodeFormulas.STATE, field);
            int slot = own.slots().findFirst().orElseThrow();
            Expr value =
                    residual.substitute(slot, Expr.ZERO).times(Expr.constant(-1).over(residual.derivative(slot)));
            definitions.add(new Definition(
                    formulas, new StencilKernel(inputs, Map.of(field, Expr.call(Op.IF, fixed, own, value)))));
        } else {
            advanced.add(formulas);
            Expr capacity = weighed ? Expr.ONE : formulas.storage();
            rates.put(
                    field,
                    Expr.call(
                            Op.IF,
                            fixed,
                            Expr.ZERO,
                            residual.times(
                                    Expr.ONE.over(row == field ? Expr.call(Op.NOT_NEGATIVE, capacity) : capacity))));
        }
    }

    public Discretization discretization() {
        return discretization;
    }

    /** The variables of its kernels, for a form that reads neighbours itself. Vector i of a stage is their {@code PREPARED + i}, from the second on. */
    public StencilInputs inputs() {
        return inputs;
    }

    public ExplicitForm form() {
        return form;
    }

    /** The fields that have a rate. */
    public int[] fields() {
        return rates.keySet().stream().mapToInt(field -> field).toArray();
    }

    /** Whether the Jacobian is the same at all times and in all states. */
    public boolean isConstant() {
        return constant;
    }

    /** A stage that takes the rate. */
    public Stage stage(Form form) {
        Stage kernel = pointwise(form);
        return (time, numbers, out, vectors) -> {
            complete(time, vectors[0]);
            advanced.forEach(formulas -> formulas.prepare(time, vectors[0], prepared));
            kernel.run(time, numbers, out, vectors);
        };
    }

    /** A stage whose form leaves the rate out. */
    public Stage pointwise(Form form) {
        Map<Integer, Expr> formulas = new TreeMap<>();
        rates.forEach((field, rate) -> formulas.put(
                field,
                form.of(
                        rate,
                        vector -> inputs.at(vector == 0 ? NodeFormulas.STATE : NodeFormulas.PREPARED + vector, field),
                        inputs::number)));
        StencilKernel kernel = new StencilKernel(inputs, formulas);
        return (time, numbers, out, vectors) -> {
            double[][] all = new double[vectors.length + 1][];
            all[NodeFormulas.STATE] = vectors[0];
            all[NodeFormulas.PREPARED] = prepared;
            System.arraycopy(vectors, 1, all, NodeFormulas.PREPARED + 1, vectors.length - 1);
            kernel.run(time, numbers, all, out);
        };
    }

    public void evaluate(double time, double[] u, double[] rate) {
        plain.run(time, NONE, rate, u);
    }

    /** Gives a state its Dirichlet values at a time, and works out the fields that have no rate. */
    public void complete(double time, double[] u) {
        if (moves) {
            discretization.impose(u, time, 0);
        }
        for (Definition definition : definitions) {
            definition.formulas.prepare(time, u, prepared);
            definition.kernel.run(time, NONE, new double[][] {u, prepared}, u);
        }
    }

    /** Halts with the formula and the place, if a term is not finite in a state. The kernels themselves do not look. */
    public void requireFinite(double time, double[] u) {
        terms.vector().residual(State.at(time, 0, u), new double[u.length]);
    }

    /** The cost of a node's rates, in additions. */
    public int additions() {
        return additions;
    }

    /** What one evaluation is taken to cost. */
    public double nanos() {
        int nodes = discretization.shape().nodes();
        double listed = advanced.stream().mapToDouble(NodeFormulas::cost).sum();
        return PASS_NANOS * (1 + definitions.size())
                + ADDITION_NANOS * listed
                + (additions + 12.0 * rates.size())
                        * nodes
                        * (nodes < COMPILED_NODES || LoopCompiler.LANES == 0 ? INTERPRETED_NANOS : ADDITION_NANOS)
                        * (discretization.size() > CACHED_UNKNOWNS ? UNCACHED : 1);
    }
}
