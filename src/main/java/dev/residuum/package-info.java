/** Residuum, a service that solves partial differential equations. */
@NullMarked
package dev.residuum;

import org.jspecify.annotations.NullMarked;
