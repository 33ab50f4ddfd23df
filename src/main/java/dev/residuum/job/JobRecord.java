package dev.residuum.job;

import dev.residuum.core.plan.Summary;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A job as it is stored.
 *
 * @param attempt how often it has been started
 * @param crashes how many of those starts ended with the death of their node
 */
public record JobRecord(
        String id,
        String owner,
        @Nullable String name,
        Status status,
        String equation,
        String method,
        String lane,
        long memoryBytes,
        Instant submittedAt,
        @Nullable Instant startedAt,
        @Nullable Instant finishedAt,
        int attempt,
        int crashes,
        double fraction,
        @Nullable String studyId,
        @Nullable Summary summary) {

    JobRecord withFraction(double done) {
        return new JobRecord(
                id,
                owner,
                name,
                status,
                equation,
                method,
                lane,
                memoryBytes,
                submittedAt,
                startedAt,
                finishedAt,
                attempt,
                crashes,
                done,
                studyId,
                summary);
    }
}
