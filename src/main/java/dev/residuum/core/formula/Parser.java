package dev.residuum.core.formula;

import static dev.residuum.core.formula.TokenCursor.fault;
import static dev.residuum.core.formula.TokenCursor.located;

import dev.residuum.core.formula.Tokens.Kind;
import dev.residuum.core.formula.Tokens.Token;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a formula or an equation by recursive descent. From loosest to tightest: = || && comparisons + − * / signs ^. */
public final class Parser {
    /** What the names in a formula mean. */
    public interface Scope {
        @Nullable
        Expr lookUp(String name);

        Collection<String> names();

        /** As {@link #lookUp}, for a scope whose names may be vectors. */
        default @Nullable Tensor tensor(String name) {
            Expr number = lookUp(name);
            return number == null ? null : Tensor.of(number);
        }

        /** The table that a name stands for, if it does. */
        default @Nullable Curve curve(String name) {
            return null;
        }

        /** Null if formulas have no differential operators here. */
        default @Nullable Calculus calculus() {
            return null;
        }
    }

    /** How deep brackets may nest, and how many operations a formula may have once its parameters are put in. */
    public record Limits(int nesting, int operations) {
        public static final Limits DEFAULT = new Limits(100, 50_000);
    }

    /** The two sides of an equation, which have the same shape. */
    public record Sides(Tensor left, Tensor right) {}

    /** Expressions are walked recursively, so a chain of operations must fit on the stack. */
    private static final int LONGEST_CHAIN = 600;

    private static final int LONGEST_VECTOR = 3;

    private static final Map<String, Op> FUNCTIONS = Op.functions();
    private static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=", "==", "!=");
    private static final Set<String> SYMBOLS = Set.of("∇", "∂", Tokens.LAPLACIAN);

    private final String text;
    private final TokenCursor cursor;
    private final Scope scope;
    private final Limits limits;
    private int nesting;

    private Parser(String text, Scope scope, Limits limits) {
        requireShort(text, limits);
        this.text = text;
        this.cursor = new TokenCursor(Tokens.of(text, name -> scope.tensor(name) != null || scope.curve(name) != null));
        this.scope = scope;
        this.limits = limits;
    }

    static void requireShort(String text, Limits limits) {
        if (text.length() > 20L * limits.operations()) {
            throw new FormulaException("The formula has " + text.length() + " characters, and the limit is "
                    + 20L * limits.operations() + ". Give node values instead.");
        }
    }

    public static Expr parse(String text, Scope scope, Limits limits) {
        Parser parser = new Parser(text, scope, limits);
        Token first = parser.cursor.peek();
        return number(parser.toEnd(), first);
    }

    /** A formula that may be a vector or a matrix. */
    public static Tensor parseTensor(String text, Scope scope, Limits limits) {
        return new Parser(text, scope, limits).toEnd();
    }

    /** An equation. A right side of 0 goes with a left one of any shape. */
    public static Sides parseEquation(String text, Scope scope, Limits limits) {
        Parser parser = new Parser(text, scope, limits);
        Tensor left = parser.or();
        Token sign = parser.cursor.peek();
        if (sign.kind() == Kind.END) {
            throw fault(sign, "No '='", "Write an equation, such as 'u_t = lap(u)' or 'u = 0', with a single '='.");
        }
        parser.cursor.expect("=");
        Tensor right = parser.toEnd();
        boolean zero = right.rank() == 0 && right.scalar().isZero();
        if (!zero && !left.shape().equals(right.shape())) {
            throw fault(
                    sign,
                    "The '=' between " + left.describe() + " and " + right.describe(),
                    "Both sides must be alike; div(…) or dot(…) makes a number of a vector.");
        }
        return new Sides(left, zero ? left.map(entry -> Expr.ZERO) : right);
    }

    /** Whether a parameter or a field can be called so. */
    public static boolean isFreeName(String name) {
        return Tokens.isName(name) && !FUNCTIONS.containsKey(name) && !name.equals("pi");
    }

    private Tensor toEnd() {
        Tensor result = or();
        if (cursor.peek().kind() != Kind.END) {
            throw cursor.unexpected("an operator");
        }
        return result;
    }

    private Tensor or() {
        Tensor left = and();
        while (cursor.at("||")) {
            left = call(cursor.take(), Op.OR, List.of(left, and()));
        }
        return left;
    }

    private Tensor and() {
        Tensor left = comparison();
        while (cursor.at("&&")) {
            left = call(cursor.take(), Op.AND, List.of(left, comparison()));
        }
        return left;
    }

    private Tensor comparison() {
        Tensor left = sum();
        if (!COMPARISONS.contains(cursor.peek().text())) {
            return left;
        }
        Token sign = cursor.take();
        Tensor right = sum();
        if (COMPARISONS.contains(cursor.peek().text())) {
            throw fault(cursor.peek(), "A chained comparison", "Write 'a < x && x < b'.");
        }
        return switch (sign.text()) {
            case "<" -> call(sign, Op.LESS, List.of(left, right));
            case "<=" -> call(sign, Op.LESS_OR_EQUAL, List.of(left, right));
            case ">" -> call(sign, Op.LESS, List.of(right, left));
            case ">=" -> call(sign, Op.LESS_OR_EQUAL, List.of(right, left));
            case "==" -> call(sign, Op.EQUAL, List.of(left, right));
            default -> call(sign, Op.NOT, List.of(call(sign, Op.EQUAL, List.of(left, right))));
        };
    }

    private Tensor sum() {
        Tensor left = product();
        while (cursor.at("+") || cursor.at("-")) {
            Token sign = cursor.take();
            Tensor right = product();
            if (!left.shape().equals(right.shape())) {
                throw fault(
                        sign,
                        "The '" + sign.text() + "' between " + left.describe() + " and " + right.describe(),
                        "Both must be alike; div(…) or dot(…) makes a number of a vector.");
            }
            left = bounded(left.zip(right, sign.text().equals("+") ? Expr::plus : Expr::minus));
        }
        return left;
    }

    /** As on paper, a factor before ∇, Δ or ∂ needs no sign. */
    private Tensor product() {
        Tensor left = signed();
        while (cursor.at("*")
                || cursor.at("/")
                || SYMBOLS.contains(cursor.peek().text())) {
            Token sign = SYMBOLS.contains(cursor.peek().text()) ? cursor.peek() : cursor.take();
            Tensor right = signed();
            left = bounded(sign.text().equals("/") ? quotient(left, number(right, sign)) : times(sign, left, right));
        }
        return left;
    }

    private static Tensor quotient(Tensor dividend, Expr divisor) {
        return dividend.map(entry -> entry.over(divisor));
    }

    private Tensor times(Token sign, Tensor left, Tensor right) {
        if (left.rank() == 0) {
            return right.map(entry -> left.scalar().times(entry));
        }
        if (right.rank() == 0) {
            return left.map(entry -> entry.times(right.scalar()));
        }
        if (left.rank() + right.rank() == 2 && "·⋅".indexOf(text.charAt(sign.position() - 1)) < 0) {
            throw fault(sign, "A product of two vectors", "Write dot(a, b).");
        }
        return located(sign, () -> Operators.dot(left, right));
    }

    private Tensor signed() {
        deeper();
        Tensor result;
        if (cursor.accept("-")) {
            result = signed().map(Expr::negate);
        } else if (cursor.accept("+")) {
            result = signed();
        } else if (cursor.at("!")) {
            result = call(cursor.take(), Op.NOT, List.of(signed()));
        } else {
            Tensor base = atom();
            result = cursor.at("^") ? call(cursor.take(), Op.POW, List.of(base, signed())) : base;
        }
        nesting--;
        return bounded(result);
    }

    private void deeper() {
        if (++nesting > limits.nesting()) {
            throw fault(cursor.peek(), "Nesting deeper than the limit of " + limits.nesting(), "Flatten the formula.");
        }
    }

    private Tensor atom() {
        Token token = cursor.peek();
        if (cursor.accept("(")) {
            Tensor inner = or();
            cursor.expect(")");
            return inner;
        }
        if (cursor.accept("[")) {
            return vector(token);
        }
        if (SYMBOLS.contains(token.text())) {
            deeper();
            Tensor derivative = new PastedOperator(cursor, operators(token), this::atom).read(cursor.take());
            nesting--;
            return bounded(derivative);
        }
        if (token.kind() == Kind.NUMBER) {
            return Tensor.of(Expr.constant(Double.parseDouble(cursor.take().text())));
        }
        if (token.kind() != Kind.NAME) {
            throw cursor.unexpected("a number, a name or '('");
        }
        return name(cursor.take());
    }

    private Tensor vector(Token bracket) {
        List<Tensor> parts = list("]");
        if (parts.size() > LONGEST_VECTOR
                || parts.get(0).rank() > 1
                || parts.stream().map(Tensor::shape).distinct().count() > 1) {
            throw fault(
                    bracket,
                    "A list that is no vector or matrix",
                    "Give up to three numbers, or up to three rows of one length; group with round brackets.");
        }
        return new Tensor(null, parts);
    }

    private List<Tensor> list(String closing) {
        List<Tensor> items = new ArrayList<>();
        do {
            items.add(or());
        } while (cursor.accept(","));
        cursor.expect(closing);
        return items;
    }

    private Tensor name(Token token) {
        String name = token.text();
        Curve curve = scope.curve(name);
        if (curve != null) {
            List<Tensor> arguments = cursor.accept("(") ? list(")") : List.of();
            if (arguments.size() != 1) {
                throw fault(
                        token,
                        "The table '" + Names.shorten(name) + "' without its one argument",
                        "Call it as " + Names.shorten(name) + "(u) or " + Names.shorten(name) + "(t).");
            }
            return Tensor.of(Expr.of(curve, number(arguments.get(0), token)));
        }
        Tensor named = scope.tensor(name);
        if (named != null) {
            return named;
        }
        Matcher subscripted = Operators.SUBSCRIPTED.matcher(name);
        Tensor base = scope.calculus() != null && subscripted.matches() ? scope.tensor(subscripted.group(1)) : null;
        if (base != null) {
            return located(token, () -> operators(token).derivative(base, subscripted.group(2)));
        }
        if (cursor.accept("(")) {
            return function(token);
        }
        if (name.equals("normal") && scope.calculus() != null) {
            return located(token, () -> operators(token).normal());
        }
        return switch (name) {
            case "pi" -> Tensor.of(Expr.constant(Math.PI));
            case "e" -> Tensor.of(Expr.constant(Math.E));
            default ->
                throw FUNCTIONS.containsKey(name)
                        ? fault(token, "No arguments for '" + name + "'", "Write " + name + "(x).")
                        : fault(
                                token,
                                "Unknown name '" + Names.shorten(name) + "'",
                                Names.suggest(
                                        name,
                                        Stream.concat(scope.names().stream(), Stream.of("pi", "e"))
                                                .toList()));
        };
    }

    private Operators operators(Token token) {
        Calculus calculus = scope.calculus();
        if (calculus == null) {
            throw fault(token, "A derivative", "There is none in this formula; remove it.");
        }
        return new Operators(calculus);
    }

    private Tensor function(Token name) {
        if (Operators.NAMES.contains(name.text()) && scope.calculus() != null) {
            List<Tensor> arguments = list(")");
            return located(name, () -> operators(name).apply(name.text(), arguments));
        }
        if (name.text().equals("random")) {
            return random(name, list(")"));
        }
        Op op = FUNCTIONS.get(name.text());
        if (op == null) {
            throw fault(
                    name,
                    "Unknown function '" + Names.shorten(name.text()) + "'",
                    Names.suggest(
                            name.text(),
                            Stream.of(FUNCTIONS.keySet(), Operators.NAMES, List.of("random"))
                                    .flatMap(Collection::stream)
                                    .toList()));
        }
        List<Tensor> arguments = list(")");
        if (arguments.size() > 2 && (op == Op.MIN || op == Op.MAX || op == Op.HYPOT)) {
            return arguments.stream()
                    .reduce((a, b) -> call(name, op, List.of(a, b)))
                    .orElseThrow();
        }
        if (arguments.size() != op.arity()) {
            throw fault(
                    name,
                    "'" + name.text() + "' has " + arguments.size() + " argument(s)",
                    "It takes " + op.arity() + ".");
        }
        return call(name, op, arguments);
    }

    private static Tensor random(Token name, List<Tensor> arguments) {
        Expr seed = number(arguments.get(0), name);
        if (arguments.size() > 1 || !seed.isConstant()) {
            throw fault(name, "A seed that is not one constant", "Write random(1).");
        }
        return Tensor.of(Expr.of(new RandomTable(Double.doubleToLongBits(seed.value()), false)));
    }

    private Tensor call(Token token, Op op, List<Tensor> arguments) {
        return bounded(Tensor.of(Expr.call(
                op, arguments.stream().map(argument -> number(argument, token)).toArray(Expr[]::new))));
    }

    private static Expr number(Tensor value, Token token) {
        if (value.rank() > 0) {
            throw fault(
                    token,
                    "There is " + value.describe() + " where a number belongs,",
                    "Use dot(a, b), div(…), or a component such as u_x.");
        }
        return value.scalar();
    }

    private Tensor bounded(Tensor value) {
        value.parts().forEach(this::bounded);
        Expr expr = value.number();
        if (expr != null && (expr.size > limits.operations() || expr.depth > LONGEST_CHAIN)) {
            throw fault(
                    cursor.peek(),
                    "More than " + limits.operations() + " operations, or a chain of more than " + LONGEST_CHAIN + ",",
                    "Group long sums in brackets, or give node values instead.");
        }
        return value;
    }
}
