/** What can be told of a run before it starts: its memory, its step, and whether the grid resolves its data. */
@NullMarked
package dev.residuum.core.plan.estimate;

import org.jspecify.annotations.NullMarked;
