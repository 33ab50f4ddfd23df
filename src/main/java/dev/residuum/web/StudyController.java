package dev.residuum.web;

import dev.residuum.job.Convergence;
import dev.residuum.job.Status;
import dev.residuum.job.Studies;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.http.HttpStatus;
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

/** Runs many jobs from one problem. */
@RestController
@RequestMapping(StudyController.PATH)
class StudyController {
    static final String PATH = "/api/v1/studies";

    /** A study. It has succeeded once all its jobs have ended, however they did. */
    record Study(
            String id,
            String kind,
            Status status,
            Instant submittedAt,
            List<Job> jobs,
            @Nullable Convergence refinement) {
        static Study of(Studies.State state) {
            return new Study(
                    state.id(),
                    state.kind(),
                    state.status(),
                    state.submittedAt(),
                    state.jobs().stream().map(Job::of).toList(),
                    state.refinement());
        }
    }

    private final Studies studies;
    private final Bodies bodies;

    StudyController(Studies studies, Bodies bodies) {
        this.studies = studies;
        this.bodies = bodies;
    }

    @Operation(summary = "Submit a study")
    @ApiResponse(responseCode = "200", description = "The study ended within the wait")
    @ApiResponse(responseCode = "202", description = "The study is accepted")
    @PostMapping
    ResponseEntity<Study> submitStudy(
            HttpServletRequest request,
            @RequestParam(required = false) @Nullable Double wait,
            @RequestHeader(name = "Idempotency-Key", required = false) @Nullable String key)
            throws IOException {
        long deadline = Requests.deadline(wait);
        Studies.State accepted =
                bodies.json(request, body -> studies.submit(Access.owner(), body, Requests.idempotencyKey(key)));
        Study study = Study.of(awaitAccepted(accepted, deadline));
        return ResponseEntity.status(wait != null && study.status.hasEnded() ? HttpStatus.OK : HttpStatus.ACCEPTED)
                .location(URI.create(PATH + "/" + study.id))
                .body(study);
    }

    /** A client must learn of a study that was stored, even if the database fails while it waits. */
    private Studies.State awaitAccepted(Studies.State accepted, long deadline) throws IOException {
        try {
            return studies.await(Access.owner(), accepted.id(), deadline);
        } catch (DataAccessException outage) {
            return accepted;
        }
    }

    @Operation(summary = "Get a study")
    @GetMapping("/{id}")
    Study getStudy(@PathVariable String id, @RequestParam(required = false) @Nullable Double wait) throws IOException {
        return Study.of(studies.await(Access.owner(), id, Requests.deadline(wait)));
    }

    @Operation(summary = "Stop all of a study's jobs")
    @PostMapping("/{id}/cancel")
    Study cancelStudy(@PathVariable String id) throws IOException {
        return Study.of(studies.cancel(Access.owner(), id));
    }

    @Operation(summary = "Remove a study with its jobs")
    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void deleteStudy(@PathVariable String id) {
        studies.delete(Access.owner(), id);
    }
}
