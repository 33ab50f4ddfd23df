package dev.residuum.job;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.residuum.core.formula.Names;

/** Where a job or a study is in its life. */
public enum Status {
    QUEUED,
    RUNNING,
    SUCCEEDED,
    FAILED,
    CANCELLED;

    public boolean hasEnded() {
        return this != QUEUED && this != RUNNING;
    }

    @JsonValue
    public String label() {
        return Names.of(this);
    }
}
