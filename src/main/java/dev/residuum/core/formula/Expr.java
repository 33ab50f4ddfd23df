package dev.residuum.core.formula;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable expression: a constant, a variable, an operation, or a look-up in a table. The factories fold constants
 * and drop zeros and ones, so a term that vanishes is recognized by {@link #isZero}.
 */
public final class Expr {
    public static final Expr ZERO = constant(0);
    public static final Expr ONE = constant(1);

    final double value;
    final int slot;
    final @Nullable Op op;
    final @Nullable Table table;
    final List<Expr> arguments;
    final int depth;
    /** The number of operations if none were shared, which stops growing at the largest int. */
    final int size;

    private final BitSet slots = new BitSet();
    private final boolean jumps;
    private final int hash;

    /**
     * An expression that is known to be equal. Without it, two copies of a formula with shared parts would be compared along
     * every path, which takes exponential time. Threads may overwrite each other's, since any equal one will do.
     */
    private Expr twin = this;

    private Expr(double value, int slot, @Nullable Op op, @Nullable Table table, List<Expr> arguments) {
        this.value = value;
        this.slot = slot;
        this.op = op;
        this.table = table;
        this.arguments = arguments;
        int deepest = 0;
        long total = 1;
        boolean anyJumps = (table instanceof Curve curve ? curve.jumps() : table != null) || (op != null && op.jumps());
        for (Expr argument : arguments) {
            slots.or(argument.slots);
            deepest = Math.max(deepest, argument.depth);
            total += argument.size;
            anyJumps |= argument.jumps;
        }
        if (slot >= 0) {
            slots.set(slot);
        }
        if (op == Op.MEAN) {
            slots.clear(Slots.BOUND);
        }
        this.depth = deepest + 1;
        this.size = (int) Math.min(total, Integer.MAX_VALUE);
        this.jumps = anyJumps;
        this.hash = Objects.hash(value, slot, op, table, arguments);
    }

    public static Expr constant(double value) {
        return new Expr(value, -1, null, null, List.of());
    }

    public static Expr variable(int slot) {
        return new Expr(0, slot, null, null, List.of());
    }

    /** The table's value at the point (x, y, z). */
    public static Expr of(Table table) {
        return new Expr(0, -1, null, table, List.of(variable(0), variable(1), variable(2)));
    }

    /** The curve's value at an argument. */
    public static Expr of(Curve curve, Expr argument) {
        return argument.isConstant()
                ? constant(curve.at(argument.value, 0, 0))
                : new Expr(0, -1, null, curve, List.of(argument));
    }

    public static Expr call(Op op, Expr... arguments) {
        Expr a = arguments[0];
        Expr b = arguments[Math.min(1, arguments.length - 1)];
        Expr c = arguments[arguments.length - 1];
        if (op == Op.MEAN) {
            return Mean.of(a, b, c);
        }
        if (a.isConstant() && b.isConstant() && c.isConstant()) {
            return constant(op.apply(a.value, b.value, c.value));
        }
        Expr simpler = switch (op) {
            case ADD -> a.isZero() ? b : b.isZero() ? a : null;
            case SUBTRACT -> b.isZero() ? a : a.isZero() ? b.negate() : null;
            case MULTIPLY -> a.isZero() || b.isZero() ? ZERO : a.is(1) ? b : b.is(1) ? a : null;
            case DIVIDE -> a.isZero() ? ZERO : b.is(1) ? a : null;
            case NEGATE -> a.op == Op.NEGATE ? a.arguments.get(0) : null;
            case POW ->
                b.isZero()
                        ? ONE
                        : b.is(1)
                                ? a
                                : b.is(2)
                                        ? a.times(a)
                                        : b.is(3)
                                                ? a.times(a).times(a)
                                                : b.is(4) ? a.times(a).times(a.times(a)) : null;
            case IF -> a.isConstant() && !Double.isNaN(a.value) ? (a.isZero() ? c : b) : b.equals(c) ? b : null;
            default -> null;
        };
        return simpler != null ? simpler : new Expr(0, -1, op, null, List.of(arguments));
    }

    /** An operation as it stands, without any folding. */
    static Expr node(Op op, Expr... arguments) {
        return new Expr(0, -1, op, null, List.of(arguments));
    }

    /**
     * The mean of this expression while a variable runs from {@code centre − half} to {@code centre + half}. It is exact to
     * about eight digits, across jumps and narrow peaks too.
     */
    public Expr meanOver(int variable, Expr centre, Expr half) {
        return call(Op.MEAN, substitute(variable, variable(Slots.BOUND)), centre, half);
    }

    /** An integrand at one value of its variable of integration. */
    Expr bind(Expr value) {
        return substitute(other -> other == Slots.BOUND ? value : variable(other), new IdentityHashMap<>());
    }

    /** The degree of a polynomial in a variable, or more than {@code most} if it is higher or this is none. */
    public int degreeIn(int variable, int most) {
        return Structure.degreeIn(this, variable, most);
    }

    /** The greatest parts that use some variables and no others, each once. */
    public List<Expr> partsIn(IntPredicate variables) {
        return Structure.partsIn(this, variables);
    }

    /** The parts that it adds up or takes the union of, without their constant factors; each once. */
    public List<Expr> summands() {
        return Structure.summands(this);
    }

    /** Whether it is a sum of products, each factor of which either is free of a variable or uses no other. */
    public boolean separates(int variable) {
        return Structure.separates(this, variable);
    }

    /** Whether it reads values that were given at the nodes. */
    public boolean hasTable() {
        return Structure.hasTable(this);
    }

    /** The curves that it calls, each call once. */
    public List<Curve.Call> curves() {
        return Structure.curves(this);
    }

    public Expr plus(Expr other) {
        return call(Op.ADD, this, other);
    }

    public Expr minus(Expr other) {
        return call(Op.SUBTRACT, this, other);
    }

    public Expr times(Expr other) {
        return call(Op.MULTIPLY, this, other);
    }

    public Expr times(double factor) {
        return constant(factor).times(this);
    }

    public Expr over(Expr other) {
        return call(Op.DIVIDE, this, other);
    }

    /** One value where this is less than a bound, and another elsewhere and where either is NaN. */
    public Expr ifBelow(Expr bound, Expr then, Expr otherwise) {
        return call(Op.IF, call(Op.LESS, this, bound), then, otherwise);
    }

    /** The lesser of two values. In a fused loop it costs less than {@link Op#MIN}, which also orders zeros and NaN. */
    public Expr lesser(Expr other) {
        return ifBelow(other, this, other);
    }

    public Expr greater(Expr other) {
        return other.ifBelow(this, this, other);
    }

    public Expr abs() {
        return call(Op.ABS, this);
    }

    public Expr negate() {
        return call(Op.NEGATE, this);
    }

    public boolean isConstant() {
        return slots.isEmpty();
    }

    public boolean isZero() {
        return is(0);
    }

    private boolean is(double number) {
        return isConstant() && value == number;
    }

    /** The value of a constant. */
    public double value() {
        if (!isConstant()) {
            throw new IllegalStateException("not a constant");
        }
        return value;
    }

    public boolean uses(int variable) {
        return slots.get(variable);
    }

    public boolean usesAny(IntPredicate variables) {
        return slots.stream().anyMatch(variables);
    }

    public IntStream slots() {
        return slots.stream();
    }

    /** Whether the value may be discontinuous: it holds a comparison, a rounding or a table. */
    public boolean mayJump() {
        return jumps;
    }

    /** The piecewise constant parts, in one variable alone, whose changes make the value jump. */
    public Stream<Expr> switchesOf(int variable) {
        return switchesOf(variable, other -> false);
    }

    /** The same, where those parts may name some other variables too. */
    public Stream<Expr> switchesOf(int variable, IntPredicate others) {
        return Structure.switchesOf(this, variable, others);
    }

    /** Whether it is a sum of multiples of some variables, with factors that are free of them. */
    public boolean isAffineIn(IntPredicate variables) {
        return Structure.isAffineIn(this, variables);
    }

    /** The same expression, but a table that stands alone is interpolated harmonically, as resistances in series add. */
    public Expr harmonic() {
        return table == null || table instanceof Curve
                ? this
                : ONE.over(new Expr(0, -1, null, table.reciprocal(), arguments));
    }

    /** The exact derivative with respect to a variable, finite at kinks. Node values count as constant. */
    public Expr derivative(int variable) {
        return new Derivative(variable, false).of(this);
    }

    /** As {@link #derivative}, but along an axis node values have their differences for a derivative. */
    public Expr slope(int variable) {
        return new Derivative(variable, variable < Slots.TIME).of(this);
    }

    /** The expression with each variable replaced by what the function gives for its slot. */
    public Expr substitute(IntFunction<Expr> replacement) {
        return substitute(
                other -> other == Slots.BOUND ? variable(other) : replacement.apply(other), new IdentityHashMap<>());
    }

    public Expr substitute(int variable, Expr replacement) {
        return uses(variable) ? substitute(other -> other == variable ? replacement : variable(other)) : this;
    }

    /** The expression with some of its parts replaced, and the variables of the rest. */
    public Expr substitute(Map<Expr, Expr> parts, IntFunction<Expr> replacement) {
        return substitute(
                other -> other == Slots.BOUND
                        ? variable(other)
                        : parts.containsKey(variable(other)) ? parts.get(variable(other)) : replacement.apply(other),
                new HashMap<>(parts));
    }

    private Expr substitute(IntFunction<Expr> replacement, Map<Expr, Expr> done) {
        if (arguments.isEmpty()) {
            return slot >= 0 ? replacement.apply(slot) : this;
        }
        Expr result = done.get(this);
        if (result == null) {
            Expr[] replaced = new Expr[arguments.size()];
            for (int i = 0; i < replaced.length; i++) {
                replaced[i] = arguments.get(i).substitute(replacement, done);
            }
            if (op != null) {
                result = call(op, replaced);
            } else if (table instanceof Curve curve) {
                result = of(curve, replaced[0]);
            } else if (Arrays.stream(replaced).allMatch(Expr::isConstant)) {
                result = constant(requireNonNull(table).at(replaced[0].value, replaced[1].value, replaced[2].value));
            } else {
                result = new Expr(0, -1, null, table, List.of(replaced));
            }
            done.put(this, result);
        }
        return result;
    }

    /** The value at one point, given the variables by slot; those past the end are 0. For rows, use a {@link Program}. */
    public double at(double... variables) {
        return substitute(other -> constant(other < variables.length ? variables[other] : 0)).value;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof Expr that) || hash != that.hash) {
            return false;
        }
        if (twin == that.twin) {
            return true;
        }
        boolean equal = Double.compare(value, that.value) == 0
                && slot == that.slot
                && op == that.op
                && Objects.equals(table, that.table)
                && arguments.equals(that.arguments);
        if (equal && !arguments.isEmpty()) {
            Expr shared = System.identityHashCode(twin) <= System.identityHashCode(that.twin) ? twin : that.twin;
            twin = shared;
            that.twin = shared;
        }
        return equal;
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
