/** Which linear and nonlinear methods are tried, in what order, and which are refused. */
@NullMarked
package dev.residuum.core.plan.choice;

import org.jspecify.annotations.NullMarked;
