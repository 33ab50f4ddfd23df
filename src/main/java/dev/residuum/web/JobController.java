package dev.residuum.web;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.job.JobRecord;
import dev.residuum.job.Jobs;
import dev.residuum.job.Status;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Submits, shows, stops and removes jobs. */
@RestController
@RequestMapping(JobController.PATH)
class JobController {
    static final String PATH = "/api/v1/jobs";
    private static final int LONGEST_PAGE = 1000;

    /** Jobs, newest first. If there are more, {@code next} is the cursor to them. */
    record JobPage(
            List<Job> items,

            @JsonInclude(JsonInclude.Include.ALWAYS) @Schema(types = {"string", "null"}) @Nullable
            String next) {}

    private final Jobs jobs;
    private final Bodies bodies;

    JobController(Jobs jobs, Bodies bodies) {
        this.jobs = jobs;
        this.bodies = bodies;
    }

    @Operation(summary = "Submit a problem")
    @ApiResponse(responseCode = "200", description = "The job ended within the wait")
    @ApiResponse(responseCode = "202", description = "The job is accepted")
    @PostMapping
    ResponseEntity<Job> submitJob(
            HttpServletRequest request,
            @RequestParam(required = false) @Nullable Double wait,
            @RequestHeader(name = "Idempotency-Key", required = false) @Nullable String key)
            throws IOException {
        long deadline = Requests.deadline(wait);
        JobRecord accepted =
                bodies.json(request, problem -> jobs.submit(Access.owner(), problem, Requests.idempotencyKey(key)));
        Job job = Job.of(wait == null ? accepted : awaitAccepted(accepted, deadline));
        return ResponseEntity.status(wait != null && job.status().hasEnded() ? HttpStatus.OK : HttpStatus.ACCEPTED)
                .location(URI.create(job.links().self()))
                .body(job);
    }

    /** A client must learn of a job that was stored, even if the database fails while it waits. */
    private JobRecord awaitAccepted(JobRecord accepted, long deadline) {
        try {
            return jobs.await(accepted.owner(), accepted.id(), deadline);
        } catch (DataAccessException outage) {
            return accepted;
        }
    }

    @Operation(summary = "Get a job")
    @GetMapping("/{id}")
    Job getJob(@PathVariable String id, @RequestParam(required = false) @Nullable Double wait) {
        return Job.of(jobs.await(Access.owner(), id, Requests.deadline(wait)));
    }

    @Operation(summary = "List jobs, newest first")
    @GetMapping
    JobPage listJobs(
            @RequestParam(required = false) @Nullable String status,
            @RequestParam(defaultValue = "50") int limit,
            @RequestParam(required = false) @Nullable String cursor) {
        if (limit < 1 || limit > LONGEST_PAGE) {
            throw new InvalidProblemException("/limit", "'limit' is from 1 to " + LONGEST_PAGE + ".");
        }
        List<JobRecord> found = jobs.list(
                Access.owner(), Requests.choice("status", status, EnumSet.allOf(Status.class)), cursor, limit + 1);
        return new JobPage(
                found.stream().limit(limit).map(Job::of).toList(),
                found.size() > limit ? found.get(limit - 1).id() : null);
    }

    @Operation(summary = "Get a job's problem, as it was submitted")
    @GetMapping("/{id}/problem")
    ResponseEntity<byte[]> getProblem(@PathVariable String id) {
        return ResponseEntity.ok()
                .contentType(MediaType.APPLICATION_JSON)
                .body(jobs.problem(jobs.get(Access.owner(), id)).getBytes(StandardCharsets.UTF_8));
    }

    @Operation(summary = "Stop a job")
    @PostMapping("/{id}/cancel")
    Job cancelJob(@PathVariable String id) {
        return Job.of(jobs.cancel(jobs.get(Access.owner(), id)));
    }

    @Operation(summary = "Remove a job with its results")
    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void deleteJob(@PathVariable String id) {
        jobs.delete(jobs.get(Access.owner(), id));
    }
}
