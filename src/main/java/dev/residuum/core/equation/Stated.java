package dev.residuum.core.equation;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.problem.Condition;
import dev.residuum.core.problem.Value;

/** One entry of a side's list of conditions, which applies where a formula is true. */
public sealed interface Stated {
    Expr where();

    String pointer();

    /** A typed condition; its value is its left side less its right. */
    record Typed(Expr where, Value residual, Expr left) implements Stated {
        @Override
        public String pointer() {
            return residual.pointer();
        }
    }

    /** A condition object. It goes to the first field that still needs one; a wall or an open side, and one that stands alone, go to them all. */
    record Named(Expr where, String pointer, Condition condition, boolean alone) implements Stated {}
}
