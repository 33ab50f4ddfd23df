package dev.residuum.web;

import dev.residuum.core.plan.Summary;
import dev.residuum.job.JobRecord;
import dev.residuum.job.Status;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A job, as the API shows it. The summary is there once it has ended. */
public record Job(
        String id,
        @Nullable String name,
        Status status,
        String equation,
        Instant submittedAt,
        @Nullable Instant startedAt,
        @Nullable Instant finishedAt,
        Progress progress,
        @Nullable Summary summary,
        Links links) {

    /** How far a job has come, from 0 to 1. */
    public record Progress(double fraction) {}

    /** Where a job's parts are. */
    public record Links(
            String self,
            String events,
            String result,
            String residuals,
            String problem,
            @Nullable String study) {}

    static Job of(JobRecord job) {
        String self = JobController.PATH + "/" + job.id();
        return new Job(
                job.id(),
                job.name(),
                job.status(),
                job.equation(),
                job.submittedAt(),
                job.startedAt(),
                job.finishedAt(),
                new Progress(job.fraction()),
                job.summary(),
                new Links(
                        self,
                        self + "/events",
                        self + "/result",
                        self + "/residuals",
                        self + "/problem",
                        job.studyId() == null ? null : StudyController.PATH + "/" + job.studyId()));
    }
}
