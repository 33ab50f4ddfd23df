package dev.residuum.job;

import dev.residuum.core.formula.Names;

/** A request that is well formed but cannot be met now, or for this client. */
public final class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    /** Why. */
    public enum Kind {
        NOT_FOUND,
        NOT_READY,
        TOO_LARGE,
        NO_ROOM,
        BUSY
    }

    private final Kind kind;

    public Refusal(Kind kind, String message) {
        super(message);
        this.kind = kind;
    }

    static Refusal notFound(String what, String id) {
        return new Refusal(
                Kind.NOT_FOUND,
                "There is no " + what + " '" + Names.shorten(id) + "'. It may have been deleted, or have expired.");
    }

    public Kind kind() {
        return kind;
    }
}
