/** Estimates of a solution's error from runs on other grids and with other steps, and refinement toward a tolerance. */
@NullMarked
package dev.residuum.core.plan.accuracy;

import org.jspecify.annotations.NullMarked;
