/** Equations as on paper: from residual expressions and conditions to fields in normal form. */
@NullMarked
package dev.residuum.core.equation;

import org.jspecify.annotations.NullMarked;
