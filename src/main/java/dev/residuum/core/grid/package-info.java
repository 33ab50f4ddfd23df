/** Axes, coordinates, the inside of a domain, and values on nodes. */
@NullMarked
package dev.residuum.core.grid;

import org.jspecify.annotations.NullMarked;
