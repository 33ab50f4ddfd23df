/** Vector and scalar loops over arrays, and the sharing of a range among threads. */
@NullMarked
package dev.residuum.core.kernel;

import org.jspecify.annotations.NullMarked;
