/** Time schemes for diffusion and transport. */
@NullMarked
package dev.residuum.core.time.parabolic;

import org.jspecify.annotations.NullMarked;
