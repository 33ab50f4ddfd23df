/** The method catalogue, the choice for {@code auto}, the memory estimate, and running a plan. */
@NullMarked
package dev.residuum.core.plan;

import org.jspecify.annotations.NullMarked;
