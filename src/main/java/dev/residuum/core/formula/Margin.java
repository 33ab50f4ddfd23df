package dev.residuum.core.formula;

import java.util.HashMap;
import java.util.Map;

/** Turns a condition into a number that is positive where it holds, and passes through zero where a comparison changes. */
public final class Margin {
    private final Map<Expr, Expr> done = new HashMap<>();

    private Margin() {}

    /** What is not made of comparisons gives ±1. */
    public static Expr of(Expr condition) {
        return new Margin().margin(condition);
    }

    private Expr margin(Expr condition) {
        Expr known = done.get(condition);
        if (known == null) {
            known = condition.op == null ? step(condition) : rule(condition, condition.op);
            done.put(condition, known);
        }
        return known;
    }

    private Expr rule(Expr condition, Op op) {
        Expr a = condition.arguments.get(0);
        Expr b = condition.arguments.get(Math.min(1, condition.arguments.size() - 1));
        return switch (op) {
            case LESS, LESS_OR_EQUAL -> b.minus(a);
            case AND, MULTIPLY -> Expr.call(Op.MIN, margin(a), margin(b));
            case OR -> Expr.call(Op.MAX, margin(a), margin(b));
            case NOT -> margin(a).negate();
            default -> step(condition);
        };
    }

    private static Expr step(Expr condition) {
        return Expr.call(Op.IF, condition, Expr.ONE, Expr.constant(-1));
    }
}
