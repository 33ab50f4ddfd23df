/** From an equation to algebra. Differences and elements are two quadratures of one weak form, which is differentiated for matrices. */
@NullMarked
package dev.residuum.core.discretization;

import org.jspecify.annotations.NullMarked;
