package dev.residuum.job;

import dev.residuum.core.formula.Names;
import dev.residuum.core.problem.Fault;
import java.util.List;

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
    private final transient List<Fault> faults;

    public Refusal(Kind kind, String message) {
        this(kind, List.of(new Fault("", message)));
    }

    Refusal(Kind kind, List<Fault> faults) {
        super(faults.get(0).message());
        this.kind = kind;
        this.faults = faults;
    }

    public List<Fault> faults() {
        return faults;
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
