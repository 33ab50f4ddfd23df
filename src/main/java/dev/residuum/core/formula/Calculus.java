package dev.residuum.core.formula;

/** What the differential operators of a formula stand for. Each throws a {@link Refusal} for what it cannot give. */
public interface Calculus {
    /** Why an operator cannot be applied; the parser adds the position. */
    final class Refusal extends RuntimeException {
        private static final long serialVersionUID = 1;
        final String what;
        final String remedy;

        public Refusal(String what, String remedy) {
            super(what + ". " + remedy, null, false, false);
            this.what = what;
            this.remedy = remedy;
        }
    }

    int axes();

    /** The axis that a letter names, or −1. */
    int axis(char letter);

    Expr partial(int axis, Expr operand);

    /** What one component of a vector adds to its divergence. */
    Expr divergence(int axis, Expr component);

    Expr rate(Expr operand);

    /** A component of the outward unit normal. */
    Expr normal(int axis);

    Expr normalDerivative(Expr operand);
}
