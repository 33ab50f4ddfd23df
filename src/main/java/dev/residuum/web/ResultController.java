package dev.residuum.web;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.residuum.core.formula.Names;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.format.result.GridFile;
import dev.residuum.format.result.NpyWriter;
import dev.residuum.format.result.ResultFormat;
import dev.residuum.format.result.View;
import dev.residuum.job.JobRecord;
import dev.residuum.job.Jobs;
import dev.residuum.job.Refusal;
import dev.residuum.job.Results;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.catalina.Globals;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.util.UriUtils;

/** Serves a job's grids, values between their nodes, and gauges. */
@RestController
@RequestMapping(JobController.PATH + "/{id}")
class ResultController {
    /** A place, or the planes of a slice. */
    record Point(
            @Nullable Double x,
            @Nullable Double y,
            @Nullable Double z) {
        /** The given coordinates by axis, checked to lie on the grid. */
        Map<Integer, Double> on(List<Axis> axes) {
            Map<Integer, Double> given = new TreeMap<>();
            for (int d = 0; d < 3; d++) {
                Double place = d == 0 ? x : d == 1 ? y : z;
                if (place == null) {
                    continue;
                }
                String name = Grid.AXIS_NAMES.get(d);
                if (d >= axes.size()) {
                    throw new InvalidProblemException("/" + name, "The result has no axis " + name + ". Leave it out.");
                }
                Axis axis = axes.get(d);
                if (!Double.isFinite(place)
                        || (!axis.periodic()
                                && Math.abs(axis.confine(place) - place) > 1e-12 * (axis.to() - axis.from()))) {
                    throw new InvalidProblemException(
                            "/" + name,
                            name + " = " + place + " is off the grid. Give a place from " + axis.from() + " to "
                                    + axis.to() + ".");
                }
                given.put(d, axis.confine(place));
            }
            return given;
        }
    }

    /** The fields at a point; null outside the domain. */
    record Probe(
            double time,

            @JsonInclude(content = JsonInclude.Include.ALWAYS)
            Map<String, @Nullable Double> fields) {}

    private final Jobs jobs;
    private final Results results;

    ResultController(Jobs jobs, Results results) {
        this.jobs = jobs;
        this.results = results;
    }

    @Operation(
            summary = "Download a job's result",
            description =
                    "`x`, `y` or `z` takes the slice through the nearest nodes. `npy` and `png` hold one field, by default the first; `netcdf` holds all snapshots unless one is named.")
    @GetMapping("/result")
    void getResult(
            @PathVariable String id,
            @RequestParam(required = false) @Nullable String format,
            @RequestParam(required = false) @Nullable String field,
            @RequestParam(required = false) @Nullable Integer snapshot,
            @RequestParam(defaultValue = "1") int stride,
            @ParameterObject Point slice,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        ResultFormat chosen = Requests.format(format, request, EnumSet.allOf(ResultFormat.class));
        if (stride < 1) {
            throw new InvalidProblemException("/stride", "'stride' is 1 or more.");
        }
        JobRecord job = jobs.get(Access.owner(), id);
        List<Path> snapshots = results.snapshots(job);
        Path path = choose(job, snapshots, snapshot);
        try (GridFile file = new GridFile(results.open(path))) {
            if (field != null && !file.fields().contains(field)) {
                throw new InvalidProblemException(
                        "/field",
                        "There is no field '" + Names.shorten(field) + "'. " + Names.suggest(field, file.fields()));
            }
            Map<Integer, Double> planes = slice.on(file.axes());
            if (chosen == ResultFormat.PNG && file.axes().size() == 3 && planes.isEmpty()) {
                planes.put(2, (file.axes().get(2).from() + file.axes().get(2).to()) / 2);
            }
            if (!planes.isEmpty() && planes.size() == file.axes().size()) {
                throw new InvalidProblemException(
                        "/x", "A slice leaves at least one axis free. For one point, use /probe.");
            }
            View view = View.of(
                            file,
                            field == null ? file.fields() : List.of(field),
                            stride,
                            planes,
                            snapshot == null ? snapshots : List.of(path),
                            times(snapshots))
                    .openedBy(results);
            String tag = job.id() + "-" + job.attempt() + "-" + snapshots.size() + "-" + file.length() + "-"
                    + job.status().label() + "-"
                    + UUID.nameUUIDFromBytes(List.of(chosen, view.fields(), String.valueOf(snapshot), stride, planes)
                            .toString()
                            .getBytes(StandardCharsets.UTF_8));
            response.setHeader(HttpHeaders.CACHE_CONTROL, "private, no-cache");
            response.addHeader(HttpHeaders.VARY, HttpHeaders.ACCEPT);
            if (new ServletWebRequest(request, response).checkNotModified('"' + tag + '"')) {
                return;
            }
            describe(response, job, "", chosen);
            boolean hasBody = !request.getMethod().equals("HEAD");
            if (hasBody
                    && chosen == ResultFormat.NPY
                    && view.isWhole()
                    && results.areFiles()
                    && Boolean.TRUE.equals(request.getAttribute(Globals.SENDFILE_SUPPORTED_ATTR))) {
                sendAsStored(path, file.npy(view.fields().get(0)), request, response);
                return;
            }
            if (chosen == ResultFormat.NPY) {
                response.setContentLengthLong(NpyWriter.length(view));
            }
            if (hasBody) {
                chosen.write(view, response.getOutputStream());
            }
        }
    }

    /** Has the system copy from the file to the socket, which is three times as fast as the servlet's stream. */
    private static void sendAsStored(
            Path path, GridFile.Span span, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        response.setContentLengthLong(span.end() - span.start());
        request.setAttribute(Globals.SENDFILE_FILENAME_ATTR, path.toRealPath().toString());
        request.setAttribute(Globals.SENDFILE_FILE_START_ATTR, span.start());
        request.setAttribute(Globals.SENDFILE_FILE_END_ATTR, span.end());
    }

    /** The time of each snapshot; none for a steady job, which has just one, at 0. */
    private List<Double> times(List<Path> snapshots) throws IOException {
        List<Double> times = new ArrayList<>();
        for (Path path : snapshots) {
            times.add(results.time(path));
        }
        return times.equals(List.of(0.0)) ? List.of() : times;
    }

    private static Path choose(JobRecord job, List<Path> snapshots, @Nullable Integer index) {
        int chosen = index == null ? snapshots.size() - 1 : index < 0 ? snapshots.size() + index : index;
        if (snapshots.isEmpty() || (chosen >= snapshots.size() && !job.status().hasEnded())) {
            throw new Refusal(
                    Refusal.Kind.NOT_READY,
                    job.status().hasEnded()
                            ? "The job ended as '" + job.status().label() + "' before it had a result. See its summary."
                            : "The job is " + job.status().label()
                                    + ", and this result is not there yet. Wait for it with ?wait= on the job, or follow its events.");
        }
        if (chosen < 0 || chosen >= snapshots.size()) {
            throw new InvalidProblemException(
                    "/snapshot",
                    "There is no snapshot " + index + ". Give an index from 0 to " + (snapshots.size() - 1) + ".");
        }
        return snapshots.get(chosen);
    }

    private static void describe(HttpServletResponse response, JobRecord job, String suffix, ResultFormat format) {
        String name = Objects.requireNonNullElse(job.name(), "")
                .replaceAll("[^\\p{L}\\p{M}\\p{N}_]+", "-")
                .replaceAll("^-|-$", "");
        ContentDisposition.Builder disposition = format == ResultFormat.JSON || format == ResultFormat.PNG
                ? ContentDisposition.inline()
                : ContentDisposition.attachment();
        response.setContentType(format.mediaType() + (format == ResultFormat.CSV ? ";charset=UTF-8" : ""));
        String file = (name.isEmpty()
                        ? job.id()
                        : name.substring(
                                0, name.offsetByCodePoints(0, Math.min(80, name.codePointCount(0, name.length())))))
                + suffix + "." + format.extension();
        // A client that knows only the plain parameter gets the name without its accents, or else the job's id.
        String plain = Normalizer.normalize(file, Normalizer.Form.NFD)
                .replaceAll("\\p{M}", "")
                .replace("ø", "o")
                .replace("Ø", "O")
                .replace("æ", "ae")
                .replace("ß", "ss");
        String header = disposition
                .filename(
                        plain.matches("\\p{ASCII}*")
                                ? plain
                                : job.id() + suffix.replaceAll("\\P{ASCII}", "_") + "." + format.extension())
                .build()
                .toString();
        response.setHeader(
                HttpHeaders.CONTENT_DISPOSITION,
                file.matches("\\p{ASCII}*")
                        ? header
                        : header + "; filename*=UTF-8''" + UriUtils.encode(file, StandardCharsets.UTF_8));
    }

    @Operation(summary = "See a run in time as it goes, on at most 128 × 128 of its nodes")
    @ApiResponse(
            responseCode = "200",
            description = "The fields after a recent step",
            content = @Content(mediaType = "application/json", schema = @Schema(ref = "#/components/schemas/Result")))
    @GetMapping("/preview")
    void getPreview(@PathVariable String id, HttpServletResponse response) throws IOException {
        byte[] picture = jobs.preview(jobs.get(Access.owner(), id)).getBytes(StandardCharsets.UTF_8);
        response.setContentType(ResultFormat.JSON.mediaType());
        response.getOutputStream().write(picture);
    }

    @Operation(summary = "Interpolate a job's fields at a point")
    @GetMapping("/probe")
    Probe getProbe(
            @PathVariable String id,
            @ParameterObject Point point,
            @RequestParam(required = false) @Nullable Integer snapshot)
            throws IOException {
        JobRecord job = jobs.get(Access.owner(), id);
        try (GridFile file = new GridFile(results.open(choose(job, results.snapshots(job), snapshot)))) {
            double[] place = point.on(file.axes()).values().stream()
                    .mapToDouble(value -> value)
                    .toArray();
            if (file.axes().isEmpty() || place.length < file.axes().size()) {
                throw new InvalidProblemException(
                        "/" + (point.x == null ? "x" : point.y == null ? "y" : "z"),
                        file.axes().isEmpty()
                                ? "A linear system has no grid to probe. Fetch its result."
                                : "Give each of "
                                        + String.join(
                                                ", ",
                                                Grid.AXIS_NAMES.subList(
                                                        0, file.axes().size())) + ".");
            }
            Map<String, @Nullable Double> fields = new LinkedHashMap<>();
            for (String field : file.fields()) {
                double value = file.interpolate(field, place);
                fields.put(field, Double.isNaN(value) ? null : value);
            }
            return new Probe(file.time(), fields);
        }
    }

    @Operation(summary = "Get what a job's gauges have recorded, as JSON or CSV")
    @GetMapping("/gauges")
    void getGauges(
            @PathVariable String id,
            @RequestParam(required = false) @Nullable String format,
            HttpServletRequest request,
            HttpServletResponse response)
            throws IOException {
        ResultFormat chosen = Requests.format(format, request, EnumSet.of(ResultFormat.JSON, ResultFormat.CSV));
        JobRecord job = jobs.get(Access.owner(), id);
        boolean recorded = results.withGauges(job, file -> {
            describe(response, job, "-gauges", chosen);
            if (chosen == ResultFormat.CSV) {
                file.writeCsv(response.getOutputStream());
            } else {
                file.writeJson(response.getOutputStream());
            }
        });
        if (!recorded) {
            throw new Refusal(
                    job.status().hasEnded() ? Refusal.Kind.NOT_FOUND : Refusal.Kind.NOT_READY,
                    "The job has recorded no gauges. They are listed in the problem, as time.gauges.");
        }
    }
}
