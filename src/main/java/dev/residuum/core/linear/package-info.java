/** Matrices, the interfaces that every linear method shares, and the monitor that stops them. */
@NullMarked
package dev.residuum.core.linear;

import org.jspecify.annotations.NullMarked;
