package dev.residuum.core.formula;

import dev.residuum.core.formula.Tokens.Kind;
import dev.residuum.core.formula.Tokens.Token;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a formula by recursive descent. From loosest to tightest: || && comparisons + − * / signs ^. */
public final class Parser {
    /** What the names in a formula mean. */
    public interface Scope {
        @Nullable
        Expr lookUp(String name);

        Collection<String> names();
    }

    /** How deep brackets may nest, and how many operations a formula may have once its parameters are put in. */
    public record Limits(int nesting, int operations) {
        public static final Limits DEFAULT = new Limits(100, 50_000);
    }

    /** Expressions are walked recursively, so a chain of operations must fit on the stack. */
    private static final int LONGEST_CHAIN = 600;

    private static final Map<String, Op> FUNCTIONS = Op.functions();
    private static final Set<String> COMPARISONS = Set.of("<", "<=", ">", ">=", "==", "!=");

    private final List<Token> tokens;
    private final Scope scope;
    private final Limits limits;
    private int next;
    private int nesting;

    private Parser(List<Token> tokens, Scope scope, Limits limits) {
        this.tokens = tokens;
        this.scope = scope;
        this.limits = limits;
    }

    public static Expr parse(String text, Scope scope, Limits limits) {
        if (text.length() > 20L * limits.operations()) {
            throw new FormulaException("The formula has " + text.length() + " characters, and the limit is "
                    + 20L * limits.operations() + ". Give node values instead.");
        }
        Parser parser = new Parser(Tokens.of(text), scope, limits);
        Expr result = parser.or();
        if (parser.peek().kind() != Kind.END) {
            throw parser.unexpected("an operator");
        }
        return result;
    }

    /** Whether a parameter or a field can be called so. */
    public static boolean isFreeName(String name) {
        return Tokens.isName(name) && !FUNCTIONS.containsKey(name) && !name.equals("pi");
    }

    private Expr or() {
        Expr left = and();
        while (accept("||")) {
            left = bounded(Expr.call(Op.OR, left, and()));
        }
        return left;
    }

    private Expr and() {
        Expr left = comparison();
        while (accept("&&")) {
            left = bounded(Expr.call(Op.AND, left, comparison()));
        }
        return left;
    }

    private Expr comparison() {
        Expr left = sum();
        if (!COMPARISONS.contains(peek().text())) {
            return left;
        }
        String sign = tokens.get(next++).text();
        Expr right = sum();
        if (COMPARISONS.contains(peek().text())) {
            throw fault(peek(), "A chained comparison", "Write 'a < x && x < b'.");
        }
        return switch (sign) {
            case "<" -> Expr.call(Op.LESS, left, right);
            case "<=" -> Expr.call(Op.LESS_OR_EQUAL, left, right);
            case ">" -> Expr.call(Op.LESS, right, left);
            case ">=" -> Expr.call(Op.LESS_OR_EQUAL, right, left);
            case "==" -> Expr.call(Op.EQUAL, left, right);
            default -> Expr.call(Op.NOT, Expr.call(Op.EQUAL, left, right));
        };
    }

    private Expr sum() {
        Expr left = product();
        while (peek().text().equals("+") || peek().text().equals("-")) {
            left = bounded(Expr.call(tokens.get(next++).text().equals("+") ? Op.ADD : Op.SUBTRACT, left, product()));
        }
        return left;
    }

    private Expr product() {
        Expr left = signed();
        while (peek().text().equals("*") || peek().text().equals("/")) {
            left = bounded(Expr.call(tokens.get(next++).text().equals("*") ? Op.MULTIPLY : Op.DIVIDE, left, signed()));
        }
        return left;
    }

    private Expr signed() {
        if (++nesting > limits.nesting()) {
            throw fault(peek(), "Nesting deeper than the limit of " + limits.nesting(), "Flatten the formula.");
        }
        Expr result;
        if (accept("-")) {
            result = signed().negate();
        } else if (accept("+")) {
            result = signed();
        } else if (accept("!")) {
            result = Expr.call(Op.NOT, signed());
        } else {
            Expr base = atom();
            result = accept("^") ? Expr.call(Op.POW, base, signed()) : base;
        }
        nesting--;
        return bounded(result);
    }

    private Expr atom() {
        Token token = peek();
        if (accept("(")) {
            Expr inner = or();
            close();
            return inner;
        }
        if (token.kind() == Kind.NUMBER) {
            next++;
            return Expr.constant(Double.parseDouble(token.text()));
        }
        if (token.kind() != Kind.NAME) {
            throw unexpected("a number, a name or '('");
        }
        next++;
        Expr named = scope.lookUp(token.text());
        if (named != null) {
            return named;
        }
        if (accept("(")) {
            return function(token);
        }
        return switch (token.text()) {
            case "pi" -> Expr.constant(Math.PI);
            case "e" -> Expr.constant(Math.E);
            default ->
                throw FUNCTIONS.containsKey(token.text())
                        ? fault(token, "No arguments for '" + token.text() + "'", "Write " + token.text() + "(x).")
                        : fault(
                                token,
                                "Unknown name '" + Names.shorten(token.text()) + "'",
                                Names.suggest(
                                        token.text(),
                                        Stream.concat(scope.names().stream(), Stream.of("pi", "e"))
                                                .toList()));
        };
    }

    private Expr function(Token name) {
        Op op = FUNCTIONS.get(name.text());
        if (op == null) {
            throw fault(
                    name,
                    "Unknown function '" + Names.shorten(name.text()) + "'",
                    Names.suggest(name.text(), FUNCTIONS.keySet()));
        }
        List<Expr> arguments = new ArrayList<>();
        do {
            arguments.add(or());
        } while (accept(","));
        close();
        if (arguments.size() > 2 && (op == Op.MIN || op == Op.MAX || op == Op.HYPOT)) {
            return arguments.stream()
                    .reduce((a, b) -> bounded(Expr.call(op, a, b)))
                    .orElseThrow();
        }
        if (arguments.size() != op.arity()) {
            throw fault(
                    name,
                    "'" + name.text() + "' has " + arguments.size() + " argument(s)",
                    "It takes " + op.arity() + ".");
        }
        return Expr.call(op, arguments.toArray(Expr[]::new));
    }

    private Expr bounded(Expr expr) {
        if (expr.size > limits.operations() || expr.depth > LONGEST_CHAIN) {
            throw fault(
                    peek(),
                    "More than " + limits.operations() + " operations, or a chain of more than " + LONGEST_CHAIN + ",",
                    "Group long sums in brackets, or give node values instead.");
        }
        return expr;
    }

    private void close() {
        if (!accept(")")) {
            throw unexpected("')'");
        }
    }

    private Token peek() {
        return tokens.get(next);
    }

    private boolean accept(String sign) {
        boolean found = peek().text().equals(sign);
        next += found ? 1 : 0;
        return found;
    }

    private FormulaException unexpected(String wanted) {
        Token token = peek();
        if (token.kind() == Kind.END) {
            return fault(token, "The formula ends", "Expected " + wanted + ".");
        }
        String remedy = token.kind() != Kind.SIGN || token.text().equals("(")
                ? "Multiplication needs '*', as in 2*x."
                : token.text().equals(",")
                        ? "Expected " + wanted + "; decimals take a point, as in 1.5."
                        : "Expected " + wanted + ".";
        return fault(token, "Unexpected '" + Names.shorten(token.text()) + "'", remedy);
    }

    private static FormulaException fault(Token token, String cause, String remedy) {
        return new FormulaException(cause + " at position " + token.position() + ". " + remedy);
    }
}
