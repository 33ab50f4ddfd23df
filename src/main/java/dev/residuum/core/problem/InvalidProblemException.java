package dev.residuum.core.problem;

import java.util.List;
import java.util.stream.Collectors;

/** A problem that is wrong or past a limit, with all its faults. */
public final class InvalidProblemException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient List<Fault> faults;

    public InvalidProblemException(List<Fault> faults) {
        super(faults.stream()
                .map(fault -> fault.pointer() + ": " + fault.message())
                .collect(Collectors.joining(" ")));
        this.faults = List.copyOf(faults);
    }

    public InvalidProblemException(String pointer, String message) {
        this(List.of(new Fault(pointer, message)));
    }

    public List<Fault> faults() {
        return faults;
    }
}
