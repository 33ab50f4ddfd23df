package dev.residuum.core.formula;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class EqualityTest {
    /** It has 2¹⁰⁰ paths from its top to a variable. */
    private static Expr tower(int slot) {
        Expr expr = Expr.variable(slot);
        for (int floor = 0; floor < 100; floor++) {
            expr = expr.plus(Expr.ONE).times(expr);
        }
        return expr;
    }

    @Test
    void copiesWithSharedPartsAreComparedPartByPart() {
        Expr first = tower(0);
        assertThat(first.equals(tower(0))).isTrue();
        assertThat(first.equals(tower(1))).isFalse();
    }
}
