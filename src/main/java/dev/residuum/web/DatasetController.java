package dev.residuum.web;

import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.format.FormatException;
import dev.residuum.job.Datasets;
import io.swagger.v3.oas.annotations.Operation;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.EnumSet;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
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

    DatasetController(Datasets datasets, Bodies bodies) {
        this.datasets = datasets;
        this.bodies = bodies;
    }

    @Operation(
            summary = "Upload a .npy, CSV or Matrix Market file, gzipped or not",
            description = "`decimal` (`point` or `comma`) settles a CSV that could be read in two ways.")
    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    Datasets.Upload addDataset(HttpServletRequest request, @RequestParam(required = false) @Nullable String decimal)
            throws IOException {
        DecimalMark mark = Requests.choice("decimal", decimal, EnumSet.allOf(DecimalMark.class));
        try {
            return bodies.bytes(
                    request,
                    body -> datasets.add(
                            Access.owner(),
                            body,
                            mark == null ? null : Character.valueOf(mark == DecimalMark.COMMA ? ',' : '.')));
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
}
