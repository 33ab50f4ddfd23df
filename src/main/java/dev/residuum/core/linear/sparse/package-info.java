/** Incomplete factors and coarsening, for matrices that need no grid. */
@NullMarked
package dev.residuum.core.linear.sparse;

import org.jspecify.annotations.NullMarked;
