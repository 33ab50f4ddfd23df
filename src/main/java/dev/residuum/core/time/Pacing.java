package dev.residuum.core.time;

import java.util.function.DoubleUnaryOperator;

/**
 * The steps of another run, for one that is to have the same error in time.
 *
 * @param step at each time
 * @param stiffening by what the spectral radius is multiplied, so that a stabilized scheme takes as many stages as it did there
 */
public record Pacing(DoubleUnaryOperator step, double stiffening) {}
