/** What is said of an answer: its statistics, and the checks that it must pass. */
@NullMarked
package dev.residuum.core.plan.report;

import org.jspecify.annotations.NullMarked;
