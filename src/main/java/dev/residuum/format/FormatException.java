package dev.residuum.format;

/** Input that cannot be read as what it should be. The message gives the place, the cause and the remedy. */
public final class FormatException extends RuntimeException {
    private static final long serialVersionUID = 1;

    public FormatException(String message) {
        super(message);
    }
}
