package dev.residuum.core.kernel;

import java.util.List;

/**
 * One step of a fused loop. Its operands are earlier instructions, by their place in the loop. It holds no text and no
 * number of a user's, so loops that differ only in their parameters are equal.
 *
 * @param argument for a load, a scalar or a store: which of the loop's rows; for a literal: its bits
 */
public record Instruction(Kind kind, List<Integer> operands, long argument) {
    /** The selections give their third operand where the first two compare so, and else their fourth. */
    public enum Kind {
        LOAD(2),
        SCALAR(1),
        LITERAL(1),
        STORE(2),
        /** A load and a store of a row that begins at the start of its array, which spares the loop an index. */
        RECALL(2),
        KEEP(2),
        ADD(1),
        SUBTRACT(1),
        MULTIPLY(1),
        DIVIDE(1),
        NEGATE(1),
        ABS(1),
        SQRT(1),
        MIN(1),
        MAX(1),
        FMA(1),
        MINMOD(13),
        TWO_TO(6),
        EXPONENT(6),
        IF_LESS(3),
        IF_LESS_OR_EQUAL(3),
        IF_EQUAL(3);

        private final int weight;

        Kind(int weight) {
            this.weight = weight;
        }

        /** Its share of what the optimizing compiler will inline into one method. */
        public int weight() {
            return weight;
        }
    }

    public static Instruction of(Kind kind, Integer... operands) {
        return new Instruction(kind, List.of(operands), 0);
    }

    public static Instruction literal(double value) {
        return new Instruction(Kind.LITERAL, List.of(), Double.doubleToLongBits(value));
    }
}
