package dev.residuum.core.plan.run;

import dev.residuum.core.linear.Outcome;

/** One run of a plan. */
public interface Run {
    /** Solves. If it halts, the last finite state is still there to {@link #report}. */
    Outcome solve();

    /** Gives out the last state and its statistics. */
    void report(Outcome outcome);
}
