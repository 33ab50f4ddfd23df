/** Eigenvalues and eigenvectors of K x = λ M x. */
@NullMarked
package dev.residuum.core.linear.eigen;

import org.jspecify.annotations.NullMarked;
