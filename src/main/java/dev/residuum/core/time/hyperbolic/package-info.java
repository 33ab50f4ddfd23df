/** Time schemes for conservation laws, waves and shallow water. */
@NullMarked
package dev.residuum.core.time.hyperbolic;

import org.jspecify.annotations.NullMarked;
