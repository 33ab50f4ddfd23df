package dev.residuum.core.equation;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Op;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Boundary;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.Value;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Shares the conditions of one side among the fields. At each point a field takes the first that apply, as many as it needs. */
final class SideConditions {
    private static final int MOST_PARTS = 256;

    private final Reduction reduction;
    private final List<NormalForm> forms;
    private final List<String> names;
    private final Samples samples;
    private final Side side;
    private final List<Stated> stated;
    private final String name;
    private final String pointer;
    /** In a steady problem, how many more conditions this side lists than the opposite one; else 0. */
    private final int lead;

    private final Constraint.Reader reader;
    private final IdentityHashMap<Stated, List<Constraint>> readings = new IdentityHashMap<>();
    private final Set<Stated> used = Collections.newSetFromMap(new IdentityHashMap<>());
    /** For each of the user's fields, how many conditions it needs and how many it can take. */
    private final int[] needs;

    private final int[] takes;
    private final List<Expr> parts = new ArrayList<>();
    private final List<List<Condition>> conditions = new ArrayList<>();
    private int tried;

    SideConditions(
            Reduction reduction,
            List<NormalForm> forms,
            List<String> names,
            Samples samples,
            Side side,
            TypedEquation.Listed listed,
            int lead) {
        name = listed.name();
        this.lead = lead;
        this.reduction = reduction;
        this.forms = forms;
        this.names = names;
        this.samples = samples;
        this.side = side;
        stated = listed.conditions();
        pointer = listed.pointer();
        reader = new Constraint.Reader(reduction, side, name);
        stated.forEach(entry ->
                readings.put(entry, entry instanceof Stated.Typed typed ? reader.read(typed) : List.of()));
        needs = new int[reduction.visible];
        IntStream.range(0, forms.size()).filter(this::needsOne).forEach(field -> needs[reduction.owner(field)]++);
        takes = Arrays.stream(needs).map(count -> Math.max(1, count)).toArray();
        branch(0, Expr.ONE, List.of());
        for (Stated entry : stated) {
            if (!used.contains(entry) && !(entry instanceof Stated.Named named && isForAll(named))) {
                throw surplus(entry);
            }
        }
    }

    /** A second derivative across the side needs a condition; a first one does where it carries its field, or a dispersive wave, in. */
    private boolean needsOne(int field) {
        Row row = forms.get(field).row;
        if (side == Side.EDGE) {
            return row.diffuses(field);
        }
        int axis = side.axis();
        if (row.diffuses(field)
                && row.flux().get(axis).usesAny(slot -> Slots.isSlope(slot) && Slots.axis(slot) == axis)) {
            return true;
        }
        if (!row.moves(field, axis)) {
            return false;
        }
        Expr inward = row.speed(field, axis).times(-side.outward());
        if (field >= reduction.visible && lead != 0) {
            // Without waves, either end may have the second condition, as the wall does in Blasius's equation.
            return lead > 0;
        }
        if (field >= reduction.visible) { // The waves of u_t + u_xxx = 0 run toward lesser x.
            int parent = reduction.owner(field);
            Expr curvature = forms.get(parent).row.pointwise().derivative(Slots.value(field, Slots.Kind.STATE));
            Expr capacity = row.pointwise().derivative(Derivatives.rateOf(parent));
            return samples.sign(inward.times(curvature).times(capacity.isZero() ? Expr.ONE : capacity)) < 0;
        }
        return row.pointwise().uses(Derivatives.rateOf(field))
                && IntStream.range(0, Samples.count())
                        .anyMatch(sample ->
                                samples.at(inward, sample, side) > 1e-9 * Math.abs(samples.at(inward, sample, null)));
    }

    private static boolean isForAll(Stated.Named named) {
        return named.alone()
                || named.condition() instanceof Condition.Wall
                || named.condition() instanceof Condition.Open;
    }

    /** Follows both ways at each condition with a 'where', until every field has its own. */
    private void branch(int next, Expr where, List<Stated> applying) {
        if (++tried > MOST_PARTS * stated.size() + 1) {
            throw new InvalidProblemException(
                    pointer, "The conditions with 'where' cut the side into too many parts. Join some with if(…).");
        }
        Closure closure = new Closure(forms, reader, samples);
        List<Stated> spare =
                applying.stream().filter(entry -> !take(entry, closure, false)).toList();
        if (next < stated.size()
                && !IntStream.range(0, takes.length).allMatch(field -> taken(closure, field) >= takes[field])) {
            Stated entry = stated.get(next);
            branch(
                    next + 1,
                    Expr.call(Op.AND, where, entry.where()),
                    Stream.concat(applying.stream(), Stream.of(entry)).toList());
            if (!entry.where().equals(Expr.ONE)) {
                branch(next + 1, Expr.call(Op.AND, where, Expr.call(Op.NOT, entry.where())), applying);
            }
            return;
        }
        List<Stated> left = spare.stream()
                .filter(entry -> lacking(closure) == 0 || !take(entry, closure, true))
                .toList();
        applying.stream()
                .filter(entry -> left.stream().noneMatch(other -> other.equals(entry)))
                .forEach(used::add);
        left.stream()
                .filter(entry -> entry instanceof Stated.Named named && isForAll(named))
                .findFirst()
                .ifPresent(entry -> fill((Stated.Named) entry, closure));
        if (lacking(closure) == 0) {
            parts.add(where);
            conditions.add(closure.conditions());
        } else if (where.equals(Expr.ONE)
                && (side == Side.EDGE || !stated.isEmpty() || samples.grid().inside() == null)) {
            throw shortage(closure);
        }
    }

    private int taken(Closure closure, int owner) {
        return closure.count(field -> reduction.owner(field) == owner);
    }

    private int lacking(Closure closure) {
        int missing = IntStream.range(0, needs.length)
                .map(field -> needs[field] == 0 ? 0 : needs[field] - taken(closure, field))
                .sum();
        return Math.max(0, missing);
    }

    /** Only as a second choice does a field take more than its own share, in place of another that has less. */
    private boolean take(Stated entry, Closure closure, boolean beyondShare) {
        IntPredicate hasRoom = field -> beyondShare
                ? needs[reduction.owner(field)] > 0
                : taken(closure, reduction.owner(field)) < takes[reduction.owner(field)];
        if (entry instanceof Stated.Named named) {
            if (isForAll(named) && !named.where().equals(Expr.ONE) && !beyondShare) {
                fill(named, closure);
                return true;
            }
            return !isForAll(named)
                    && !beyondShare
                    && IntStream.range(0, needs.length)
                            .filter(hasRoom)
                            .boxed()
                            .sorted(Comparator.comparing(field -> needs[field] == 0))
                            .anyMatch(field -> give(named, field, closure));
        }
        return requireNonNull(readings.get(entry)).stream()
                .filter(constraint -> hasRoom.test(constraint.field()))
                .limit(1)
                .anyMatch(closure::add);
    }

    private void fill(Stated.Named named, Closure closure) {
        boolean everyRow = named.condition() instanceof Condition.Wall || named.condition() instanceof Condition.Open;
        for (int field = 0; field < (everyRow ? forms.size() : needs.length); field++) {
            int row = field;
            int owner = reduction.owner(field);
            boolean free = closure.count(each -> each == row) == 0
                    && taken(closure, owner) < takes[owner]
                    && (needs[owner] == 0 ? field == owner : lacking(closure) > 0 && (needsOne(field) || !everyRow));
            if (free) {
                give(named, field, closure);
            }
        }
    }

    private boolean give(Stated.Named named, int field, Closure closure) {
        Condition condition = named.condition();
        if (condition instanceof Condition.Dirichlet held) {
            return closure.add(new Constraint(
                    held.value(), field, false, Expr.ONE, held.value().expr().negate()));
        }
        Expr outward = Expr.constant(side == Side.EDGE ? 1 : side.outward());
        if (condition instanceof Condition.Neumann neumann) {
            return closure.add(new Constraint(
                    neumann.derivative(),
                    field,
                    true,
                    outward,
                    neumann.derivative().expr().negate()));
        }
        if (condition instanceof Condition.Open
                && !forms.get(field).cross.stream().allMatch(Expr::isZero)) {
            return closure.add(new Constraint(Value.constant(0, named.pointer()), field, true, outward, Expr.ZERO));
        }
        return closure.count(each -> each == field) == 0 && closure.fluxes.putIfAbsent(field, condition) == null;
    }

    private String demand() {
        int total = Arrays.stream(needs).sum();
        return "The side '" + name + "' needs " + total + " condition" + (total == 1 ? "" : "s")
                + (total == 0
                        ? ""
                        : IntStream.range(0, needs.length)
                                .filter(field -> needs[field] > 0)
                                .mapToObj(field -> needs[field] + " for " + names.get(field))
                                .collect(Collectors.joining(", ", " (", ")")));
    }

    private InvalidProblemException shortage(Closure closure) {
        String name = names.get(IntStream.range(0, needs.length)
                .filter(field -> taken(closure, field) < needs[field])
                .findFirst()
                .orElse(0));
        return new InvalidProblemException(
                pointer,
                demand() + ", and has " + closure.count(field -> true) + " that count. Add one such as '" + name
                        + " = 0' or 'dn(" + name + ") = 0' to its list, or to 'default'.");
    }

    private InvalidProblemException surplus(Stated entry) {
        return new InvalidProblemException(
                entry.pointer(),
                demand() + ", and this one is too many. Remove it, or limit an earlier one with 'where'.");
    }

    /** The pieces of one field; none if the side has no conditions, and may have no nodes either. */
    List<Boundary.Piece> pieces(int field) {
        boolean alike =
                conditions.stream().map(part -> part.get(field)).distinct().count() == 1
                        && parts.size() > 1
                        && stated.get(stated.size() - 1).where().equals(Expr.ONE);
        return alike
                ? List.of(new Boundary.Piece(Expr.ONE, conditions.get(0).get(field)))
                : IntStream.range(0, parts.size())
                        .mapToObj(part -> new Boundary.Piece(
                                parts.get(part), conditions.get(part).get(field)))
                        .toList();
    }
}
