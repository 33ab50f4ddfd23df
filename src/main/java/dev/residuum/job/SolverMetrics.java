package dev.residuum.job;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.plan.Summary;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.springframework.stereotype.Component;

/** The metrics of the contract. Their tags come from the catalogues, never from what a user typed. */
@Component
class SolverMetrics {
    private static final Duration[] BUCKETS = LongStream.of(
                    1, 3, 10, 30, 100, 300, 1_000, 3_000, 10_000, 30_000, 100_000, 300_000, 1_000_000, 3_600_000)
            .mapToObj(Duration::ofMillis)
            .toArray(Duration[]::new);

    private final MeterRegistry registry;

    SolverMetrics(MeterRegistry registry, JobStore store) {
        this.registry = registry;
        for (Status status : List.of(Status.QUEUED, Status.RUNNING)) {
            Gauge.builder("solver.jobs." + status.label(), () -> store.count(status))
                    .description("Jobs that are " + status.label() + ", on all nodes")
                    .register(registry);
        }
    }

    private static Tags tags(JobRecord job) {
        return Tags.of("method", job.method(), "equation", job.equation());
    }

    void started(JobRecord job) {
        Timer.builder("solver.queue.wait")
                .description("From submission to start")
                .tags(tags(job))
                .serviceLevelObjectives(BUCKETS)
                .register(registry)
                .record(Duration.between(job.submittedAt(), requireNonNull(job.startedAt())));
    }

    void ended(JobRecord job) {
        Summary summary = requireNonNull(job.summary());
        Counter.builder("solver.jobs")
                .description("Jobs that have ended")
                .tags(tags(job).and("status", job.status().label()))
                .register(registry)
                .increment();
        if (job.status() == Status.CANCELLED) {
            return;
        }
        Counter.builder("solver.iterations")
                .description("Linear iterations")
                .tags(tags(job))
                .register(registry)
                .increment((double) summary.iterations());
        Counter.builder("solver.unknowns")
                .description("Unknowns of the jobs that have run")
                .tags(tags(job))
                .register(registry)
                .increment((double) summary.unknowns());
        Timer.builder("solver.wall.time")
                .description("From discretization to solution")
                .tags(tags(job))
                .serviceLevelObjectives(BUCKETS)
                .register(registry)
                .record((long) (summary.seconds() * 1e9), TimeUnit.NANOSECONDS);
    }
}
