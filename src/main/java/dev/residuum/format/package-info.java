/** Problems, matrices and tables in; grids out. */
@NullMarked
package dev.residuum.format;

import org.jspecify.annotations.NullMarked;
