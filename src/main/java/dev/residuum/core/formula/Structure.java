package dev.residuum.core.formula;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Answers the questions that {@link Expr} is asked about its form, by walking its parts. */
final class Structure {

    private Structure() {}

    static int degreeIn(Expr expr, int variable, int most) {
        if (!expr.uses(variable) || expr.op == null) {
            return expr.table != null && expr.uses(variable) ? most + 1 : expr.uses(variable) ? 1 : 0;
        }
        Expr first = expr.arguments.get(0);
        Expr last = expr.arguments.get(expr.arguments.size() - 1);
        return Math.min(
                most + 1,
                switch (expr.op) {
                    case ADD, SUBTRACT -> Math.max(first.degreeIn(variable, most), last.degreeIn(variable, most));
                    case NEGATE -> first.degreeIn(variable, most);
                    case MULTIPLY -> first.degreeIn(variable, most) + last.degreeIn(variable, most);
                    case DIVIDE -> last.uses(variable) ? most + 1 : first.degreeIn(variable, most);
                    case IF ->
                        first.uses(variable)
                                ? most + 1
                                : Math.max(
                                        expr.arguments.get(1).degreeIn(variable, most), last.degreeIn(variable, most));
                    default -> most + 1;
                });
    }

    static List<Expr> partsIn(Expr expr, IntPredicate variables) {
        Set<Expr> parts = new LinkedHashSet<>();
        visit(expr, new HashSet<>(), part -> {
            boolean pure = !part.usesAny(variables.negate());
            if (pure && !part.isConstant()) {
                parts.add(part);
            }
            return !pure;
        });
        return List.copyOf(parts);
    }

    static List<Expr> summands(Expr expr) {
        List<Expr> parts = new ArrayList<>();
        visit(expr, new HashSet<>(), part -> {
            boolean joins = part.op == Op.ADD
                    || part.op == Op.SUBTRACT
                    || part.op == Op.NEGATE
                    || part.op == Op.OR
                    || ((part.op == Op.MULTIPLY || part.op == Op.DIVIDE)
                            && part.arguments.get(1).isConstant())
                    || (part.op == Op.MULTIPLY && part.arguments.get(0).isConstant())
                    || (part.op == Op.IF
                            && part.arguments.get(1).isConstant()
                            && part.arguments.get(2).isConstant());
            if (!joins && !part.isConstant()) {
                parts.add(part);
            }
            return joins;
        });
        return parts;
    }

    static boolean separates(Expr expr, int variable) {
        List<Expr> mixing = new ArrayList<>();
        visit(expr, new HashSet<>(), part -> {
            boolean mixed = part.uses(variable) && part.slots().count() > 1;
            Expr inner = !mixed || part.op == null
                    ? part
                    : switch (part.op) {
                        case ADD, SUBTRACT, MULTIPLY, NEGATE, AND, OR, NOT, IF -> Expr.ONE;
                        case DIVIDE -> part.arguments.get(1);
                        default -> part;
                    };
            if (inner.uses(variable) && inner.slots().count() > 1) {
                mixing.add(inner);
            }
            return mixed;
        });
        return mixing.isEmpty();
    }

    static boolean hasTable(Expr expr) {
        List<Table> tables = new ArrayList<>();
        visit(expr, new HashSet<>(), part -> {
            if (part.table != null && !(part.table instanceof Curve)) {
                tables.add(part.table);
            }
            return part.mayJump();
        });
        return !tables.isEmpty();
    }

    static List<Curve.Call> curves(Expr expr) {
        List<Curve.Call> calls = new ArrayList<>();
        visit(expr, new HashSet<>(), part -> {
            if (part.table instanceof Curve curve) {
                calls.add(new Curve.Call(curve, part.arguments.get(0)));
            }
            return true;
        });
        return calls;
    }

    static Stream<Expr> switchesOf(Expr expr, int variable, IntPredicate others) {
        if (!expr.mayJump() || !expr.uses(variable)) {
            return Stream.empty();
        }
        Stream<Expr> within = expr.arguments.stream()
                .map(argument -> switchesOf(argument, variable, others).toList())
                .flatMap(List::stream);
        if (expr.op == null
                || !expr.op.jumps()
                || expr.op == Op.IF
                || expr.usesAny(slot -> slot != variable && !others.test(slot))) {
            return within;
        }
        return Stream.concat(
                within,
                Stream.of(
                        expr.op == Op.MOD
                                ? Expr.call(Op.FLOOR, expr.arguments.get(0).over(expr.arguments.get(1)))
                                : expr));
    }

    static boolean isAffineIn(Expr expr, IntPredicate variables) {
        if (expr.arguments.isEmpty() || !expr.usesAny(variables)) {
            return true;
        }
        long holding = expr.arguments.stream()
                .filter(argument -> argument.usesAny(variables))
                .count();
        boolean linear = expr.op == Op.ADD
                || expr.op == Op.SUBTRACT
                || expr.op == Op.NEGATE
                || (expr.op == Op.MULTIPLY && holding == 1)
                || (expr.op == Op.DIVIDE && !expr.arguments.get(1).usesAny(variables))
                || (expr.op == Op.IF && !expr.arguments.get(0).usesAny(variables));
        return linear && expr.arguments.stream().allMatch(argument -> argument.isAffineIn(variables));
    }

    /** Shows each distinct part to a visitor, which says whether to go on into its arguments. */
    private static void visit(Expr expr, Set<Expr> seen, Predicate<Expr> visitor) {
        if (seen.add(expr) && visitor.test(expr)) {
            expr.arguments.forEach(argument -> visit(argument, seen, visitor));
        }
    }
}
