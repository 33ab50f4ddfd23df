package dev.residuum.core.time;

import dev.residuum.core.problem.TimeOptions.Scheme;
import java.util.NavigableMap;
import java.util.function.DoubleUnaryOperator;

/**
 * The steps of another run, for one that is to have the same error in time.
 *
 * @param step at each time
 * @param stiffening by what the spectral radius is multiplied, so that a stabilized scheme takes as many stages as it did there
 * @param schemes by the times from which they took the steps; empty if that is not known
 */
public record Pacing(DoubleUnaryOperator step, double stiffening, NavigableMap<Double, Scheme> schemes) {}
