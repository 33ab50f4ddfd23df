/** Krylov methods. Each takes any operator and any preconditioner that is valid for it. */
@NullMarked
package dev.residuum.core.linear.krylov;

import org.jspecify.annotations.NullMarked;
