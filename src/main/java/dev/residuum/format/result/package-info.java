/** Stored grids, and the formats in which they are streamed out. */
@NullMarked
package dev.residuum.format.result;

import org.jspecify.annotations.NullMarked;
