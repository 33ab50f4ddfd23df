/** Direct methods. Each is an exact preconditioner, which refinement turns into a solver. */
@NullMarked
package dev.residuum.core.linear.direct;

import org.jspecify.annotations.NullMarked;
