package dev.residuum.core.formula;

import java.util.function.IntPredicate;

/** An expression as the product of its factors that use only some variables, and of the others. */
public record Product(Expr pure, Expr rest) {
    public static Product of(Expr expr, IntPredicate variables) {
        if (!expr.usesAny(variables.negate())) {
            return new Product(expr, Expr.ONE);
        }
        if (expr.op != Op.MULTIPLY && expr.op != Op.DIVIDE && expr.op != Op.NEGATE) {
            return new Product(Expr.ONE, expr);
        }
        Product first = of(expr.arguments.get(0), variables);
        if (expr.op == Op.NEGATE) {
            return new Product(first.pure.negate(), first.rest);
        }
        Product second = of(expr.arguments.get(1), variables);
        return new Product(Expr.call(expr.op, first.pure, second.pure), Expr.call(expr.op, first.rest, second.rest));
    }
}
