/** Schemes that need only the rates: an explicit pair, a stabilized one, and an exponential one. */
@NullMarked
package dev.residuum.core.time.explicit;

import org.jspecify.annotations.NullMarked;
