/** The formula language: parsing, differentiation, and evaluation over a row of points. */
@NullMarked
package dev.residuum.core.formula;

import org.jspecify.annotations.NullMarked;
