package dev.residuum.core.formula;

import static dev.residuum.core.formula.Expr.ONE;
import static dev.residuum.core.formula.Expr.ZERO;
import static dev.residuum.core.formula.Expr.call;

import java.util.IdentityHashMap;

/** The rules of differentiation. Where an outer derivative is infinite, as that of sqrt at 0, it counts as zero. */
final class Derivative {
    private final int variable;
    private final IdentityHashMap<Expr, Expr> done = new IdentityHashMap<>();

    private final boolean throughTables;

    Derivative(int variable, boolean throughTables) {
        this.variable = variable;
        this.throughTables = throughTables;
    }

    Expr of(Expr f) {
        if (f.table instanceof Curve curve && f.uses(variable)) {
            return curve.derivativeAt(f.arguments.get(0)).times(of(f.arguments.get(0)));
        }
        if (throughTables && f.table != null && f.uses(variable)) {
            return Expr.of(f.table.slope(variable));
        }
        if (!f.uses(variable) || f.table != null) {
            return ZERO;
        }
        if (f.op == null) {
            return ONE;
        }
        Expr result = done.get(f);
        if (result == null) {
            result = rule(f, f.op);
            done.put(f, result);
        }
        return result;
    }

    private Expr rule(Expr f, Op op) {
        Expr a = f.arguments.get(0);
        Expr b = f.arguments.get(Math.min(1, f.arguments.size() - 1));
        Expr da = of(a);
        Expr db = of(b);
        return switch (op) {
            case ADD -> da.plus(db);
            case SUBTRACT -> da.minus(db);
            case MULTIPLY -> da.times(b).plus(a.times(db));
            case DIVIDE -> da.minus(f.times(db)).over(b);
            case NEGATE -> da.negate();
            case FMA -> da.times(b).plus(a.times(db)).plus(of(f.arguments.get(2)));
            case MINMOD -> ZERO.ifBelow(a.times(b), a.abs().ifBelow(b.abs(), da, db), ZERO);
            case LESS, LESS_OR_EQUAL, EQUAL, AND, OR, NOT, SIGN, FLOOR, CEIL, TWO_TO, EXPONENT -> ZERO;
            case FINITE -> finite(da);
            case NOT_NEGATIVE -> da;
            case MEAN -> leibniz(f, a, b, f.arguments.get(2));
            case SIN -> call(Op.COS, a).times(da);
            case COS -> call(Op.SIN, a).times(da).negate();
            case TAN -> ONE.plus(f.times(f)).times(da);
            case ASIN -> finite(ONE.over(call(Op.SQRT, ONE.minus(a.times(a))))).times(da);
            case ACOS -> of(call(Op.ASIN, a)).negate();
            case ATAN -> da.over(ONE.plus(a.times(a)));
            case ATAN2 -> finite(b.times(da).minus(a.times(db)).over(a.times(a).plus(b.times(b))));
            case SINH -> call(Op.COSH, a).times(da);
            case COSH -> call(Op.SINH, a).times(da);
            case TANH -> ONE.minus(f.times(f)).times(da);
            case EXP -> f.times(da);
            case LOG -> da.over(a);
            case LOG10 -> da.over(a.times(Math.log(10)));
            case SQRT -> finite(Expr.constant(0.5).over(f)).times(da);
            case ABS -> call(Op.SIGN, a).times(da);
            case MIN -> call(Op.IF, call(Op.LESS_OR_EQUAL, a, b), da, db);
            case MAX -> call(Op.IF, call(Op.LESS_OR_EQUAL, b, a), da, db);
            case POW ->
                finite(b.times(call(Op.POW, a, b.minus(ONE))))
                        .times(da)
                        .plus(finite(f.times(call(Op.LOG, a))).times(db));
            case HYPOT -> finite(a.times(da).plus(b.times(db)).over(f));
            case MOD -> da.minus(call(Op.FLOOR, a.over(b)).times(db));
            case ERF ->
                call(Op.EXP, a.times(a).negate()).times(2 / Math.sqrt(Math.PI)).times(da);
            case ERFC -> of(call(Op.ERF, a)).negate();
            case IF -> call(Op.IF, a, db, of(f.arguments.get(2)));
        };
    }

    /** Leibniz's rule. Over an empty interval it gives zero, where in a flux or a storage term the mean is multiplied by zero too. */
    private Expr leibniz(Expr mean, Expr integrand, Expr centre, Expr half) {
        Expr atEnd = finite(integrand.bind(centre.plus(half)));
        Expr atStart = finite(integrand.bind(centre.minus(half)));
        return finite(atEnd.minus(atStart).times(0.5).over(half))
                .times(of(centre))
                .plus(finite(atEnd.plus(atStart).times(0.5).minus(mean).over(half))
                        .times(of(half)))
                .plus(call(Op.MEAN, of(integrand), centre, half));
    }

    private static Expr finite(Expr f) {
        return call(Op.FINITE, f);
    }
}
