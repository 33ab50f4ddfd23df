/** One multigrid cycle, and the builders of its levels. */
@NullMarked
package dev.residuum.core.linear.multigrid;

import org.jspecify.annotations.NullMarked;
