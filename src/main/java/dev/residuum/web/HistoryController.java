package dev.residuum.web;

import dev.residuum.format.result.ResultFormat;
import dev.residuum.job.Changes;
import dev.residuum.job.History;
import dev.residuum.job.JobRecord;
import dev.residuum.job.Jobs;
import dev.residuum.job.Refusal;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.json.JsonMapper;

/** Serves how a job converged, as a list or as it happens. */
@RestController
@RequestMapping(JobController.PATH + "/{id}")
class HistoryController {
    /** The iterations of a job, thinned if there were many. */
    record Residuals(List<Residual> residuals) {}

    private final Jobs jobs;
    private final Changes changes;
    private final JsonMapper json;

    HistoryController(Jobs jobs, Changes changes, JsonMapper json) {
        this.jobs = jobs;
        this.changes = changes;
        this.json = json;
    }

    @Operation(summary = "Get a job's residuals, as JSON or CSV")
    @ApiResponse(
            responseCode = "200",
            description = "The history",
            content = {
                @Content(mediaType = "application/json", schema = @Schema(implementation = Residuals.class)),
                @Content(mediaType = "text/csv", schema = @Schema(type = "string"))
            })
    @GetMapping("/residuals")
    void getResiduals(
            @PathVariable String id,
            @RequestParam(required = false) @Nullable String format,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        ResultFormat chosen = Requests.format(format, request, EnumSet.of(ResultFormat.JSON, ResultFormat.CSV));
        List<Residual> residuals = jobs.history(jobs.get(Access.owner(), id), 0).stream()
                .filter(entry -> entry.kind() == History.Kind.LINEAR || entry.kind() == History.Kind.NONLINEAR)
                .map(Residual::of)
                .toList();
        response.setContentType(chosen.mediaType());
        response.getOutputStream()
                .write(
                        chosen == ResultFormat.JSON
                                ? json.writeValueAsBytes(new Residuals(residuals))
                                : residuals.stream()
                                        .map(r -> r.iteration() + "," + r.residual() + "," + r.seconds() + ","
                                                + r.level() + "," + r.outer() + "\n")
                                        .collect(Collectors.joining("", "iteration,residual,seconds,level,outer\n", ""))
                                        .getBytes(StandardCharsets.UTF_8));
    }

    @Operation(
            summary = "Follow a job by server-sent events",
            description =
                    "The events are `status` (a Job), `residual` (a Residual), `step` (`step` and `time`), `level` (`level`, `nodes` and `estimate`) and last `done` (a Job).")
    @ApiResponse(
            responseCode = "200",
            description = "The stream",
            content = @Content(mediaType = "text/event-stream", schema = @Schema(type = "string")))
    @ApiResponse(responseCode = "204", description = "The client has had `done` already", content = @Content)
    @GetMapping("/events")
    void getEvents(
            @PathVariable String id,
            @RequestHeader(name = "Last-Event-ID", defaultValue = "0") long lastEventId,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        try (Changes.Watch watch = changes.watch(id)) {
            JobRecord job = jobs.get(Access.owner(), id);
            if (watch == null) {
                throw new Refusal(
                        Refusal.Kind.BUSY,
                        "As many clients are listening as the service allows. Try again shortly, or poll the job.");
            }
            if (request.getMethod().equals("HEAD")) {
                EventStream.open(response);
            } else {
                new EventStream(jobs, json, response, lastEventId).follow(job, watch);
            }
        } catch (DataAccessException outage) {
            EventStream.postpone(response);
        }
    }
}
