/** Stationary iterations, which also serve as smoothers and preconditioners. */
@NullMarked
package dev.residuum.core.linear.relaxation;

import org.jspecify.annotations.NullMarked;
