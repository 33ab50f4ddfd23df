package dev.residuum.core.formula;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What an expression divides by. */
public final class Quotients {
    private Quotients() {}

    /** Its divisors, each once. */
    public static Set<Expr> divisors(Expr expr) {
        Set<Expr> divisors = new LinkedHashSet<>();
        Set<Expr> seen = new HashSet<>();
        for (Deque<Expr> pending = new ArrayDeque<>(List.of(expr)); !pending.isEmpty(); ) {
            Expr part = pending.pop();
            if (part.op == Op.DIVIDE) {
                divisors.add(part.arguments.get(1));
            }
            if (part.op != Op.IF) {
                part.arguments.stream().filter(seen::add).forEach(pending::push);
            }
        }
        return divisors;
    }

    /** The expression with a / b as a (1 / b), so that a kernel divides once by each divisor. */
    public static Expr byReciprocals(Expr expr) {
        return rewrite(expr, new HashMap<>());
    }

    private static Expr rewrite(Expr expr, Map<Expr, Expr> done) {
        if (expr.op == null || expr.op == Op.MEAN) {
            return expr;
        }
        Expr result = done.get(expr);
        if (result == null) {
            Expr[] parts = new Expr[expr.arguments.size()];
            Arrays.setAll(parts, i -> rewrite(expr.arguments.get(i), done));
            result = expr.op == Op.DIVIDE ? parts[0].times(reciprocal(parts[1])) : Expr.call(expr.op, parts);
            done.put(expr, result);
        }
        return result;
    }

    private static Expr reciprocal(Expr divisor) {
        return divisor.op == Op.MULTIPLY
                ? reciprocal(divisor.arguments.get(0)).times(reciprocal(divisor.arguments.get(1)))
                : Expr.ONE.over(divisor);
    }
}
