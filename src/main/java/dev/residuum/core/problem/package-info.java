/** The immutable, checked model of what a user asked. */
@NullMarked
package dev.residuum.core.problem;

import org.jspecify.annotations.NullMarked;
