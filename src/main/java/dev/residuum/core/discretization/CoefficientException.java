package dev.residuum.core.discretization;

import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.problem.Fault;
import dev.residuum.core.problem.Value;

/** A coefficient that is not finite, or negative where it must not be. */
public final class CoefficientException extends Halt {
    private static final long serialVersionUID = 1;

    private final transient Fault fault;

    public CoefficientException(Value value, double found, String place) {
        super(
                Double.isFinite(found) ? Reason.INVALID : Reason.NON_FINITE,
                value.pointer() + ": " + value.complaint(found, place));
        fault = new Fault(value.pointer(), value.complaint(found, place));
    }

    public Fault fault() {
        return fault;
    }
}
