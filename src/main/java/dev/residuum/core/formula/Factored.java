package dev.residuum.core.formula;

import java.util.function.BinaryOperator;
import java.util.function.UnaryOperator;

/** An expression as factor × variable + rest, with as much in the product as its form shows. */
public record Factored(Expr factor, Expr rest) {
    public static Factored of(Expr expr, int variable) {
        if (expr.slot == variable) {
            return new Factored(Expr.ONE, Expr.ZERO);
        }
        Factored none = new Factored(Expr.ZERO, expr);
        if (expr.op == null || !expr.uses(variable)) {
            return none;
        }
        Expr a = expr.arguments.get(0);
        Expr b = expr.arguments.get(expr.arguments.size() - 1);
        return switch (expr.op) {
            case ADD -> of(a, variable).join(of(b, variable), Expr::plus);
            case SUBTRACT -> of(a, variable).join(of(b, variable), Expr::minus);
            case NEGATE -> of(a, variable).map(Expr::negate);
            case DIVIDE -> of(a, variable).map(part -> part.over(b));
            case MULTIPLY -> {
                Factored right = of(b, variable);
                Factored left = right.rest.isZero() ? none : of(a, variable);
                yield right.factor.isZero() || (!left.factor.isZero() && left.rest.isZero())
                        ? left.map(part -> part.times(b))
                        : right.map(a::times);
            }
            case IF ->
                of(expr.arguments.get(1), variable).join(of(b, variable), (yes, no) -> Expr.call(Op.IF, a, yes, no));
            default -> none;
        };
    }

    private Factored map(UnaryOperator<Expr> change) {
        return new Factored(change.apply(factor), change.apply(rest));
    }

    private Factored join(Factored other, BinaryOperator<Expr> join) {
        return new Factored(join.apply(factor, other.factor), join.apply(rest, other.rest));
    }
}
