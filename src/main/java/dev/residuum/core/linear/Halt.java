package dev.residuum.core.linear;

/** Ends work that has no outcome of its own to return: a set-up that meets a zero pivot, or a job that is stopped. */
public class Halt extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Reason reason;
    private final String explanation;

    public Halt(Reason reason, String explanation) {
        super(explanation);
        this.reason = reason;
        this.explanation = explanation;
    }

    public Reason reason() {
        return reason;
    }

    public String explanation() {
        return explanation;
    }

    /** Whether it came from outside, so that trying another method is pointless. */
    public boolean isInterruption() {
        return reason == Reason.CANCELLED || reason == Reason.TIME_LIMIT;
    }
}
