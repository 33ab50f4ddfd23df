package dev.residuum.format;

/** A file that unpacks to more than the limits allow. */
public final class TooLargeException extends RuntimeException {
    private static final long serialVersionUID = 1;

    TooLargeException(String message) {
        super(message);
    }
}
