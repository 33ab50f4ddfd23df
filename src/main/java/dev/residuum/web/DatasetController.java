package dev.residuum.web;

import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.format.DatasetPreview;
import dev.residuum.format.FormatException;
import dev.residuum.format.Uploads;
import dev.residuum.job.Datasets;
import dev.residuum.job.Settings;
import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.EnumSet;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Takes in files that problems can name. */
@RestController
@RequestMapping("/api/v1/datasets")
class DatasetController {
    private enum DecimalMark {
        POINT,
        COMMA
    }

    private final Datasets datasets;
    private final Bodies bodies;
    private final Settings settings;

    DatasetController(Datasets datasets, Bodies bodies, Settings settings) {
        this.settings = settings;
        this.datasets = datasets;
        this.bodies = bodies;
    }

    @Operation(
            summary = "Upload a file of data, and learn how it was read",
            description =
                    "NetCDF, GeoTIFF, an ESRI ASCII grid, .npy, .npz, .xlsx, PNG, CSV, Matrix Market or a result as JSON; gzipped or not, as the body or in a form."
                            + " `decimal` (`point` or `comma`) and `labels` (`none`, `row`, `column` or `both`) settle a table that could be read in two ways.")
    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    Datasets.Upload addDataset(
            HttpServletRequest request,
            @RequestParam(required = false) @Nullable String decimal,
            @RequestParam(required = false) @Nullable String labels)
            throws IOException {
        try {
            return bodies.form(request, form -> {
                DecimalMark mark = Requests.choice(
                        "decimal", form.fields().getOrDefault("decimal", decimal), EnumSet.allOf(DecimalMark.class));
                return datasets.add(
                        Access.owner(),
                        form.file(),
                        new Uploads.Hints(
                                mark == null ? null : Character.valueOf(mark == DecimalMark.COMMA ? ',' : '.'),
                                Requests.choice(
                                        "labels",
                                        form.fields().getOrDefault("labels", labels),
                                        EnumSet.allOf(Uploads.Labels.class)),
                                settings.bodyBytes(),
                                String.valueOf(request.getContentType())
                                        .startsWith("application/x-www-form-urlencoded")));
            });
        } catch (FormatException unreadable) {
            throw new InvalidProblemException("", String.valueOf(unreadable.getMessage()));
        }
    }

    @Operation(summary = "Remove a dataset")
    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void deleteDataset(@PathVariable String id) {
        datasets.delete(Access.owner(), id);
    }

    @Operation(summary = "See a dataset's first variable as it was read, on at most 128 × 128 of its points")
    @GetMapping("/{id}/preview")
    DatasetPreview getDatasetPreview(@PathVariable String id) {
        return datasets.preview(Access.owner(), id);
    }
}
