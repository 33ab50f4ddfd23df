package dev.residuum.core.problem;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Op;
import dev.residuum.core.grid.Side;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The conditions on each side. The first piece of a side whose {@code where} is true applies. */
public record Boundary(Map<Side, List<Piece>> sides, String pointer) {
    /**
     * A condition, and the formula that is true where it applies.
     *
     * @param outline on the edge: which of the grid's outlines it belongs to
     */
    public record Piece(Expr where, Condition condition, int outline) {
        public Piece(Expr where, Condition condition) {
            this(where, condition, 0);
        }

        public Piece on(int other) {
            return new Piece(where, condition, other);
        }
    }

    /** The pieces of a side, each with a {@code where} that excludes the earlier ones of its outline. */
    public List<Piece> on(Side side) {
        List<Piece> exclusive = new ArrayList<>();
        Expr left = Expr.ONE;
        for (Piece piece : sides.getOrDefault(side, List.of())) {
            left = !exclusive.isEmpty() && exclusive.get(exclusive.size() - 1).outline == piece.outline
                    ? left
                    : Expr.ONE;
            exclusive.add(new Piece(Expr.call(Op.AND, left, piece.where), piece.condition, piece.outline));
            left = Expr.call(Op.AND, left, Expr.call(Op.NOT, piece.where));
        }
        return exclusive;
    }

    public Stream<Piece> pieces() {
        return sides.values().stream().flatMap(List::stream);
    }

    /** Whether some piece of some side has a condition of a kind. */
    public boolean has(Class<? extends Condition> kind) {
        return pieces().anyMatch(piece -> kind.isInstance(piece.condition));
    }

    public Stream<Value> values() {
        return pieces().flatMap(piece -> piece.condition.values().stream());
    }

    /** The fault of a side that has no condition at some place. */
    public InvalidProblemException missing(Side side, String place) {
        return missing(Names.of(side), sides.containsKey(side), place);
    }

    /** The same for a side or an outline by its name, which may have conditions elsewhere. */
    public InvalidProblemException missing(String name, boolean hasSome, String place) {
        return new InvalidProblemException(
                pointer,
                "The side '" + name + "' has no condition" + (place.isEmpty() ? "" : " at " + place)
                        + (hasSome
                                ? ". End its list with a condition without 'where'."
                                : ". Give it one, or add 'default'."));
    }

    /** The same sides and parts, with each condition changed. */
    public Boundary withConditions(UnaryOperator<Condition> change) {
        Map<Side, List<Piece>> changed = new EnumMap<>(Side.class);
        sides.forEach((side, pieces) -> changed.put(
                side,
                pieces.stream()
                        .map(piece -> new Piece(piece.where(), change.apply(piece.condition()), piece.outline()))
                        .toList()));
        return new Boundary(changed, pointer);
    }

    /** The same with each formula changed, those of {@code where} too. */
    public Boundary map(UnaryOperator<Expr> change) {
        Map<Side, List<Piece>> changed = new EnumMap<>(Side.class);
        sides.forEach((side, pieces) -> changed.put(
                side,
                pieces.stream()
                        .map(piece -> new Piece(change.apply(piece.where), piece.condition.map(change), piece.outline))
                        .toList()));
        return new Boundary(changed, pointer);
    }

    /** A formula along a side or an outline that is, at each place, what a function makes of the condition there. */
    public Expr select(Side side, int outline, Function<Condition, Expr> formula) {
        List<Piece> pieces = sides.getOrDefault(side, List.of());
        Expr chosen = formula.apply(new Condition.Open());
        for (int p = pieces.size() - 1; p >= 0; p--) {
            Piece piece = pieces.get(p);
            chosen = piece.outline == outline
                    ? Expr.call(Op.IF, piece.where, formula.apply(piece.condition), chosen)
                    : chosen;
        }
        return chosen;
    }

    /** A formula that is 1 where a side of the box holds the field at a value that passes a test, and 0 elsewhere. */
    public Expr holds(Side side, Predicate<Expr> value) {
        return select(
                side,
                0,
                condition -> condition instanceof Condition.Dirichlet given
                                && value.test(given.value().expr())
                        ? Expr.ONE
                        : Expr.ZERO);
    }
}
