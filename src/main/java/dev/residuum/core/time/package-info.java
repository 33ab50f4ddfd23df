/** Marching in time: the clock, and what it asks of a scheme. */
@NullMarked
package dev.residuum.core.time;

import org.jspecify.annotations.NullMarked;
