package dev.residuum.job;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.formula.Names;
import dev.residuum.core.plan.Catalogue;
import dev.residuum.core.plan.Summary;
import dev.residuum.core.problem.Equation;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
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
    private final Counter saves;
    private final Counter resumes;
    private final Map<Tags, Series> series = new ConcurrentHashMap<>();

    SolverMetrics(MeterRegistry registry, JobStore store) {
        this.registry = registry;
        saves = counter("solver.states.saved", "States of runs in time that were saved", Tags.empty());
        resumes = counter("solver.resumes", "Attempts that went on from a saved state", Tags.empty());
        JobCounts counts = new JobCounts(store);
        for (Status status : JobCounts.COUNTED) {
            Gauge.builder("solver.jobs." + status.label(), () -> counts.of(status))
                    .description("Jobs that are " + status.label() + ", on all nodes")
                    .register(registry);
        }
        // Prometheus' rate() sees an increase only between two samples, so a series must exist before its first job.
        for (Equation.Type equation : Equation.Type.values()) {
            Catalogue.methodNames(equation).forEach(method -> series(method, Names.of(equation)));
        }
    }

    /** The meters of one method on one equation. */
    private record Series(
            Map<Status, Counter> jobs, Counter iterations, Counter unknowns, Timer wallTime, Timer queueWait) {}

    private Series series(String method, String equation) {
        return series.computeIfAbsent(
                Tags.of("method", method, "equation", equation),
                tags -> new Series(
                        Arrays.stream(Status.values())
                                .filter(Status::hasEnded)
                                .collect(Collectors.toMap(
                                        status -> status,
                                        status -> counter(
                                                "solver.jobs",
                                                "Jobs that have ended",
                                                tags.and("status", status.label())))),
                        counter("solver.iterations", "Linear iterations", tags),
                        counter("solver.unknowns", "Unknowns of the jobs that have run", tags),
                        timer("solver.wall.time", "From discretization to solution", tags),
                        timer("solver.queue.wait", "From submission to start", tags)));
    }

    private Counter counter(String name, String description, Tags tags) {
        return Counter.builder(name).description(description).tags(tags).register(registry);
    }

    private Timer timer(String name, String description, Tags tags) {
        return Timer.builder(name)
                .description(description)
                .tags(tags)
                .serviceLevelObjectives(BUCKETS)
                .register(registry);
    }

    void started(JobRecord job) {
        long waited = Duration.between(job.submittedAt(), requireNonNull(job.startedAt()))
                .toMillis();
        series(job.method(), job.equation()).queueWait.record(Math.max(0, waited), TimeUnit.MILLISECONDS);
    }

    void ended(JobRecord job) {
        Summary summary = requireNonNull(job.summary());
        Series own = series(job.method(), job.equation());
        requireNonNull(own.jobs.get(job.status())).increment();
        if (job.status() != Status.CANCELLED) {
            own.iterations.increment((double) summary.iterations());
            own.unknowns.increment((double) summary.unknowns());
            own.wallTime.record((long) (summary.seconds() * 1e9), TimeUnit.NANOSECONDS);
        }
    }

    void saved() {
        saves.increment();
    }

    void resumed() {
        resumes.increment();
    }
}
