package dev.residuum.core.formula;

import static dev.residuum.core.formula.TokenCursor.fault;
import static dev.residuum.core.formula.TokenCursor.located;

import dev.residuum.core.formula.Tokens.Token;
import java.util.List;
import java.util.function.Supplier;

/**
 * Reads a derivative in the notation of a document.
 *
 * @param atom reads the name or the bracket that an operator applies to
 */
record PastedOperator(TokenCursor cursor, Operators operators, Supplier<Tensor> atom) {
    /** ∇, ∇·, ∇², ∇⁴, Δ, Δ² and ∂, each of the name or the bracket that follows. */
    Tensor read(Token sign) {

        boolean divergence = sign.text().equals("∇") && cursor.accept("*");
        int power = power();
        Tensor result;
        if (sign.text().equals("∂")) {
            result = partial(sign, power);
        } else {
            int order = sign.text().equals("∇") ? power : 2 * power;
            Tensor operand = atom.get();
            if (order == 3 || order > 4) {
                throw fault(sign, "A power of '" + sign.text() + "' that is not offered", "Use ∇, ∇² or ∇⁴.");
            }
            result = located(
                    sign,
                    () -> divergence
                            ? operators.divergence(operand)
                            : order == 1
                                    ? operators.gradient(operand)
                                    : operators.laplacian(order == 2 ? operand : operators.laplacian(operand)));
        }
        return result;
    }

    private int power() {
        if (!cursor.accept("^")) {
            return 1;
        }
        if (!cursor.peek().text().matches("[1-4]")) {
            throw cursor.unexpected("a power from 1 to 4");
        }
        return Integer.parseInt(cursor.take().text());
    }

    /** ∂u/∂x, ∂²u/∂x∂y, ∂u/∂n, and ∂/∂x(…). */
    private Tensor partial(Token sign, int order) {
        Tensor before = cursor.at("/") ? null : atom.get();
        cursor.expect("/");
        StringBuilder letters = new StringBuilder();
        while (letters.length() < order) {
            cursor.expect("∂");
            if (!cursor.peek().text().matches("[xyzrtn]")) {
                throw cursor.unexpected("x, y, z, t or n");
            }
            String letter = cursor.take().text();
            letters.append(letter.repeat(order == 1 ? 1 : power()));
        }
        if (letters.length() != order || (order > 1 && letters.indexOf("n") >= 0)) {
            throw fault(sign, "A derivative whose orders above and below differ", "Write it as ∂²u/∂x² or ∂u/∂n.");
        }
        Tensor operand = before != null ? before : atom.get();
        return located(
                sign,
                () -> letters.indexOf("n") >= 0
                        ? operators.apply("dn", List.of(operand))
                        : operators.derivative(operand, letters.toString()));
    }
}
