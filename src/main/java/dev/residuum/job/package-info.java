/** The life of a job: queue, store, history, studies, datasets and metrics. */
@NullMarked
package dev.residuum.job;

import org.jspecify.annotations.NullMarked;
