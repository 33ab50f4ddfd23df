/** Finite volumes for systems of conservation laws. The equations, the numerical flux, the reconstruction and the integrator are separate parts. */
@NullMarked
package dev.residuum.core.time.laws;

import org.jspecify.annotations.NullMarked;
