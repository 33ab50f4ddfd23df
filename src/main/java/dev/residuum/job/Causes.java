package dev.residuum.job;

import org.springframework.core.NestedExceptionUtils;

/** Faults as a log shows them. */
public final class Causes {
    private Causes() {}

    /** The root cause's class and message on one line, so that a user's text in it cannot forge another. */
    public static String describe(Throwable fault) {
        return NestedExceptionUtils.getMostSpecificCause(fault).toString().replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+", " ");
    }

    /** Whether it is the object store that went away, which must not be taken for a client that did. */
    public static boolean isOutage(Throwable fault) {
        return fault instanceof Storage.Outage || fault.getCause() instanceof Storage.Outage;
    }
}
