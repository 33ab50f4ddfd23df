package dev.residuum.core.formula;

import dev.residuum.core.formula.Tokens.Kind;
import dev.residuum.core.formula.Tokens.Token;
import java.util.List;
import java.util.function.Supplier;

/** A place in a formula's tokens, and the faults that name a place. */
final class TokenCursor {
    private final List<Token> tokens;
    private int next;

    TokenCursor(List<Token> tokens) {
        this.tokens = tokens;
    }

    void expect(String sign) {
        if (!accept(sign)) {
            throw unexpected("'" + sign + "'");
        }
    }

    Token peek() {
        return tokens.get(next);
    }

    Token take() {
        return tokens.get(next++);
    }

    boolean at(String sign) {
        return peek().text().equals(sign);
    }

    boolean accept(String sign) {
        boolean found = at(sign);
        next += found ? 1 : 0;
        return found;
    }

    FormulaException unexpected(String wanted) {
        Token token = peek();
        if (token.kind() == Kind.END) {
            return fault(token, "The formula ends", "Expected " + wanted + ".");
        }
        String remedy = token.kind() != Kind.SIGN || token.text().equals("(")
                ? "Multiplication needs '*', as in 2*x."
                : token.text().equals(",")
                        ? "Expected " + wanted + "; decimals take a point, as in 1.5."
                        : token.text().equals("=") ? "Write '==' to compare." : "Expected " + wanted + ".";
        return fault(token, "Unexpected '" + Names.shorten(token.text()) + "'", remedy);
    }

    static FormulaException fault(Token token, String cause, String remedy) {
        return new FormulaException(cause + " at position " + token.position() + ". " + remedy);
    }

    static Tensor located(Token token, Supplier<Tensor> operation) {
        try {
            return operation.get();
        } catch (Calculus.Refusal refusal) {
            throw fault(token, refusal.what, refusal.remedy);
        }
    }
}
