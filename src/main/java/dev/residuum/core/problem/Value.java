package dev.residuum.core.problem;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Names;
import dev.residuum.core.formula.Slots;
import java.util.List;
import java.util.function.UnaryOperator;

/** A number, formula or table, with its place in the problem and its text, for messages. */
public record Value(Expr expr, String pointer, String text) {
    public static Value constant(double number, String pointer) {
        return new Value(Expr.constant(number), pointer, Names.number(number, 17));
    }

    public Value map(UnaryOperator<Expr> change) {
        return new Value(change.apply(expr), pointer, text);
    }

    public static List<Value> map(List<Value> values, UnaryOperator<Expr> change) {
        return values.stream().map(value -> value.map(change)).toList();
    }

    public boolean usesUnknowns() {
        return expr.usesAny(Slots::isField);
    }

    /** Says that the value is what it must not be at some place. */
    public String complaint(double found, String place) {
        return "'" + Names.shorten(text) + "' is " + Names.number(found, 6) + (place.isEmpty() ? "" : " at " + place)
                + ", where it must be " + (Double.isFinite(found) ? "zero or more" : "finite")
                + ". Correct it there, for instance with if(…) or max(…).";
    }
}
