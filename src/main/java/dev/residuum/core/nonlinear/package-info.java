/** Newton, Picard, pseudo-transient, FAS and nonlinear SOR, on any system that can linearize itself. */
@NullMarked
package dev.residuum.core.nonlinear;

import org.jspecify.annotations.NullMarked;
