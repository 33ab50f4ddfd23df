package dev.residuum.core.equation;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The conditions of a system of conservation laws. Each is solved for one field, and the fields that none is solved for
 * are left to the waves that arrive. So a side takes any number of them.
 */
final class LawSides {
    private static final Stated.Named OPEN = new Stated.Named(Expr.ONE, "", new Condition.Open(), true);

    private final TypedEquation typed;
    private final UnaryOperator<Expr> conserved;
    private final Reflection reflection;
    private final int count;
    private final List<Map<Side, List<Boundary.Piece>>> pieces = new ArrayList<>();
    private final Map<Integer, List<Integer>> odd = new TreeMap<>();
    private Side side = Side.EDGE;
    private int outline;
    private boolean bare;

    LawSides(TypedEquation typed, UnaryOperator<Expr> conserved, Reflection reflection) {
        this.typed = typed;
        this.conserved = conserved;
        this.reflection = reflection;
        count = typed.unknowns().size();
        typed.unknowns().forEach(any -> pieces.add(new EnumMap<>(Side.class)));
    }

    /** False if a condition needs the general form, as Robin's does. A side without any is open if waves only leave by it. */
    boolean read(Predicate<Side> onlyLeave) {
        for (Map.Entry<Side, List<TypedEquation.Listed>> entry : typed.sides().entrySet()) {
            side = entry.getKey();
            for (outline = 0; outline < entry.getValue().size(); outline++) {
                List<Stated> conditions = entry.getValue().get(outline).conditions();
                if (conditions.isEmpty() && side != Side.EDGE && onlyLeave.test(side)) {
                    addToAll(OPEN);
                } else if (conditions.isEmpty()) {
                    bare = true;
                } else if (!read(conditions)) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Whether a side that may need a condition has none. */
    boolean leavesOneBare() {
        return bare;
    }

    Boundary boundary(int field) {
        return new Boundary(pieces.get(field), "/boundary");
    }

    String notes() {
        String names = odd.values().stream()
                .flatMap(List::stream)
                .distinct()
                .map(field -> typed.unknowns().get(field).name())
                .collect(Collectors.joining(", "));
        return names.isEmpty() ? "" : " A wall turns back " + names + ".";
    }

    private boolean read(List<Stated> conditions) {
        Set<Integer> taken = new HashSet<>();
        for (Stated stated : conditions) {
            if (stated instanceof Stated.Typed condition && fieldsOf(residual(condition)).length == 1) {
                taken.add(fieldsOf(residual(condition))[0]);
            }
        }
        List<Stated.Named> last = new ArrayList<>();
        int next = 0;
        for (Stated stated : conditions) {
            if (stated instanceof Stated.Typed condition) {
                if (!add(condition.where(), condition.residual().map(conserved), taken)) {
                    return false;
                }
            } else if (stated instanceof Stated.Named named
                    && named.condition().values().isEmpty()) {
                last.add(named);
                if (!named.where().equals(Expr.ONE)) {
                    addToAll(named);
                }
            } else if (stated instanceof Stated.Named named) {
                for (int field = named.alone() ? 0 : next; field < (named.alone() ? count : next + 1); field++) {
                    if (field >= count || !add(named, field, taken)) {
                        return false;
                    }
                }
                next++;
            }
        }
        last.stream().filter(named -> named.where().equals(Expr.ONE)).forEach(this::addToAll);
        if (last.isEmpty()) {
            addToAll(OPEN);
        }
        return true;
    }

    private Expr residual(Stated.Typed condition) {
        return conserved.apply(condition.residual().expr());
    }

    private static int[] fieldsOf(Expr expr) {
        return expr.slots()
                .filter(slot -> Slots.isField(slot) && !Derivatives.isAtom(slot) && !Slots.isSlope(slot))
                .map(Slots::field)
                .toArray();
    }

    private void put(int field, Expr where, Condition condition) {
        pieces.get(field)
                .computeIfAbsent(side, any -> new ArrayList<>())
                .add(new Boundary.Piece(where, condition, outline));
    }

    private boolean add(Stated.Named named, int field, Set<Integer> taken) {
        if (named.condition() instanceof Condition.Dirichlet held) {
            return add(
                    named.where(),
                    held.value()
                            .map(value ->
                                    conserved.apply(Derivatives.value(field).minus(value))),
                    taken);
        }
        put(field, named.where(), named.condition().map(conserved));
        return !(named.condition() instanceof Condition.Robin)
                && named.condition().values().stream()
                        .noneMatch(value -> value.expr().usesAny(Slots::isSlope));
    }

    private boolean add(Expr where, Value stated, Set<Integer> taken) {
        Expr residual = stated.expr();
        if (typed.derivatives().holdsRate(residual)) {
            return false;
        }
        if (typed.derivatives().order(residual) > 0) {
            return addSlope(where, stated);
        }
        int[] fields = fieldsOf(residual);
        if (fields.length > 1
                && residual.isAffineIn(Slots::isField)
                && IntStream.range(0, 3).anyMatch(axis -> residual.uses(Slots.normal(axis)))) {
            project(where, stated);
            return true;
        }
        int field = Arrays.stream(fields)
                .filter(each -> residual.isAffineIn(slot -> slot == Slots.value(each, Slots.Kind.STATE)))
                .boxed()
                .max(Comparator.comparing((Integer each) -> !taken.contains(each))
                        .thenComparing(each -> each))
                .orElseThrow(() -> Constraint.refusal(
                        stated, "It is linear in none of the conserved fields. Solve it for one, as in u = …."));
        int own = Slots.value(field, Slots.Kind.STATE);
        taken.add(field);
        put(
                field,
                where,
                new Condition.Dirichlet(stated.map(
                        any -> residual.substitute(own, Expr.ZERO).negate().over(residual.derivative(own)))));
        return true;
    }

    /** A condition such as dot([m, n], normal) = 0 moves all its fields, by as little as it can. */
    private void project(Expr where, Value stated) {
        Expr residual = stated.expr();
        IntFunction<Expr> gradient = field -> residual.derivative(Slots.value(field, Slots.Kind.STATE));
        Expr squares = Arrays.stream(fieldsOf(residual))
                .mapToObj(gradient)
                .map(part -> part.times(part))
                .reduce(Expr.ZERO, Expr::plus);
        for (int field : fieldsOf(residual)) {
            put(
                    field,
                    where,
                    new Condition.Dirichlet(stated.map(any ->
                            Derivatives.value(field).minus(gradient.apply(field).times(residual.over(squares))))));
        }
    }

    private boolean addSlope(Expr where, Value stated) {
        Expr residual = stated.expr();
        int[] slopes = residual.slots()
                .filter(slot -> Slots.isSlope(slot) || Derivatives.isAtom(slot))
                .toArray();
        Expr rest = residual.substitute(
                slot -> Slots.isSlope(slot) || Derivatives.isAtom(slot) ? Expr.ZERO : Expr.variable(slot));
        int slope = slopes[slopes.length - 1];
        boolean across = Derivatives.isAtom(slope)
                ? typed.derivatives().atom(slope).kind() == Derivatives.Kind.NORMAL
                : Slots.axis(slope) == side.axis();
        if (!across
                || !residual.isAffineIn(slot -> slot == slope)
                || rest.usesAny(Slots::isField)
                || (slopes.length > 1 && !rest.isZero())) {
            return false;
        }
        int field = Derivatives.isAtom(slope)
                ? Derivatives.fieldOf(typed.derivatives().atom(slope).operand())
                : Slots.field(slope);
        put(
                field,
                where,
                rest.isZero()
                        ? new Condition.Open()
                        : new Condition.Neumann(stated.map(any -> rest.over(residual.derivative(slope))
                                .times(side == Side.EDGE ? -1 : -side.outward()))));
        return true;
    }

    /** A wall is a mirror. If the system has no mirror image, it is a flux of zero. */
    private void addToAll(Stated.Named named) {
        boolean mirrors = named.condition() instanceof Condition.Wall && addMirror(named);
        IntStream.range(0, count)
                .forEach(field -> put(field, named.where(), mirrors ? new Condition.Open() : named.condition()));
    }

    private boolean addMirror(Stated.Named wall) {
        Value zero = new Value(Expr.ZERO, wall.pointer(), "wall");
        if (side != Side.EDGE) {
            List<Integer> across = odd.computeIfAbsent(side.axis(), reflection::odd);
            across.forEach(field -> put(field, wall.where(), new Condition.Dirichlet(zero)));
            return !across.isEmpty();
        }
        List<List<Integer>> byAxis = IntStream.range(0, typed.grid().dimensions())
                .mapToObj(axis -> odd.computeIfAbsent(axis, reflection::odd))
                .toList();
        int vectors = byAxis.get(0).size();
        if (byAxis.stream().allMatch(List::isEmpty)) {
            return false;
        }
        if (byAxis.stream().anyMatch(fields -> fields.size() != vectors)
                || byAxis.stream().flatMap(List::stream).distinct().count() < (long) vectors * byAxis.size()) {
            throw new InvalidProblemException(
                    wall.pointer(),
                    "These fields are not scalars and vectors, so what a curved wall does to them is not known. Type its conditions, such as 'dot([u, v], normal) = 0'.");
        }
        for (int v = 0; v < vectors; v++) {
            int vector = v;
            project(
                    wall.where(),
                    zero.map(any -> IntStream.range(0, byAxis.size())
                            .mapToObj(axis -> Derivatives.value(byAxis.get(axis).get(vector))
                                    .times(Expr.variable(Slots.normal(axis))))
                            .reduce(Expr.ZERO, Expr::plus)));
        }
        return true;
    }
}
