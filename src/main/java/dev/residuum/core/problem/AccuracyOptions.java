package dev.residuum.core.problem;

import dev.residuum.core.grid.Axis;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The request for an estimate of the error.
 *
 * @param tolerance if present, the grid and the step are refined until the estimate is below this part of each field's range
 * @param regrid the same problem as it reads on other axes, with its data sampled there; empty if it cannot be read so
 */
public record AccuracyOptions(@Nullable Double tolerance, Function<List<Axis>, Optional<Problem>> regrid) {}
