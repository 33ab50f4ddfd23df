package dev.residuum.core.formula;

/** A formula that cannot be read. The message gives the position, the cause and the remedy. */
public final class FormulaException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public FormulaException(String message) {
        super(message);
    }
}
