/** The runs of a matrix, a linear, a nonlinear and a time-dependent problem. */
@NullMarked
package dev.residuum.core.plan.run;

import org.jspecify.annotations.NullMarked;
